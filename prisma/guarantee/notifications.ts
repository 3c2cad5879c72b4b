import { randomUUID } from 'node:crypto';
import type { Viewer } from '../../domain/guarantee/audience.js';
import { type Notice, presentNotice } from '../../domain/guarantee/notifications.js';
import { type Database, fromJson, toJson } from '../database.js';
import type { Prisma } from '../generated/client.js';
import { type Addressee, queueDeliveries } from '../webhook/queue.js';

export interface Settled {
  status: string;
  reason: string | null;
}

/** Puts each notice in its inbox, and queues it for that inbox's webhooks. Gives those to wake after the commit. */
export async function notify(
  tx: Prisma.TransactionClient,
  subjectId: string,
  notices: Notice[],
  publicUrl: string,
): Promise<Addressee[]> {
  if (notices.length === 0) return [];
  // An unregistered beneficiary has no inbox.
  const registered = await tx.organization.findMany({
    where: { id: { in: notices.map(({ organizationId }) => organizationId) } },
    select: { id: true },
  });
  const rows = notices
    .filter(({ organizationId }) => registered.some(({ id }) => id === organizationId))
    .map(({ organizationId, ...notice }) => ({
      id: randomUUID(),
      organizationId,
      role: notice.role,
      type: notice.type,
      notice,
    }));
  await tx.notification.createMany({ data: rows.map((row) => ({ ...row, notice: toJson(row.notice) })) });
  const announcements = rows.map(({ id, organizationId, role, type, notice }) => ({
    key: id,
    organizationId,
    channel: role,
    type,
    at: notice.createdAt,
    body: () => JSON.stringify(presentNotice(id, notice, publicUrl)),
  }));
  return queueDeliveries(tx, subjectId, announcements);
}

export class Notifications {
  constructor(private readonly db: Database) {}

  /** Oldest first. */
  async unsettled(
    { role, partyId }: Viewer,
    type: string | undefined,
    limit: number,
  ): Promise<{ id: string; notice: Notice }[]> {
    const rows = await this.db.prisma.notification.findMany({
      where: { organizationId: partyId, role, status: 'new', type },
      orderBy: { position: 'asc' },
      take: limit,
    });
    return rows.map(({ id, notice }) => ({ id, notice: fromJson<Notice>(notice) }));
  }

  /** The first word on a notification stands, and is given back. */
  async settle({ role, partyId }: Viewer, id: string, settled: Settled): Promise<Settled | null> {
    const where = { id, organizationId: partyId, role };
    await this.db.prisma.notification.updateMany({ where: { ...where, status: 'new' }, data: settled });
    return this.db.prisma.notification.findFirst({ where, select: { status: true, reason: true } });
  }
}
