import { type Consent, type ConsentState, storedHashesOf } from '../../domain/consent/state.js';
import type { Proof } from '../../domain/evidence/verification.js';
import type { Commit, Subject } from '../../domain/lifecycle.js';
import type { Place } from '../../domain/paging.js';
import { finalHashesOf } from '../../domain/stored-file.js';
import type { Instant } from '../../domain/time.js';
import { dossierBody } from '../../domain/webhook/dossier-body.js';
import { commitChange, type Committed } from '../commit.js';
import { type Database, fromJson, toJson } from '../database.js';
import { appendEvents } from '../events.js';
import type { Prisma } from '../generated/client.js';
import { keepFiles } from '../retention/needs.js';
import { queueDeliveries } from '../webhook/queue.js';

export interface ConsentFilter {
  state?: ConsentState | undefined;
  reference?: string | undefined;
  email?: string | undefined;
  createdFrom?: string | undefined;
  createdBefore?: string | undefined;
  metadata?: Record<string, string> | undefined;
}

type Query = Pick<Prisma.ConsentFindManyArgs, 'where' | 'orderBy' | 'take'>;

const pairsOf = (metadata: Consent['metadata']): string[] => Object.entries(metadata).map((pair) => pair.join('\n'));

export class Consents {
  constructor(private readonly db: Database) {}

  async find({ id, organizationId }: Subject, client?: Prisma.TransactionClient): Promise<Consent | null> {
    return (await this.all({ where: { id, organizationId } }, client))[0] ?? null;
  }

  /** Across organizations: for whoever holds a sealed record or its code. */
  async findSealed(by: Proof): Promise<Consent | null> {
    const where = 'code' in by ? { verificationCode: by.code } : { sealedHashes: { has: by.hash } };
    return (await this.all({ where: { ...where, state: 'completed' }, take: 1 }))[0] ?? null;
  }

  /** Newest first. */
  list(organizationId: string, filter: ConsentFilter, take: number, after?: Place): Promise<Consent[]> {
    const { state, reference, email, createdFrom, createdBefore, metadata } = filter;
    const [gte, lt] = [createdFrom, createdBefore].map((text) => (text ? new Date(text) : undefined));
    const where: Prisma.ConsentWhereInput = { organizationId, state, reference, createdAt: { gte, lt } };
    if (email) where.email = email.toLowerCase();
    if (metadata) where.metadata = { array_contains: pairsOf(metadata) };
    if (after) {
      where.AND = { createdAt: { lte: after.createdAt } };
      where.OR = [{ createdAt: { lt: after.createdAt } }, { id: { lt: after.id } }];
    }
    return this.all({ where, orderBy: [{ createdAt: 'desc' }, { id: 'desc' }], take });
  }

  /** Those that were sealed from `from` and before `to`, in that order. Each has its `record`. */
  async *completed(organizationId: string, from: Instant, to: Instant): AsyncGenerator<Consent> {
    for (let last: Consent | undefined; ;) {
      const gte = last?.endedAt ?? from;
      const OR = last && [{ endedAt: { gt: gte } }, { id: { gt: last.id } }];
      const where = { organizationId, state: 'completed', endedAt: { gte, lt: to }, OR };
      const found = await this.all({ where, orderBy: [{ endedAt: 'asc' }, { id: 'asc' }], take: 100 });
      yield* found;
      if (!(last = found.at(-1))) return;
    }
  }

  commit({ state: consent, events, commandId, dueAt }: Commit<Consent>): Promise<Committed<Consent>> {
    const { id, organizationId, revision, state, reference, createdAt, endedAt, verificationCode, record } = consent;
    const data = {
      revision,
      state,
      endedAt,
      dueAt,
      snapshot: toJson(consent),
      renewAt: consent.protection?.renewAt ?? null,
      sealedHashes: record ? finalHashesOf(record) : [],
    };
    const searched = { reference, email: consent.signer.email?.toLowerCase(), metadata: pairsOf(consent.metadata) };
    const first = { id, organizationId, createdAt, verificationCode, ...searched, ...data };
    return commitChange(this.db, id, commandId, {
      write: (tx) =>
        revision === 1
          ? tx.consent.createMany({ data: first, skipDuplicates: true })
          : tx.consent.updateMany({ where: { id, organizationId, revision: revision - 1 }, data }),
      read: (tx) => this.find(consent, tx),
      async announce(tx) {
        await keepFiles(tx, id, storedHashesOf(consent));
        const announcements = (await appendEvents(tx, consent, events)).map((event) => {
          const body = (): string => dossierBody(consent, event, 'consentId');
          return { key: event.hash, organizationId, channel: 'sign', type: event.type, at: event.at, body };
        });
        return queueDeliveries(tx, id, announcements);
      },
    });
  }

  /** Across organizations, the most urgent first. */
  toRenew(now: Date, take: number): Promise<Consent[]> {
    return this.all({ where: { renewAt: { lte: now } }, orderBy: { renewAt: 'asc' }, take });
  }

  /** Across organizations: every consent whose workflow has something left to do, or had to by `dueBy`. */
  async *unfinished(dueBy?: Date): AsyncGenerator<Consent> {
    for (let last: Consent | undefined; ;) {
      const where = { dueAt: { not: null, lte: dueBy }, id: { gt: last?.id } };
      const found = await this.all({ where, orderBy: { id: 'asc' }, take: 100 });
      yield* found;
      if (!(last = found.at(-1))) return;
    }
  }

  private async all(query: Query, client: Prisma.TransactionClient = this.db.prisma): Promise<Consent[]> {
    const rows = await client.consent.findMany({ ...query, select: { snapshot: true } });
    return rows.map(({ snapshot }) => fromJson<Consent>(snapshot));
  }
}

export const consentQueries = { consents: Consents };
