import type { Commit, Subject } from '../../domain/lifecycle.js';
import type { Place } from '../../domain/paging.js';
import type { Identification } from '../../domain/signer/state.js';
import { commitChange, type Committed } from '../commit.js';
import { type Database, fromJson, toJson } from '../database.js';
import { appendEvents } from '../events.js';
import type { Prisma } from '../generated/client.js';
import { newestFirst } from '../templates.js';
import { queueDeliveries } from '../webhook/queue.js';

type Query = Pick<Prisma.IdentificationFindManyArgs, 'where' | 'orderBy' | 'take'>;

export class Identifications {
  constructor(private readonly db: Database) {}

  async find({ id, organizationId }: Subject, client?: Prisma.TransactionClient): Promise<Identification | null> {
    return (await this.read({ where: { id, organizationId } }, client))[0] ?? null;
  }

  ofSigner({ id: signerId, organizationId }: Subject): Promise<Identification[]> {
    return this.read({ where: { signerId, organizationId } });
  }

  list(
    filter: { organizationId: string; signerId?: string; state?: string },
    take: number,
    after?: Place,
  ): Promise<Identification[]> {
    const page = newestFirst(filter.organizationId, take, after);
    return this.read({ ...page, where: { ...page.where, ...filter } });
  }

  /** Across organizations: each whose workflow has something left to do, or had to by `dueBy`. */
  async *unfinished(dueBy?: Date): AsyncGenerator<Identification> {
    let found: Identification[] = [];
    do {
      const where = { dueAt: { not: null, lte: dueBy }, id: { gt: found.at(-1)?.id } };
      found = await this.read({ where, orderBy: { id: 'asc' }, take: 100 });
      yield* found;
    } while (found.length > 0);
  }

  commit({
    state: identification,
    events,
    commandId,
    dueAt,
  }: Commit<Identification>): Promise<Committed<Identification>> {
    const { id, organizationId, signerId, edition, state, revision, createdAt, decidedAt, endedAt } = identification;
    const isDecision = events.some(({ type }) => /approved|rejected/.test(type));
    // Written once, since `forgetIdentification` may clear it.
    const data = {
      state,
      revision,
      ...(isDecision && { decidedAt }),
      endedAt,
      dueAt,
      snapshot: toJson(identification),
    };
    const first = { ...data, id, organizationId, signerId, edition, createdAt };
    return commitChange(this.db, id, commandId, {
      write: ({ identification: table }) =>
        revision === 1
          ? table.createMany({ data: first, skipDuplicates: true })
          : table.updateMany({ where: { id, organizationId, revision: revision - 1 }, data }),
      read: (tx) => this.find(identification, tx),
      async announce(tx) {
        const chained = await appendEvents(tx, identification, events);
        const news = chained.map(({ hash: key, type, at, sequence, data: facts }) => {
          const told = { type, timestamp: at, data: { identificationId: id, signerId, sequence, ...facts } };
          return { key, organizationId, channel: 'sign', type, at, body: () => JSON.stringify(told) };
        });
        return queueDeliveries(tx, id, news);
      },
    });
  }

  private async read(query: Query, client: Prisma.TransactionClient = this.db.prisma): Promise<Identification[]> {
    const rows = await client.identification.findMany({ ...query, select: { snapshot: true } });
    return rows.map(({ snapshot }) => fromJson<Identification>(snapshot));
  }
}
