import type { Commit, Subject } from '../../domain/lifecycle.js';
import type { Place } from '../../domain/paging.js';
import type { Proof } from '../../domain/proof/state.js';
import { commitChange, type Committed } from '../commit.js';
import { type Database, fromJson, toJson } from '../database.js';
import { appendEvents } from '../events.js';
import type { Prisma } from '../generated/client.js';
import { queueDeliveries } from '../webhook/queue.js';

interface Filter {
  subjectId?: string | undefined;
  hash?: string | undefined;
}

export class Proofs {
  constructor(private readonly db: Database) {}

  /** False if it was there already. */
  async create(proof: Proof): Promise<boolean> {
    const { id, organizationId, subjectId, hash, revision, createdAt, askAt: dueAt } = proof;
    const data = { id, organizationId, subjectId, hash, revision, createdAt, dueAt, snapshot: toJson(proof) };
    return (await this.db.prisma.proof.createMany({ data, skipDuplicates: true })).count > 0;
  }

  async find({ id, organizationId }: Subject, client?: Prisma.TransactionClient): Promise<Proof | null> {
    return (await this.all({ where: { id, organizationId } }, client))[0] ?? null;
  }

  /** Newest first. */
  list(organizationId: string, { subjectId, hash }: Filter, take: number, after?: Place): Promise<Proof[]> {
    const OR = after && [{ createdAt: { lt: after.createdAt } }, { id: { lt: after.id } }];
    const where = { organizationId, subjectId, hash, createdAt: { lte: after?.createdAt }, OR };
    return this.all({ where, orderBy: [{ createdAt: 'desc' }, { id: 'desc' }], take });
  }

  commit({ state: proof, events, dueAt }: Commit<Proof>): Promise<Committed<Proof>> {
    const { id, organizationId, revision } = proof;
    const data = { revision, dueAt, snapshot: toJson(proof) };
    return commitChange(this.db, id, null, {
      write: (tx) => tx.proof.updateMany({ where: { id, organizationId, revision: revision - 1 }, data }),
      read: (tx) => this.find(proof, tx),
      async announce(tx) {
        const announcements = (await appendEvents(tx, proof, events)).map(({ hash, type, at, sequence, data }) => {
          const body = (): string => JSON.stringify({ type, timestamp: at, data: { proofId: id, sequence, ...data } });
          return { key: hash, organizationId, channel: 'sign', type, at, body };
        });
        return queueDeliveries(tx, id, announcements);
      },
    });
  }

  /** Across organizations: every proof whose workflow has something left to do, or had to by `dueBy`. */
  async *unfinished(dueBy?: Date): AsyncGenerator<Proof> {
    for (let last: Proof | undefined; ;) {
      const where = { dueAt: { not: null, lte: dueBy }, id: { gt: last?.id } };
      const found = await this.all({ where, orderBy: { id: 'asc' }, take: 100 });
      yield* found;
      if (!(last = found.at(-1))) return;
    }
  }

  private async all(
    query: Omit<Prisma.ProofFindManyArgs, 'select' | 'omit'>,
    client: Prisma.TransactionClient = this.db.prisma,
  ): Promise<Proof[]> {
    const rows = await client.proof.findMany({ ...query, select: { snapshot: true } });
    return rows.map(({ snapshot }) => fromJson<Proof>(snapshot));
  }
}

export const proofQueries = { proofs: Proofs };
