import { notFound, Refusal } from '../../domain/errors.js';
import type { Failure, Problem, Subject } from '../../domain/lifecycle.js';
import { type Erasure, onHold, type Progress, type RecordKind, type Target } from '../../domain/retention/rules.js';
import { type Instant, plusSeconds } from '../../domain/time.js';
import { type Database, fromJson, toJson } from '../database.js';
import { Prisma, type Erasure as Row } from '../generated/client.js';
import type { Addressee } from '../webhook/queue.js';
import { erase, keepersNow } from './erase.js';
import { holdersAmong, isHeld } from './holds.js';
import { discardNeeds } from './needs.js';
import { partsOf, type Standing, standingOf } from './standing.js';

/** Longer than the workflow ever waits between two tries. */
const OVERDUE_SECONDS = 600;

const AT_REST = { dueAt: null, problem: Prisma.DbNull };

const toErasure = (row: Row): Erasure => ({
  id: row.id,
  organizationId: row.organizationId,
  kind: row.kind as RecordKind,
  state: row.state as Erasure['state'],
  parties: fromJson<Erasure['parties']>(row.parties),
  askedBy: fromJson<Erasure['askedBy']>(row.askedBy),
  problem: fromJson<Problem | null>(row.problem),
  createdAt: row.createdAt.toISOString(),
  erasedAt: row.erasedAt?.toISOString() ?? null,
  completedAt: row.completedAt?.toISOString() ?? null,
});

async function read(tx: Prisma.TransactionClient, id: string): Promise<Erasure | null> {
  const row = await tx.erasure.findUnique({ where: { id } });
  return row && toErasure(row);
}

const isPartyTo = (record: Pick<Erasure, 'parties'> | null, organizationId: string): boolean =>
  Object.values(record?.parties ?? {}).includes(organizationId);

/** Holds first and the row second, in every transaction, so that none waits for another in a circle. */
async function lock(tx: Prisma.TransactionClient, kind: RecordKind, id: string): Promise<Standing | null> {
  const seen = await standingOf(tx, kind, id);
  if (!seen) return null;
  await holdersAmong(tx, Object.values(seen.parties));
  return standingOf(tx, kind, id, { lock: true });
}

function assertErasable({ kind, endedAt, guaranteeId }: Standing): void {
  if (guaranteeId)
    throw new Refusal(
      'wrong_state',
      `This dossier is kept and erased with the guarantee ${guaranteeId}. Ask for that.`,
    );
  if (endedAt === null) throw new Refusal('wrong_state', `This ${kind} has not ended. End it first, or wait for that.`);
}

export class Erasures {
  constructor(private readonly db: Database) {}

  /** In any state, for a party to the record. */
  async of({ id, organizationId }: Subject): Promise<Erasure | null> {
    const erasure = await read(this.db.prisma, id);
    return isPartyTo(erasure, organizationId) ? erasure : null;
  }

  /** Only once the record is gone. */
  async find(subject: Subject): Promise<Erasure | null> {
    const erasure = await this.of(subject);
    return erasure?.erasedAt ? erasure : null;
  }

  /** The roles of those who hold it up. */
  keepersOf({ id, kind, state, parties, askedBy }: Erasure): Promise<string[]> {
    return this.db.prisma.$transaction(async (tx) => {
      const standing = await standingOf(tx, kind, id);
      if (standing) return keepersNow(tx, standing, askedBy, new Date().toISOString());
      const holders = state === 'erased' ? [] : await holdersAmong(tx, Object.values(parties));
      return Object.entries(parties).flatMap(([role, party]) => (holders.includes(party) ? [role] : []));
    });
  }

  /** The record itself, or those of a guarantee's signatories. */
  async dossiersIn(target: Target): Promise<string[]> {
    return target.kind === 'dossier' ? [target.id] : partsOf(this.db.prisma, target);
  }

