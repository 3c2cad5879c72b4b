import type { Place } from '../../domain/paging.js';
import type { KeyUse } from '../../domain/trust/use.js';
import type { Database } from '../database.js';
import { newestFirst } from '../templates.js';

export class KeyUses {
  constructor(private readonly db: Database) {}

  /** Logs and counts in one statement. An id that is there already counts no more. */
  async add(organizationId: string, uses: KeyUse[]): Promise<void> {
    const rows = JSON.stringify(uses.map((use) => ({ ...use, organizationId })));
    await this.db.prisma.$executeRaw`
      WITH added AS (
        INSERT INTO "KeyUse" SELECT * FROM json_populate_recordset(NULL::"KeyUse", ${rows}::text::json)
        ON CONFLICT (id) DO NOTHING RETURNING "keyId", "createdAt"
      )
      UPDATE "EnrolledKey" k SET uses = uses + sums.count, "lastUsedAt" = GREATEST("lastUsedAt", sums.last)
      FROM (SELECT "keyId", count(*), max("createdAt") AS last FROM added GROUP BY "keyId") sums
      WHERE k.id = sums."keyId"`;
  }

  /** With no `keyId`, those of every key and of the seal. */
  async list(organizationId: string, keyId: string | undefined, count: number, after?: Place): Promise<KeyUse[]> {
    const page = newestFirst(organizationId, count, after);
    const rows = await this.db.prisma.keyUse.findMany({
      ...page,
      where: { ...page.where, keyId },
      omit: { organizationId: true },
    });
    return rows.map((row) => ({ ...row, createdAt: row.createdAt.toISOString() }));
  }
}
