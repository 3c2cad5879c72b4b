/** Deliveries as a caller sees them. */
import { invalid, notFound } from '../../domain/errors.js';
import type { Subject } from '../../domain/lifecycle.js';
import type { Attempt, Delivery, DeliveryQuery } from '../../domain/webhook/schemas.js';
import { type Database, fromJson } from '../database.js';
import type { Prisma, Delivery as Row } from '../generated/client.js';

export type Selection = { id: string } | { missingSince: Date };

const of = ({ id, organizationId }: Subject): Prisma.DeliveryWhereInput => ({
  webhookId: id,
  webhook: { organizationId },
});

function toDelivery({ id, type, state, body, attempts, nextAttemptAt, createdAt }: Row): Delivery {
  return {
    id,
    type,
    state: state as Delivery['state'],
    body: JSON.parse(body) as Delivery['body'],
    attempts: fromJson<Attempt[]>(attempts),
    nextAttemptAt: nextAttemptAt?.toISOString() ?? null,
    createdAt: createdAt.toISOString(),
  };
}

export class DeliveryLog {
  constructor(private readonly db: Database) {}

  async get(webhook: Subject, id: string): Promise<Delivery> {
    const row = await this.db.prisma.delivery.findFirst({ where: { ...of(webhook), id } });
    if (!row) throw notFound('delivery');
    return toDelivery(row);
  }

  /** Newest first. */
  async list(
    webhook: Subject,
    { state, type, dossierId, guaranteeId, cursor, limit }: DeliveryQuery,
  ): Promise<Delivery[]> {
    const { delivery } = this.db.prisma;
    const last = cursor === undefined ? undefined : await delivery.findFirst({ where: { ...of(webhook), id: cursor } });
    if (last === null) throw invalid([{ path: 'cursor', message: 'Must be a nextCursor of this list.' }]);
    const rows = await delivery.findMany({
      where: { ...of(webhook), state, type, subjectId: dossierId ?? guaranteeId, position: { lt: last?.position } },
      orderBy: { position: 'desc' },
      take: limit,
    });
    return rows.map(toDelivery);
  }

  /** Queues them as if they were new, with every retry ahead of them, and counts them. */
  async requeue(webhook: Subject, which: Selection): Promise<number> {
    const where = 'id' in which ? which : { state: { not: 'delivered' }, createdAt: { gte: which.missingSince } };
    const data = { state: 'pending', tries: 0, nextAttemptAt: null };
    return (await this.db.prisma.delivery.updateMany({ where: { ...of(webhook), ...where }, data })).count;
  }

  /** In parts, so that no statement runs long. */
  async forget(where: Prisma.DeliveryWhereInput): Promise<void> {
    const limit = 5000;
    while ((await this.db.prisma.delivery.deleteMany({ where, limit })).count === limit);
  }

  forgetBefore(webhook: Subject, time: Date): Promise<void> {
    return this.forget({ ...of(webhook), state: { not: 'pending' }, createdAt: { lt: time } });
  }
}
