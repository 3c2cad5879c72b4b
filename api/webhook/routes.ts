import { randomBytes } from 'node:crypto';
import { z } from 'zod';
import { wakeWebhook } from '../../commands/webhook/wake.js';
import { derivedId } from '../../domain/derived-id.js';
import { invalid, notFound, Refusal } from '../../domain/errors.js';
import type { Subject } from '../../domain/lifecycle.js';
import type { Caller } from '../../domain/organization/caller.js';
import { rotationRequest } from '../../domain/organization/schemas.js';
import {
  deliveryAnswer,
  deliveryQuery,
  redeliveryRequest,
  type NewWebhook,
  vaultChange,
  vaultRequest,
  type Webhook,
  type WebhookChange,
  webhookAnswer,
  webhookChange,
  webhookRequest,
} from '../../domain/webhook/schemas.js';
import { showSecret } from '../../domain/webhook/signature.js';
import type { Selection } from '../../prisma/webhook/log.js';
import { type Access, type Call, type Route, route } from '../http/route.js';
import { callerIn } from '../organization/access.js';
import { alsoUnderClients } from '../organization/under-clients.js';

const secretAnswer = webhookAnswer.extend({ secret: z.string().describe('Shown only here.') });

/** Where one kind of webhook is managed. All kinds share the queue, the retries and the log. */
interface Channel<Request, Change> {
  channel: string;
  path: string;
  access: Access<Caller>;
  request: z.ZodType<Request>;
  change: z.ZodType<Change>;
  toNew(this: void, request: Request): Omit<NewWebhook, 'channel'>;
  toChange(this: void, change: Change): WebhookChange;
}

const subjectOf = ({ who, idOf }: Call<Caller>): Subject => ({
  id: idOf('webhookId'),
  organizationId: who.organization.id,
});

async function webhookIn(call: Call<Caller>, channel: string): Promise<Webhook> {
  const webhook = await call.records.webhooks.get(subjectOf(call));
  if (webhook.channel !== channel) throw notFound('webhook');
  return webhook;
}

const wake = (call: Call<Caller>, { url }: Webhook): void => wakeWebhook(call, { ...subjectOf(call), url });

async function withSecret({ records }: Call<Caller>, subject: Subject): Promise<z.infer<typeof secretAnswer>> {
  const endpoint = await records.webhooks.endpointOf(subject);
  if (!endpoint) throw notFound('webhook');
  const [key] = endpoint.keys;
  return {
    ...(await records.webhooks.get(subject)),
    secret: endpoint.channel === 'sign' ? showSecret(key) : key.toString(),
  };
}

export async function assertAllowed({ http }: Call<Caller>, url: string | undefined): Promise<void> {
  if (url === undefined || !(await http.refuses(url))) return;
  const message = 'Is in a private network. Use a public address, or have it listed in COUNTERSIGN_OUTBOUND_ALLOW.';
  throw invalid([{ path: 'url', message }], 'address_not_allowed');
}

async function redeliver(call: Call<Caller>, webhook: Webhook, which: Selection): Promise<number> {
  if (!webhook.enabled) throw new Refusal('wrong_state', 'This webhook is disabled. Set "enabled" to true first.');
  const count = await call.records.webhooks.log.requeue(subjectOf(call), which);
  if (count > 0) wake(call, webhook);
  return count;
}

