import { contactKey } from '../domain/dossier/coverage.js';
import { renewAtOf } from '../domain/dossier/files.js';
import { awaitedIdentifications } from '../domain/dossier/identification.js';
import type { Contact, Dossier, DossierState } from '../domain/dossier/state.js';
import { whoseTurn } from '../domain/dossier/turn.js';
import type { Commit, Subject } from '../domain/lifecycle.js';
import { needsOf } from '../domain/retention/needs.js';
import { finalHashesOf } from '../domain/stored-file.js';
import { dossierBody } from '../domain/webhook/dossier-body.js';
import { commitChange, type Committed } from './commit.js';
import { type Database, fromJson, toJson } from './database.js';
import { appendEvents } from './events.js';
import type { Prisma } from './generated/client.js';
import { keepFiles } from './retention/needs.js';
import { queueDeliveries } from './webhook/queue.js';

export interface DossierFilter {
  state?: DossierState | undefined;
  reference?: string | undefined;
  createdFrom?: string | undefined;
  createdBefore?: string | undefined;
  metadata?: Record<string, string> | undefined;
  /** The last dossier of the page before. */
  after?: Pick<Dossier, 'id' | 'createdAt'> | undefined;
  limit: number;
}

const dateOf = (text: string | undefined): Date | undefined => (text === undefined ? undefined : new Date(text));

function columnsOf(
  dossier: Dossier,
): Omit<Prisma.DossierCreateManyInput, 'id' | 'organizationId' | 'createdAt' | 'verificationCode'> {
  const { revision, state, reference, round, report } = dossier;
  const isOut = state === 'pending' || state === 'returned' || state === 'completed';
  const signed = state === 'completed' ? round.files.flatMap((file) => (file.signed ? finalHashesOf(file) : [])) : [];
  return {
    revision,
    state,
    reference,
    snapshot: toJson(dossier),
    metadata: Object.entries(dossier.metadata).map((pair) => pair.join('\n')),
    awaited: [...whoseTurn(dossier).map(contactKey), ...awaitedIdentifications(dossier)],
    sentHashes: isOut ? round.files.map(({ hash }) => hash) : [],
    sealedHashes: report ? [...signed, ...finalHashesOf(report)] : signed,
    renewAt: renewAtOf(dossier),
    endedAt: dossier.closedAt,
    guaranteeId: dossier.parent?.guaranteeId ?? null,
  };
}

export class Dossiers {
  constructor(private readonly db: Database) {}

  async find(
    { id, organizationId }: Subject,
    client: Prisma.TransactionClient = this.db.prisma,
  ): Promise<Dossier | null> {
    const row = await client.dossier.findUnique({ where: { id, organizationId }, select: { snapshot: true } });
    return row && fromJson<Dossier>(row.snapshot);
  }

  /** Oldest first. */
  async awaiting(organizationId: string, person: Contact, limit: number): Promise<Dossier[]> {
    const where = { organizationId, awaited: { has: contactKey(person) } };
    const rows = await this.db.prisma.dossier.findMany({
      where,
      orderBy: { createdAt: 'asc' },
      take: limit,
      select: { snapshot: true },
    });
    return rows.map(({ snapshot }) => fromJson<Dossier>(snapshot));
  }

  /** Each dossier that waits for one of these identifications, as it stands when its turn comes. */
  async *awaitingAny(organizationId: string, keys: string[]): AsyncGenerator<Dossier> {
    const where = { organizationId, awaited: { hasSome: keys } };
    for (const { id } of await this.db.prisma.dossier.findMany({ where, select: { id: true } })) {
      const dossier = await this.find({ id, organizationId });
      if (dossier) yield dossier;
    }
  }

  /** The id of a dossier that has sent this file and has not come to nothing. */
  async senderOf(organizationId: string, hash: string): Promise<string | undefined> {
    const where = { organizationId, sentHashes: { has: hash } };
    return (await this.db.prisma.dossier.findFirst({ where, select: { id: true } }))?.id;
  }

  /** Across organizations: for whoever holds a report's code, a signed file or a report. */
  async findSealed(by: { code: string } | { hash: string }): Promise<Dossier | null> {
    const where = 'code' in by ? { verificationCode: by.code } : { sealedHashes: { has: by.hash } };
    const row = await this.db.prisma.dossier.findFirst({ where, select: { snapshot: true } });
    const dossier = row && fromJson<Dossier>(row.snapshot);
    return dossier?.report || dossier?.reportDue ? dossier : null;
  }

  /** Newest first. */
  async list(organizationId: string, filter: DossierFilter): Promise<Dossier[]> {
    const { state, reference, createdFrom, createdBefore, metadata = {}, after, limit } = filter;
    const all: Prisma.DossierWhereInput[] = Object.entries(metadata).map(([key, value]) => ({
      metadata: { array_contains: [[key, value].join('\n')] },
    }));
    if (after) {
      const createdAt = new Date(after.createdAt);
      all.push({ createdAt: { lte: createdAt } }, { OR: [{ createdAt: { lt: createdAt } }, { id: { lt: after.id } }] });
    }
    const createdAt = { gte: dateOf(createdFrom), lt: dateOf(createdBefore) };
    const rows = await this.db.prisma.dossier.findMany({
      where: { organizationId, state, reference, createdAt, AND: all },
      orderBy: [{ createdAt: 'desc' }, { id: 'desc' }],
      take: limit,
      select: { snapshot: true },
    });
    return rows.map(({ snapshot }) => fromJson<Dossier>(snapshot));
  }

  commit({ state: dossier, events, commandId, dueAt }: Commit<Dossier>): Promise<Committed<Dossier>> {
    const { id, organizationId, revision, createdAt, verificationCode } = dossier;
    const columns = { ...columnsOf(dossier), dueAt };
    return commitChange(this.db, id, commandId, {
      write: (tx) =>
        revision === 1
          ? tx.dossier.createMany({
              data: { id, organizationId, createdAt, verificationCode, ...columns },
              skipDuplicates: true,
            })
          : tx.dossier.updateMany({ where: { id, organizationId, revision: revision - 1 }, data: columns }),
      read: (tx) => this.find(dossier, tx),
      async announce(tx) {
        await keepFiles(tx, id, needsOf(dossier));
        const announcements = (await appendEvents(tx, dossier, events)).map((event) => ({
          key: event.hash,
          organizationId,
          channel: 'sign',
          type: event.type,
          at: event.at,
          body: () => dossierBody(dossier, event),
        }));
        return queueDeliveries(tx, id, announcements);
      },
    });
  }

  /** Across organizations, the most urgent first. */
  async toRenew(now: Date, take: number): Promise<Dossier[]> {
    const query = { where: { renewAt: { lte: now } }, orderBy: { renewAt: 'asc' }, take } as const;
    const rows = await this.db.prisma.dossier.findMany({ ...query, select: { snapshot: true } });
    return rows.map(({ snapshot }) => fromJson<Dossier>(snapshot));
  }

  /** Across organizations: every dossier whose workflow has something left to do, or had to by `dueBy`. */
  async *unfinished(dueBy?: Date): AsyncGenerator<Dossier> {
    for (let after: string | undefined; ;) {
      const rows = await this.db.prisma.dossier.findMany({
        where: { dueAt: { not: null, lte: dueBy }, id: { gt: after } },
        orderBy: { id: 'asc' },
        take: 100,
        select: { id: true, snapshot: true },
      });
      if (rows.length === 0) return;
      yield* rows.map(({ snapshot }) => fromJson<Dossier>(snapshot));
      after = rows.at(-1)?.id;
    }
  }
}
