/** Deliveries as the worker sees them. The queue knows nothing of what a body says or how it is signed. */
import { derivedId } from '../../domain/derived-id.js';
import type { Problem, Subject } from '../../domain/lifecycle.js';
import { type Instant, later } from '../../domain/time.js';
import type { Backlog } from '../../domain/webhook/backlog.js';
import { matches } from '../../domain/webhook/event-types.js';
import { webhookLimits } from '../../domain/webhook/limits.js';
import type { Outcome } from '../../domain/webhook/outcome.js';
import type { Attempt, Webhook } from '../../domain/webhook/schemas.js';
import { type Database, fromJson, toJson } from '../database.js';
import { Prisma } from '../generated/client.js';

export type Addressee = Subject & Pick<Webhook, 'url'>;

export interface Due {
  id: string;
  subjectId: string;
  body: string;
}

const DUE = { id: true, subjectId: true, body: true } as const;

/** A piece of news for the webhooks that one organization has on one channel. */
export interface Announcement {
  /** Unique to it. */
  key: string;
  organizationId: string;
  channel: string;
  type: string;
  at: Instant;
  body(this: void): string;
}

/** Gives the webhooks that now have something to deliver. */
export async function queueDeliveries(
  tx: Prisma.TransactionClient,
  subjectId: string,
  news: Announcement[],
): Promise<Addressee[]> {
  if (news.length === 0) return [];
  // The lock keeps a webhook from being deleted under the insert, which would fail the whole commit.
  const webhooks = await tx.$queryRaw<(Addressee & { events: string[]; channel: string })[]>`
    SELECT id, "organizationId", url, events, channel FROM "Webhook"
    WHERE "organizationId" = ANY(${news.map(({ organizationId }) => organizationId)}::uuid[]) AND enabled FOR KEY SHARE`;
  const data = news.flatMap(({ key, organizationId, channel, type, at, body }) => {
    const hearing = webhooks.filter(
      (hook) => hook.organizationId === organizationId && hook.channel === channel && matches(hook.events, type),
    );
    if (hearing.length === 0) return [];
    const common = { subjectId, type, createdAt: at, body: body() };
    return hearing.map(({ id }) => ({ ...common, webhookId: id, id: derivedId(id, key) }));
  });
  if (data.length > 0) await tx.delivery.createMany({ data });
  return webhooks.filter(({ id }) => data.some(({ webhookId }) => webhookId === id));
}

export class DeliveryQueue {
  constructor(private readonly db: Database) {}

  /** Null once the webhook is deleted. */
  async backlogOf({ id, organizationId }: Subject, now: Instant): Promise<Backlog | null> {
    const [row] = await this.db.prisma.$queryRaw<
      {
        url: string;
        enabled: boolean;
        problem: Problem | null;
        pause: Date | null;
        retry: Date | null;
        first: boolean;
      }[]
    >`SELECT url, enabled, problem, "pausedUntil" AS pause,
        (SELECT min("nextAttemptAt") FROM "Delivery" WHERE "webhookId" = ${id}::uuid) AS retry,
        EXISTS (SELECT FROM "Delivery" WHERE "webhookId" = ${id}::uuid AND tries = 0) AS first
      FROM "Webhook" WHERE id = ${id}::uuid AND "organizationId" = ${organizationId}::uuid`;
    if (!row) return null;
    const { url, enabled, problem, pause, retry, first } = row;
    const soonest = first ? now : retry?.toISOString();
    const dueAt = soonest === undefined ? null : later(soonest, pause?.toISOString() ?? soonest);
    return { id, organizationId, host: new URL(url).host, enabled, problem, dueAt };
  }

  /** The oldest of each of at most `count` subjects that are not `busy`. */
  async firstAttempts(webhookId: string, busy: string[], count: number): Promise<Due[]> {
    const rows = await this.db.prisma.delivery.findMany({
      where: { webhookId, tries: 0, subjectId: { notIn: busy } },
      orderBy: { position: 'asc' },
      take: count * 4,
      select: DUE,
    });
    const isOldest = (row: Due): boolean => rows.find(({ subjectId }) => subjectId === row.subjectId) === row;
    return rows.filter(isOldest).slice(0, count);
  }

  retries(webhookId: string, busy: string[], count: number, now: Instant): Promise<Due[]> {
    return this.db.prisma.delivery.findMany({
      where: { webhookId, nextAttemptAt: { lte: now }, id: { notIn: busy } },
      orderBy: { nextAttemptAt: 'asc' },
      take: count,
      select: DUE,
    });
  }

  /** `url` is where the attempt went: what that receiver said does not bind the one that has replaced it. */
  record(id: string, url: string, attempt: Attempt, judge: (tries: number) => Outcome): Promise<void> {
    return this.db.prisma.$transaction(async (tx) => {
      const [row] = await tx.$queryRaw<
        { webhookId: string; tries: number; attempts: Prisma.JsonValue; problem: Problem | null }[]
      >`SELECT "webhookId", tries, attempts, problem FROM "Delivery" d JOIN "Webhook" w ON w.id = "webhookId"
        WHERE d.id = ${id}::uuid FOR NO KEY UPDATE OF d`;
      if (!row) return;
      const tries = row.tries + 1;
      const { state, nextAttemptAt, failure, pauseUntil, disables } = judge(tries);
      const attempts = [...fromJson<Attempt[]>(row.attempts), attempt].slice(-webhookLimits.loggedAttempts);
      await tx.delivery.updateMany({
        where: { id },
        data: { state, nextAttemptAt, tries, attempts: toJson(attempts) },
      });

      if (!failure && !row.problem) return;
      await tx.webhook.updateMany({
        where: { id: row.webhookId, url, enabled: true },
        data: {
          problem: failure ? { ...failure, since: row.problem?.since ?? attempt.at } : Prisma.DbNull,
          pausedUntil: pauseUntil ?? undefined,
          enabled: !disables,
        },
      });
    });
  }

  /** Across organizations: every webhook with something left to deliver, or that had by `dueBy`. */
  unfinished(dueBy?: Date): Promise<Addressee[]> {
    const by = dueBy?.toISOString() ?? 'infinity';
    return this.db.prisma.$queryRaw<Addressee[]>`
      SELECT id, "organizationId", url FROM "Webhook" w
      WHERE enabled AND ("pausedUntil" IS NULL OR "pausedUntil" <= ${by}::text::timestamptz) AND LEAST(
        (SELECT "createdAt" FROM "Delivery" WHERE "webhookId" = w.id AND tries = 0 ORDER BY position LIMIT 1),
        (SELECT min("nextAttemptAt") FROM "Delivery" WHERE "webhookId" = w.id)
      ) <= ${by}::text::timestamptz`;
  }
}