function routesOf<Request, Change>({
  channel,
  path: ALL,
  access,
  request,
  change,
  toNew,
  toChange,
}: Channel<Request, Change>): Route[] {
  const ONE = `${ALL}/{webhookId}`;
  const webhookOf = (call: Call<Caller>): Promise<Webhook> => webhookIn(call, channel);
  return [
    route({
      method: 'post',
      path: ALL,
      operationId: 'createWebhook',
      summary: 'Create a webhook',
      description: 'Whatever passes its filter is posted to `url`, signed with `secret`.',
      access,
      body: request,
      status: 201,
      answer: secretAnswer,
      async handle(call) {
        const terms = toNew(call.body);
        await assertAllowed(call, terms.url);
        const subject = { id: derivedId(call.seed, 'webhook'), organizationId: call.who.organization.id };
        await call.records.webhooks.create(subject, { ...terms, channel });
        return withSecret(call, subject);
      },
    }),
    route({
      method: 'get',
      path: ALL,
      operationId: 'listWebhooks',
      summary: 'List the webhooks, without their secrets',
      access,
      answer: z.array(webhookAnswer),
      handle: ({ records, who }) => records.webhooks.list(who.organization.id, channel),
    }),
    route({
      method: 'get',
      path: ONE,
      operationId: 'getWebhook',
      summary: 'Read a webhook',
      access,
      answer: webhookAnswer,
      handle: webhookOf,
    }),
    route({
      method: 'patch',
      path: ONE,
      operationId: 'changeWebhook',
      summary: "Change a webhook's address or events, or turn it off or on",
      access,
      body: change,
      answer: webhookAnswer,
      async handle(call) {
        await webhookOf(call);
        const changes = toChange(call.body);
        await assertAllowed(call, changes.url);
        await call.records.webhooks.change(subjectOf(call), changes);
        const changed = await webhookOf(call);
        wake(call, changed);
        return changed;
      },
    }),
    route({
      method: 'delete',
      path: ONE,
      operationId: 'deleteWebhook',
      summary: 'Delete a webhook, with its log and whatever it has yet to deliver',
      access,
      answer: webhookAnswer,
      async handle(call) {
        const webhook = await webhookOf(call);
        await call.records.webhooks.delete(subjectOf(call));
        wake(call, webhook);
        return { ...webhook, enabled: false };
      },
    }),
    route({
      method: 'get',
      path: `${ONE}/deliveries`,
      operationId: 'listDeliveries',
      summary: "List a webhook's deliveries with their attempts, newest first",
      access,
      query: deliveryQuery,
      answer: z.object({ deliveries: z.array(deliveryAnswer), nextCursor: z.string().nullable() }),
      async handle(call) {
        await webhookOf(call);
        const { limit } = call.query;
        const found = await call.records.webhooks.log.list(subjectOf(call), { ...call.query, limit: limit + 1 });
        const deliveries = found.slice(0, limit);
        return { deliveries, nextCursor: (found.length > limit && deliveries.at(-1)?.id) || null };
      },
    }),
    route({
      method: 'get',
      path: `${ONE}/deliveries/{deliveryId}`,
      operationId: 'getDelivery',
      summary: 'Read a delivery',
      access,
      answer: deliveryAnswer,
      handle: (call) =>
        webhookOf(call).then(() => call.records.webhooks.log.get(subjectOf(call), call.idOf('deliveryId'))),
    }),
    route({
      method: 'post',
      path: `${ONE}/deliveries/{deliveryId}/redeliver`,
      operationId: 'redeliver',
      summary: 'Send a delivery again, with the same id and body',
      access,
      status: 202,
      answer: deliveryAnswer,
      async handle(call) {
        const id = call.idOf('deliveryId');
        await redeliver(call, await webhookOf(call), { id });
        return call.records.webhooks.log.get(subjectOf(call), id);
      },
    }),
    route({
      method: 'post',
      path: `${ONE}/redeliver`,
      operationId: 'redeliverMissing',
      summary: 'Send now every delivery that has failed or waits for a retry',
      access,
      body: redeliveryRequest,
      status: 202,
      answer: z.object({ count: z.int() }),
      handle: async (call) => ({
        count: await redeliver(call, await webhookOf(call), { missingSince: new Date(call.body.since ?? 0) }),
      }),
    }),
  ];
}

export const webhookRoutes: Route[] = alsoUnderClients([
  ...routesOf({
    channel: 'sign',
    path: '/sign/v1/webhooks',
    access: callerIn('webhooks'),
    request: webhookRequest,
    change: webhookChange,
    toNew: (request) => request,
    toChange: (change) => change,
  }),
  route({
    method: 'post',
    path: '/sign/v1/webhooks/{webhookId}/rotate',
    operationId: 'rotateWebhookSecret',
    summary: 'Give a webhook a new secret',
    description: 'For `graceSeconds`, each request carries a signature with the old secret too.',
    access: callerIn('webhooks'),
    body: rotationRequest,
    answer: secretAnswer,
    async handle(call) {
      await webhookIn(call, 'sign');
      const oldExpiresAt = new Date(Date.now() + call.body.graceSeconds * 1000);
      await call.records.webhooks.rotate(subjectOf(call), call.seed, oldExpiresAt);
      return withSecret(call, subjectOf(call));
    },
  }),
]);

export function registerWebhookRoutes(role: string, access: Access<Caller>): Route[] {
  const routes = routesOf({
    channel: role,
    path: `/${role}/v0/webhooks`,
    access,
    request: vaultRequest,
    change: vaultChange,
    toNew: ({ types = ['*'], secret = randomBytes(32).toString('hex'), ...rest }) => ({
      ...rest,
      events: types,
      secret,
    }),
    toChange: ({ types, ...rest }) => ({ ...rest, events: types }),
  });
  return routes.map((each) => ({
    ...each,
    operationId: role + each.operationId.replace(/^./, (first) => first.toUpperCase()),
  }));
}
