import { notFound } from '../../domain/errors.js';
import type { Place } from '../../domain/paging.js';
import { erased, type RecordKind } from '../../domain/retention/rules.js';
import type { Hold } from '../../domain/retention/schemas.js';
import type { Database } from '../database.js';
import type { Prisma, Hold as Row } from '../generated/client.js';
import { newestFirst } from '../templates.js';
import { standingOf } from './standing.js';

type NewHold = Pick<Hold, 'id' | 'kind' | 'recordId' | 'reason' | 'placedBy'>;

/**
 * Those of the organizations that hold everything, or one of these records. Until the transaction ends no hold can be
 * placed, so a hold that was acknowledged is never followed by a deletion.
 */
export async function holdersAmong(
  tx: Prisma.TransactionClient,
  organizationIds: string[],
  recordIds: string[] = [],
): Promise<string[]> {
  await tx.$executeRaw`
    SELECT pg_advisory_xact_lock_shared(hashtextextended(id, 2)) FROM unnest(${organizationIds.toSorted()}::text[]) AS id`;
  const holds = await tx.hold.findMany({
    where: {
      organizationId: { in: organizationIds },
      liftedAt: null,
      OR: [{ recordId: null }, { recordId: { in: recordIds } }],
    },
    select: { organizationId: true },
  });
  return holds.map(({ organizationId }) => organizationId);
}

/** Call it first in any transaction that deletes. */
export const isHeld = async (...query: Parameters<typeof holdersAmong>): Promise<boolean> =>
  (await holdersAmong(...query)).length > 0;

const lockHolds = (tx: Prisma.TransactionClient, organizationId: string): Promise<number> =>
  tx.$executeRaw`SELECT pg_advisory_xact_lock(hashtextextended(${organizationId}, 2))`;

const toHold = ({ id, kind, recordId, reason, createdAt, placedBy, liftedAt, liftedBy }: Row): Hold => ({
  id,
  kind: kind as RecordKind | null,
  recordId,
  reason,
  createdAt: createdAt.toISOString(),
  placedBy,
  liftedAt: liftedAt?.toISOString() ?? null,
  liftedBy,
});

export class Holds {
  constructor(private readonly db: Database) {}

  place(organizationId: string, hold: NewHold): Promise<Hold> {
    const { id, kind, recordId } = hold;
    return this.db.prisma.$transaction(async (tx) => {
      await lockHolds(tx, organizationId);
      if (kind !== null && recordId !== null) {
        const standing = await standingOf(tx, kind, recordId);
        const parties = (standing ?? (await tx.erasure.findUnique({ where: { id: recordId, kind } })))?.parties;
        if (!Object.values(parties ?? {}).includes(organizationId)) throw notFound(kind);
        if (!standing) throw erased(kind);
      }
      await tx.hold.createMany({ data: { ...hold, organizationId }, skipDuplicates: true });
      return toHold(await tx.hold.findUniqueOrThrow({ where: { id } }));
    });
  }

  /** The first lifting stands. An erasure that the hold stops has noted that before this goes through. */
  lift(organizationId: string, id: string, liftedBy: string): Promise<Hold | null> {
    return this.db.prisma.$transaction(async (tx) => {
      await lockHolds(tx, organizationId);
      const where = { id, organizationId };
      await tx.hold.updateMany({ where: { ...where, liftedAt: null }, data: { liftedAt: new Date(), liftedBy } });
      const row = await tx.hold.findUnique({ where });
      return row && toHold(row);
    });
  }

  async list(
    organizationId: string,
    { recordId, lifted }: { recordId?: string | undefined; lifted?: boolean | undefined },
    count: number,
    after?: Place,
  ): Promise<Hold[]> {
    const page = newestFirst(organizationId, count, after);
    const liftedAt = lifted === undefined ? undefined : lifted ? { not: null } : null;
    const rows = await this.db.prisma.hold.findMany({ ...page, where: { ...page.where, recordId, liftedAt } });
    return rows.map(toHold);
  }
}
