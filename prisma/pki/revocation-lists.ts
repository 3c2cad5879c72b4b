import type { StoredCrl } from '../../domain/pki/register.js';
import type { Database } from '../database.js';

export class RevocationLists {
  constructor(private readonly db: Database) {}

  /** No revocation is undone, so a CRL is complete while it has as many entries as the register. */
  async newest(issuerId: string): Promise<(StoredCrl & { isComplete: boolean }) | null> {
    const [row] = await this.db.prisma.$queryRaw<(StoredCrl & { isComplete: boolean })[]>`
      SELECT number, entries, "thisUpdate", der, entries = (
        SELECT count(*) FROM "IssuedCertificate" WHERE "issuerId" = ${issuerId}::uuid AND "revokedAt" IS NOT NULL
      ) AS "isComplete"
      FROM "RevocationList" WHERE "issuerId" = ${issuerId}::uuid`;
    return row ?? null;
  }

  /** False if another process took that number first. */
  async publish(issuerId: string, { number, entries, thisUpdate, der }: StoredCrl): Promise<boolean> {
    const count = await this.db.prisma.$executeRaw`
      INSERT INTO "RevocationList" AS l ("issuerId", number, entries, "thisUpdate", der)
      VALUES (${issuerId}::uuid, ${number}, ${entries}, ${thisUpdate.toISOString()}::timestamptz, ${der})
      ON CONFLICT ("issuerId") DO UPDATE SET
        number = EXCLUDED.number, entries = EXCLUDED.entries, "thisUpdate" = EXCLUDED."thisUpdate", der = EXCLUDED.der
      WHERE l.number < EXCLUDED.number`;
    return count > 0;
  }
}
