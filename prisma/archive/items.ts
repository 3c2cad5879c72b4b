/** What belongs to a period. An erased record has left only its events, whose types and times say the same. */
import type { Item } from '../../domain/archive/manifest.js';
import type { Terms } from '../../domain/archive/state.js';
import { roles } from '../../domain/guarantee/state.js';
import type { Database } from '../database.js';
import { Prisma } from '../generated/client.js';

type Period = Pick<Terms, 'organizationId' | 'from' | 'to'>;

const PAGE = 5000;

const within = (column: string, { from, to }: Period): Prisma.Sql =>
  Prisma.sql`${Prisma.raw(column)} >= ${from}::timestamptz AND ${Prisma.raw(column)} < ${to}::timestamptz`;

const ended = (period: Period): Prisma.Sql => Prisma.sql`
  SELECT 'dossier' AS kind, id, '' AS role, "endedAt" AS at FROM "Dossier"
  WHERE "organizationId" = ${period.organizationId}::uuid AND ${within('"endedAt"', period)}
  UNION ALL
  SELECT 'consent', id, '', "endedAt" FROM "Consent"
  WHERE "organizationId" = ${period.organizationId}::uuid AND state = 'completed' AND ${within('"endedAt"', period)}
  UNION ALL
  SELECT kind, id, '', at FROM "Erasure" JOIN "Event" ON "subjectId" = id
  WHERE "organizationId" = ${period.organizationId}::uuid AND "erasedAt" >= ${period.from}::timestamptz
    AND type IN ('dossier.completed', 'dossier.declined', 'dossier.expired', 'dossier.cancelled', 'consent.completed')
    AND ${within('at', period)}`;

/**
 * A guarantee counts when the party hears of its issue or its end, or of an answer that comes after its expiry; and for
 * a beneficiary, when it gets it later. The audience is read as text: Postgres cannot parse every string that JSON allows.
 */
function heardOf(role: Item['role'] & string, period: Period): Prisma.Sql {
  const { organizationId } = period;
  const types = [
    'issued',
    'expired',
    'released',
    'closed',
    ...(role === 'beneficiary' ? ['delivered', 'reassigned'] : []),
  ];
  return Prisma.sql`
    SELECT 'guarantee', "subjectId", ${role}::text, max(at) FROM "Event" e
    WHERE "subjectId" IN (
        SELECT id FROM "Guarantee" WHERE ${Prisma.raw(`"${role}Id"`)} = ${organizationId}::uuid
        UNION SELECT id FROM "Erasure" WHERE kind = 'guarantee' AND parties->>${role}::text = ${organizationId})
      AND ${within('at', period)}
      AND data::text ~ ${`"${role}":\\s*"${organizationId}"`}
      AND (type = ANY(${types.map((type) => `guarantee.${type}`)}::text[]) OR (type ~ '[.](issued|returned|withdrawn)$' AND EXISTS (
        SELECT FROM "Event" WHERE "subjectId" = e."subjectId" AND sequence < e.sequence AND type = 'guarantee.expired')))
    GROUP BY "subjectId"`;
}

const itemsIn = (period: Period): Prisma.Sql =>
  Prisma.join([ended(period), ...roles.map((role) => heardOf(role, period))], ' UNION ALL ');

export class ArchiveItems {
  constructor(private readonly db: Database) {}

  async count(period: Period): Promise<number> {
    const [row] = await this.db.prisma.$queryRaw<{ count: number }[]>`
      SELECT count(*)::int AS count FROM (${itemsIn(period)}) item`;
    return row?.count ?? 0;
  }

  /** Oldest first. One statement reads both the kept and the erased, so none slips between the two. */
  async *of(period: Period): AsyncGenerator<Item> {
    const all = itemsIn(period);
    for (let after = Prisma.empty; ;) {
      const rows = await this.db.prisma.$queryRaw<(Pick<Item, 'kind' | 'id'> & { role: Item['role']; at: Date })[]>`
        SELECT kind, id, nullif(item.role, '') AS role, at FROM (${all}) item ${after} ORDER BY at, id, item.role LIMIT ${PAGE}`;
      yield* rows.map((row) => ({ ...row, at: row.at.toISOString() }));
      const last = rows[PAGE - 1];
      if (!last) return;
      after = Prisma.sql`WHERE (at, id, item.role) > (${last.at.toISOString()}::timestamptz, ${last.id}::uuid, ${last.role ?? ''}::text)`;
    }
  }
}