  /** Notes that one party wants the record gone. A repeat changes nothing. */
  ask({ kind, id, organizationId }: Target, keyId: string): Promise<Erasure> {
    return this.db.prisma.$transaction(async (tx) => {
      const standing = await lock(tx, kind, id);
      const before = await read(tx, id);
      if (!standing && before?.kind === kind && isPartyTo(before, organizationId)) return before;
      if (!standing || !isPartyTo(standing, organizationId)) throw notFound(kind);
      assertErasable(standing);
      if (await isHeld(tx, [organizationId], [id, ...(await partsOf(tx, standing))])) throw onHold();
      const askedBy = { [organizationId]: keyId, ...before?.askedBy };
      const update = { askedBy, parties: standing.parties, dueAt: new Date() };
      const create = { id, kind, organizationId: standing.organizationId, state: 'waiting', ...update };
      return toErasure(await tx.erasure.upsert({ where: { id }, create, update }));
    });
  }

  /** Erases the record, unless someone keeps it. `parts` went with it, and each needs a workflow of its own. */
  begin(
    { kind, id }: Target,
    now: Instant,
    publicUrl: string,
  ): Promise<{ progress: Progress; parts?: Target[]; toWake?: Addressee[] }> {
    return this.db.prisma.$transaction(
      async (tx) => {
        const standing = await lock(tx, kind, id);
        const erasure = await read(tx, id);
        if (!standing && erasure?.erasedAt) return { progress: 'done' };
        const askedBy = erasure?.askedBy ?? {};
        if (!standing || standing.guaranteeId || (await keepersNow(tx, standing, askedBy, now)).length > 0) {
          await tx.erasure.updateMany({ where: { id }, data: AT_REST });
          return { progress: 'stopped' };
        }
        const parts: Standing[] = [];
        for (const part of await partsOf(tx, standing)) {
          const found = await standingOf(tx, 'dossier', part, { lock: true });
          if (found) parts.push(found);
        }
        if ([standing, ...parts].some(({ isBusy }) => isBusy)) return { progress: 'later' };
        const toWake: Addressee[] = [];
        for (const record of [standing, ...parts]) toWake.push(...(await erase(tx, record, askedBy, publicUrl)));
        return { progress: 'done', parts, toWake };
      },
      { timeout: 60_000 },
    );
  }

  /** Takes in what a renewal that was under way has stored since. */
  discardFiles({ id }: Erasure): Promise<void> {
    return discardNeeds(this.db.prisma, id);
  }

  stopIfHeld({ id, parties }: Erasure): Promise<boolean> {
    return this.db.prisma.$transaction(async (tx) => {
      const held = await isHeld(tx, Object.values(parties));
      if (held) await tx.erasure.updateMany({ where: { id }, data: AT_REST });
      return held;
    });
  }

  async resume({ id }: Erasure): Promise<void> {
    await this.db.prisma.erasure.updateMany({ where: { id, completedAt: null }, data: { dueAt: new Date() } });
  }

  /** Its workflow tries again by itself. */
  async postpone({ id }: Target, failure: Failure | null): Promise<void> {
    const now = new Date().toISOString();
    const before = (await read(this.db.prisma, id))?.problem;
    const since = before && before.code === failure?.code ? before.since : now;
    const problem = failure ? toJson({ ...failure, since }) : Prisma.DbNull;
    const data = { problem, dueAt: plusSeconds(now, OVERDUE_SECONDS) };
    await this.db.prisma.erasure.updateMany({ where: { id, completedAt: null }, data });
  }

  async complete({ id }: Erasure): Promise<void> {
    const data = { ...AT_REST, state: 'erased', completedAt: new Date() };
    await this.db.prisma.erasure.updateMany({ where: { id, state: 'erasing' }, data });
  }

  /** Across organizations: those whose workflow has something left to do, or had to by `dueBy`. */
  async unfinished(dueBy?: Date): Promise<Erasure[]> {
    return (await this.db.prisma.erasure.findMany({ where: { dueAt: { not: null, lte: dueBy } } })).map(toErasure);
  }

  /** Those that a hold or another party has stopped: across organizations, or of one. */
  async stopped(organizationId?: string): Promise<Erasure[]> {
    const rows = await this.db.prisma.erasure.findMany({ where: { dueAt: null, completedAt: null } });
    return rows.map(toErasure).filter((erasure) => !organizationId || isPartyTo(erasure, organizationId));
  }
}
