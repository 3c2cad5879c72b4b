/** Removes what was discarded, unless someone still needs it. */
import { isHash } from '../../domain/retention/needs.js';
import type { Progress } from '../../domain/retention/rules.js';
import type { Database } from '../database.js';
import type { Prisma } from '../generated/client.js';
import { voidAnswers } from './answers.js';
import { isHeld } from './holds.js';
import { discardNeeds } from './needs.js';

type RemoveFile = (hash: string) => Promise<void>;

/** `needed` hands the thing on: whoever needs it, or has yet to discard it, removes it in their turn. */
async function standingOf(
  tx: Prisma.TransactionClient,
  thing: string,
  holder: string,
): Promise<'needed' | 'inFlight' | 'free'> {
  // One statement, so that a thing which passes from a request to its record is seen with one or the other.
  const [row] = await tx.$queryRaw<{ needed: boolean; inFlight: boolean }[]>`
    WITH upload AS (SELECT "organizationId" FROM "Upload" WHERE id = ${isHash(thing) ? null : thing}::uuid)
    SELECT EXISTS (SELECT FROM "Need" WHERE thing = ${thing} AND until IS NOT NULL) AS "inFlight",
      EXISTS (SELECT FROM "Need" WHERE thing = ${thing} AND until IS NULL)
      OR EXISTS (SELECT FROM "Discard" JOIN "Erasure" e ON e.id = holder
        WHERE thing = ${thing} AND holder <> ${holder}::uuid AND e.state = 'erasing')
      OR EXISTS (SELECT FROM upload JOIN "Template" USING ("organizationId") WHERE strpos(terms::text, ${thing}) > 0)
      OR EXISTS (SELECT FROM upload JOIN "Batch" USING ("organizationId")
        WHERE "dueAt" IS NOT NULL AND strpos(template::text, ${thing}) > 0) AS needed`;
  if (!row || row.needed) return 'needed';
  return row.inFlight ? 'inFlight' : 'free';
}

async function removeRow(tx: Prisma.TransactionClient, id: string, holder: string): Promise<void> {
  await tx.layout.deleteMany({ where: { id } });
  if ((await tx.upload.deleteMany({ where: { id } })).count === 0) return;
  await discardNeeds(tx, id, holder);
  await voidAnswers(tx, [id]);
}

export class Discards {
  constructor(private readonly db: Database) {}

  /** Stops at a hold of one of these organizations. Gives `later` while a request in flight has one of the things. */
  async sweep(holder: string, organizationIds: string[], removeFile: RemoveFile): Promise<Progress> {
    const inFlight: string[] = [];
    // An upload that goes discards its file in turn, so this asks again until nothing is new.
    for (;;) {
      const where = { holder, thing: { notIn: inFlight } };
      const rows = await this.db.prisma.discard.findMany({ where, take: 100 });
      if (rows.length === 0) return inFlight.length > 0 ? 'later' : 'done';
      for (const { thing } of rows) {
        const progress = await this.settle(thing, holder, organizationIds, removeFile);
        if (progress === 'stopped') return progress;
        if (progress === 'later') inFlight.push(thing);
      }
    }
  }

  private settle(thing: string, holder: string, organizationIds: string[], removeFile: RemoveFile): Promise<Progress> {
    return this.db.prisma.$transaction(async (tx) => {
      if (await isHeld(tx, organizationIds)) return 'stopped';
      await tx.$executeRaw`SELECT pg_advisory_xact_lock(hashtextextended(${thing}, 1))`;
      const standing = await standingOf(tx, thing, holder);
      if (standing === 'inFlight') return 'later';
      if (standing === 'free') await (isHash(thing) ? removeFile(thing) : removeRow(tx, thing, holder));
      await tx.discard.deleteMany({ where: { thing, holder } });
      return 'done';
    });
  }

  /** Discards the uploads from before then that no record has used. Their organization is the holder. */
  async unusedUploads(organizationId: string, before: Date): Promise<void> {
    await this.db.prisma.$executeRaw`
      INSERT INTO "Discard" (thing, holder) SELECT id::text, "organizationId" FROM "Upload" u
      WHERE "organizationId" = ${organizationId}::uuid AND "createdAt" < ${before}
        AND NOT EXISTS (SELECT FROM "Need" WHERE thing = u.id::text)
        AND NOT EXISTS (SELECT FROM "Hold"
          WHERE "organizationId" = u."organizationId" AND "recordId" IS NULL AND "liftedAt" IS NULL)
      ON CONFLICT DO NOTHING`;
  }

  /** Those whose discards no workflow sees to: requests, organizations, and erased records with work that came late. */
  async unattended(): Promise<string[]> {
    const rows = await this.db.prisma.$queryRaw<{ holder: string }[]>`
      WITH late AS (
        DELETE FROM "Need" USING "Erasure" e WHERE holder = e.id AND e."completedAt" > now() - interval '7 days'
        RETURNING thing, holder
      ), moved AS (INSERT INTO "Discard" (thing, holder) SELECT * FROM late ON CONFLICT DO NOTHING)
      SELECT holder FROM late
      UNION SELECT holder FROM "Discard" WHERE NOT EXISTS (SELECT FROM "Erasure" WHERE id = holder AND state = 'erasing')`;
    return rows.map(({ holder }) => holder);
  }
}
