/** Finds what has outlived its organization's period. Each erasure asks the rules again, under its locks. */
import type { RecordKind, Target } from '../../domain/retention/rules.js';
import type { Database } from '../database.js';
import { Prisma } from '../generated/client.js';
import { isHeld } from './holds.js';
import { tableOf } from './standing.js';

const hasPassed = (party: string, now: Date): Prisma.Sql => Prisma.sql`EXISTS (
  SELECT FROM "RetentionPolicy" WHERE "organizationId" = ${Prisma.raw(party)}
    AND r."endedAt" + make_interval(secs => "periodSeconds") <= ${now})`;

/** Leaves out what would be refused, so that a record which is kept for years costs no workflow each hour. */
function conditionsOf(kind: RecordKind, now: Date): { owner: string; parties: string; more: Prisma.Sql } {
  if (kind !== 'guarantee') {
    const more = kind === 'dossier' ? Prisma.sql`r."guaranteeId" IS NULL` : Prisma.sql`true`;
    return { owner: 'r."organizationId"', parties: 'r."organizationId"', more };
  }
  const more = Prisma.sql`(r."applicantId" IS NULL OR ${hasPassed('r."applicantId"', now)})
    AND (NOT EXISTS (SELECT FROM "Organization" WHERE id = r."beneficiaryId") OR ${hasPassed('r."beneficiaryId"', now)})`;
  return { owner: 'r."guarantorId"', parties: 'r."guarantorId", r."applicantId", r."beneficiaryId"', more };
}

export class OverdueRecords {
  constructor(private readonly db: Database) {}

  /** The oldest first. */
  async of(organizationId: string, kind: RecordKind, endedBy: Date, now: Date, take: number): Promise<Target[]> {
    const { owner, parties, more } = conditionsOf(kind, now);
    // An identification that has ended sleeps only until its images go, and they go with it.
    const isIdle = Prisma.sql`("dueAt" IS NULL OR (${kind === 'identification'} AND "dueAt" > ${now}))`;
    const rows = await this.db.prisma.$queryRaw<{ id: string }[]>`
      SELECT id FROM ${tableOf(kind)} r
      WHERE ${Prisma.raw(owner)} = ${organizationId}::uuid AND "endedAt" <= ${endedBy} AND ${isIdle} AND ${more}
        AND NOT EXISTS (SELECT FROM "Hold" h WHERE h."organizationId" IN (${Prisma.raw(parties)})
          AND "liftedAt" IS NULL AND ("recordId" IS NULL OR "recordId" = r.id))
      ORDER BY "endedAt" LIMIT ${take}`;
    return rows.map(({ id }) => ({ id, organizationId, kind }));
  }

  /** Empties the rows of old batches that never became a dossier, and so have no erasure of their own. */
  forgetUnsentRows(organizationId: string, before: Date): Promise<void> {
    return this.db.prisma.$transaction(async (tx) => {
      if (await isHeld(tx, [organizationId])) return;
      await tx.$executeRaw`
        UPDATE "BatchRow" SET cells = '[]', request = NULL, error = NULL FROM "Batch" b
        WHERE b.id = "batchId" AND b."organizationId" = ${organizationId}::uuid AND b."dueAt" IS NULL
          AND b."createdAt" <= ${before} AND state <> 'sent' AND "dossierId" IS NULL AND cells::text <> '[]'`;
    });
  }
}
