/**
 * Who needs which stored file, upload or layout. A need is noted before the thing is stored or read, under a lock that
 * its removal also takes: so the removal either sees the need, or is over before the thing is stored again.
 */
import { AsyncLocalStorage } from 'node:async_hooks';
import { randomUUID } from 'node:crypto';
import type { Database } from '../database.js';
import type { Prisma } from '../generated/client.js';

/** A request that got no answer from Temporal may still take effect. */
const REQUEST_SECONDS = 86_400;

interface Holder {
  id: string;
  isRequest: boolean;
  hasNeeds: boolean;
}

const holders = new AsyncLocalStorage<Holder>();

/** Whatever this work stores belongs to the record, even if the work fails or runs twice. */
export const workingFor = <T>(recordId: string, work: () => T): T =>
  holders.run({ id: recordId, isRequest: false, hasNeeds: false }, work);

export function recordAtWork(): string | null {
  const holder = holders.getStore();
  return holder && !holder.isRequest ? holder.id : null;
}

export const isInRequest = (): boolean => holders.getStore()?.isRequest ?? false;

/** Notes that a record needs these stored files, by hash, or these uploads, by id. A repeat changes nothing. */
export async function keepFiles(tx: Prisma.TransactionClient, holder: string, things: string[]): Promise<void> {
  if (things.length === 0) return;
  await tx.$executeRaw`
    INSERT INTO "Need" (thing, holder) SELECT unnest(${[...new Set(things)].toSorted()}::text[]), ${holder}::uuid
    ON CONFLICT DO NOTHING`;
}

export async function discardNeeds(tx: Prisma.TransactionClient, holder: string, into = holder): Promise<void> {
  await tx.$executeRaw`
    WITH gone AS (DELETE FROM "Need" WHERE holder = ${holder}::uuid RETURNING thing)
    INSERT INTO "Discard" (thing, holder) SELECT thing, ${into}::uuid FROM gone ON CONFLICT DO NOTHING`;
}

/** Keeps these for the request or the record at work. Call it before they are stored. */
export async function claim({ prisma }: Database, things: string[]): Promise<void> {
  const holder = holders.getStore() ?? { id: randomUUID(), isRequest: true, hasNeeds: true };
  holder.hasNeeds = true;
  const seconds = holder.isRequest ? REQUEST_SECONDS : null;
  await prisma.$executeRaw`
    INSERT INTO "Need" (thing, holder, until)
    SELECT thing, ${holder.id}::uuid, now() + make_interval(secs => ${seconds})
    FROM unnest(${things.toSorted()}::text[]) AS thing, pg_advisory_xact_lock_shared(hashtextextended(thing, 1))
    ON CONFLICT DO NOTHING`;
}

export class Needs {
  constructor(private readonly db: Database) {}

  claim(things: string[]): Promise<void> {
    return claim(this.db, things);
  }

  keep(recordId: string, things: string[]): Promise<void> {
    return keepFiles(this.db.prisma, recordId, things);
  }

  /** Keeps what a request stores or builds on until `end` is called, by when its record has taken that over. */
  during<T>(request: (end: (outcome: 'done' | 'refused') => Promise<void>) => T): T {
    const holder = { id: randomUUID(), isRequest: true, hasNeeds: false };
    return holders.run(holder, request, async (outcome) => {
      if (!holder.hasNeeds) return;
      if (outcome === 'refused') await this.abandon(holder.id);
      else await this.db.prisma.need.deleteMany({ where: { holder: holder.id } });
    });
  }

  /** What a request stored for nothing, or by default each that has lapsed. An upload that it named stays. */
  async abandon(request: string | null = null): Promise<void> {
    await this.db.prisma.$executeRaw`
      WITH gone AS (
        DELETE FROM "Need" WHERE holder = ${request}::uuid OR (${request === null} AND until < now()) RETURNING *)
      INSERT INTO "Discard" (thing, holder) SELECT thing, holder FROM gone
      WHERE NOT EXISTS (SELECT FROM "Upload" WHERE id = CASE WHEN length(thing) = 36 THEN thing::uuid END)
      ON CONFLICT DO NOTHING`;
  }
}
