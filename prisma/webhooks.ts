import { randomBytes } from 'node:crypto';
import { notFound, Refusal } from '../domain/errors.js';
import type { Problem, Subject } from '../domain/lifecycle.js';
import { webhookWorkflowId } from '../domain/webhook/backlog.js';
import { webhookLimits } from '../domain/webhook/limits.js';
import type { NewWebhook, Webhook, WebhookChange } from '../domain/webhook/schemas.js';
import { type Database, fromJson } from './database.js';
import { Prisma, type Webhook as Row } from './generated/client.js';
import { DeliveryLog } from './webhook/log.js';
import { DeliveryQueue } from './webhook/queue.js';

export interface Endpoint extends Pick<Webhook, 'channel' | 'contentType' | 'url'> {
  /** The present one and, for a while after a rotation, the one before. */
  keys: [Buffer, ...Buffer[]];
  enabled: boolean;
  pausedUntil: Date | null;
}

function toWebhook({
  id,
  channel,
  contentType,
  url,
  events,
  enabled,
  problem,
  oldSecretExpiresAt,
  createdAt,
}: Row): Webhook {
  return {
    id,
    channel,
    contentType,
    url,
    events,
    enabled,
    problems: problem === null ? [] : [fromJson<Problem>(problem)],
    oldSecretExpiresAt: oldSecretExpiresAt?.toISOString() ?? null,
    workflowId: webhookWorkflowId(id),
    createdAt: createdAt.toISOString(),
  };
}

export class Webhooks {
  readonly queue: DeliveryQueue;
  readonly log: DeliveryLog;

  constructor(private readonly db: Database) {
    this.queue = new DeliveryQueue(db);
    this.log = new DeliveryLog(db);
  }

  create({ id, organizationId }: Subject, { secret, ...terms }: NewWebhook): Promise<void> {
    return this.db.prisma.$transaction(async (tx) => {
      // Requests that come at once are counted in turn.
      await tx.$queryRaw`SELECT 1 FROM "Organization" WHERE id = ${organizationId}::uuid FOR NO KEY UPDATE`;
      const most = webhookLimits.perOrganization;
      if ((await tx.webhook.count({ where: { organizationId, id: { not: id } } })) >= most) {
        throw new Refusal('too_many', `An organization has at most ${most} webhooks. Delete one first.`);
      }
      const data = { id, organizationId, ...terms, secret: this.sealed(id, secret) };
      await tx.webhook.createMany({ data, skipDuplicates: true });
    });
  }

  async get(subject: Subject): Promise<Webhook> {
    const row = await this.rowOf(subject);
    if (!row) throw notFound('webhook');
    return toWebhook(row);
  }

  async endpointOf(subject: Subject): Promise<Endpoint | null> {
    const row = await this.rowOf(subject);
    if (!row) return null;
    const { channel, contentType, url, enabled, pausedUntil, secret, oldSecret, oldSecretExpiresAt } = row;
    const read = (stored: Uint8Array): Buffer => this.db.cipher.decrypt(stored, `webhook/${row.id}`);
    const old = oldSecret && oldSecretExpiresAt && oldSecretExpiresAt > new Date() ? [read(oldSecret)] : [];
    return { channel, contentType, url, keys: [read(secret), ...old], enabled, pausedUntil };
  }

  async list(organizationId: string, channel: string): Promise<Webhook[]> {
    const rows = await this.db.prisma.webhook.findMany({
      where: { organizationId, channel },
      orderBy: { createdAt: 'asc' },
    });
    return rows.map(toWebhook);
  }

  /** A new address, or being turned on, is a fresh start: what the receiver last said no longer holds. */
  async change({ id, organizationId }: Subject, { secret, ...change }: WebhookChange): Promise<void> {
    const fresh = (change.url !== undefined || change.enabled === true) && {
      pausedUntil: null,
      problem: Prisma.DbNull,
    };
    await this.db.prisma.webhook.updateMany({
      where: { id, organizationId },
      data: { ...change, ...fresh, secret: secret === undefined ? undefined : this.sealed(id, secret) },
    });
  }

  /** The same `rotationId` again changes nothing, so a repeat does not push the receiver's secret out. */
  async rotate({ id, organizationId }: Subject, rotationId: string, oldExpiresAt: Date): Promise<void> {
    await this.db.prisma.$executeRaw`
      UPDATE "Webhook" SET secret = ${this.sealed(id)}, "rotationId" = ${rotationId}::uuid,
        "oldSecret" = secret, "oldSecretExpiresAt" = ${oldExpiresAt.toISOString()}::timestamptz
      WHERE (id, "organizationId") = (${id}::uuid, ${organizationId}::uuid)
        AND "rotationId" IS DISTINCT FROM ${rotationId}::uuid`;
  }

  /** A commit that queues for this webhook waits while its row is being deleted, so the long log goes first. */
  async delete({ id, organizationId }: Subject): Promise<void> {
    await this.change({ id, organizationId }, { enabled: false });
    await this.log.forget({ webhookId: id, webhook: { organizationId } });
    await this.db.prisma.webhook.deleteMany({ where: { id, organizationId } });
  }

  private rowOf({ id, organizationId }: Subject): Promise<Row | null> {
    return this.db.prisma.webhook.findUnique({ where: { id, organizationId } });
  }

  private sealed(id: string, secret?: string): Uint8Array<ArrayBuffer> {
    return this.db.cipher.encrypt(secret ?? randomBytes(32), `webhook/${id}`);
  }
}
