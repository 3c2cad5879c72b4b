import type { Database } from './database.js';

export interface Count {
  count: number;
  /** Until it starts again from nothing. */
  secondsLeft: number;
}

/** Counts in Postgres and by its clock, so that a limit holds across processes. */
export class Counters {
  constructor(private readonly db: Database) {}

  /** A window opens with its first hit. */
  async hit(name: string, windowSeconds: number): Promise<Count> {
    const [row] = await this.db.prisma.$queryRaw<Count[]>`
      INSERT INTO "Counter" AS c (name, count, "resetAt") VALUES (${name}, 1, now() + make_interval(secs => ${windowSeconds}))
      ON CONFLICT (name) DO UPDATE SET
        count = CASE WHEN c."resetAt" <= now() THEN 1 ELSE c.count + 1 END,
        "resetAt" = CASE WHEN c."resetAt" <= now() THEN EXCLUDED."resetAt" ELSE c."resetAt" END
      RETURNING count, LEAST(ceil(extract(epoch FROM "resetAt" - now())), ${windowSeconds})::int AS "secondsLeft"`;
    if (!row) throw new Error('An upsert returned no row');
    return row;
  }

  /** Takes back a hit for something that did not happen. */
  async refund(name: string): Promise<void> {
    await this.db.prisma.counter.updateMany({ where: { name, count: { gt: 0 } }, data: { count: { decrement: 1 } } });
  }

  async forgetBefore(time: Date): Promise<void> {
    await this.db.prisma.counter.deleteMany({ where: { resetAt: { lt: time } } });
  }
}
