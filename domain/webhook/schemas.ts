import { z } from 'zod';
import { notificationTypes } from '../guarantee/notifications.js';
import { id, instant, line, moment, webUrl } from '../schemas.js';
import { eventPatterns, faultOfPattern } from './event-types.js';

const url = webUrl.refine((text) => {
  const parsed = URL.parse(text);
  return !parsed?.username && !parsed?.password;
}, 'Must have no user or password. Check the signature instead.');

const events = z
  .array(z.enum(eventPatterns, { error: ({ input }) => faultOfPattern(String(input)) }))
  .min(1, 'Needs at least one event type. "*" is all of them.')
  .overwrite((patterns) => [...new Set(patterns)]);

export const webhookRequest = z.object({ url, events: events.default(['*']) }).meta({ id: 'WebhookRequest' });

export const webhookChange = z.object({
  url: url.optional(),
  events: events.optional(),
  enabled: z.boolean().optional().describe('No event is queued for a disabled webhook.'),
});

/** For a party's notifications about guarantees. */
export const vaultChange = z
  .object({
    url,
    types: z
      .array(z.enum(notificationTypes))
      .min(1, 'Needs at least one type.')
      .describe('By default, all. Answered as `events`.'),
    contentType: z.enum(['application/json', 'application/x-www-form-urlencoded']),
    secret: line(200).min(16, 'Must be at least 16 characters.').describe('By default, one is made.'),
    enabled: z.boolean(),
  })
  .partial();

export const vaultRequest = vaultChange.required({ url: true }).meta({ id: 'VaultWebhookRequest' });

export const webhookAnswer = z
  .object({
    id,
    channel: z.string().describe('`sign` for the events of dossiers, or the role whose notifications it gets.'),
    url: z.string(),
    contentType: z.string(),
    events: z.array(z.string()),
    enabled: z.boolean(),
    problems: z.array(z.object({ code: z.string(), detail: z.string(), since: instant })),
    oldSecretExpiresAt: instant.nullable(),
    workflowId: z.string(),
    createdAt: instant,
  })
  .meta({ id: 'Webhook' });

const attemptAnswer = z.object({
  at: instant,
  durationMs: z.int(),
  status: z.int().nullable().describe('Null when there was no answer.'),
  error: z.string().nullable().describe('Null when it succeeded.'),
  response: z.string().nullable().describe("The start of the answer's body."),
});

const state = z.enum(['pending', 'delivered', 'failed']);

export const deliveryAnswer = z
  .object({
    id: id.describe('Sent as `webhook-id`.'),
    type: z.string(),
    state,
    body: z.record(z.string(), z.unknown()),
    attempts: z.array(attemptAnswer),
    nextAttemptAt: instant.nullable(),
    createdAt: instant,
  })
  .meta({ id: 'Delivery' });

export const deliveryQuery = z.object({
  state: state.optional(),
  type: line().optional(),
  dossierId: id.optional(),
  guaranteeId: id.optional(),
  limit: z.coerce.number().int().min(1).max(100).default(25),
  cursor: id.optional(),
});

export const redeliveryRequest = z.object({
  since: moment.optional().describe('Only those whose event was at or after this.'),
});

export type Webhook = z.infer<typeof webhookAnswer>;
export type NewWebhook = Pick<Webhook, 'channel' | 'url' | 'events'> & {
  contentType?: string;
  secret?: string;
  enabled?: boolean;
};
export type WebhookChange = Partial<Omit<NewWebhook, 'channel'>>;
export type Attempt = z.infer<typeof attemptAnswer>;
export type Delivery = z.infer<typeof deliveryAnswer>;
export type DeliveryQuery = z.infer<typeof deliveryQuery>;
