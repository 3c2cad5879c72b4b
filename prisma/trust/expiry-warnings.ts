import type { Database } from '../database.js';
import { type Addressee, type Announcement, queueDeliveries } from '../webhook/queue.js';

export interface OwnSeal {
  id: string;
  organizationId: string;
  certificate: Uint8Array;
}

export class ExpiryWarnings {
  constructor(private readonly db: Database) {}

  /** Across organizations: each seal from a PKCS#12 file that is in use. */
  ownSeals(): Promise<OwnSeal[]> {
    return this.db.prisma.$queryRaw<OwnSeal[]>`
      SELECT DISTINCT ON ("organizationId") id, "organizationId", chain[1] AS certificate FROM "SigningKey" s
      WHERE role = 'own-seal' AND NOT EXISTS (SELECT FROM "EnrolledKey" WHERE "sealOf" = s."organizationId")
      ORDER BY "organizationId", "createdAt" DESC, id DESC`;
  }

  /** Gives the webhooks to wake, or null when this was announced before. Its `key` is an id. */
  announceOnce(subjectId: string, news: Announcement): Promise<Addressee[] | null> {
    return this.db.prisma.$transaction(async (tx) => {
      const { count } = await tx.expiryWarning.createMany({ data: { id: news.key }, skipDuplicates: true });
      return count === 0 ? null : queueDeliveries(tx, subjectId, [news]);
    });
  }
}
