import { z } from 'zod';
import { notFound, Refusal } from '../../domain/errors.js';
import { notificationAnswer, notificationTypes, presentNotice } from '../../domain/guarantee/notifications.js';
import { rejectRequest } from '../../domain/guarantee/requests.js';
import type { Role } from '../../domain/guarantee/state.js';
import { id } from '../../domain/schemas.js';
import type { Settled } from '../../prisma/guarantee/notifications.js';
import { type Call, type Route, route } from '../http/route.js';
import { type Member, memberIn } from './sides.js';

const settledAnswer = z.object({ notificationId: id, status: z.string(), reason: z.string().nullable() });

async function settle({ records, who, idOf }: Call<Member>, wanted: Settled): Promise<z.infer<typeof settledAnswer>> {
  const notificationId = idOf('notificationId');
  const settled = await records.notifications.settle(who, notificationId, wanted);
  if (!settled) throw notFound('notification');
  if (settled.status !== wanted.status)
    throw new Refusal('wrong_state', `This notification was ${settled.status} already.`);
  return { notificationId, ...settled };
}

export function notificationRoutes(role: Role): Route[] {
  const access = memberIn(role, 'notification');
  const one = `/${role}/v0/notifications/{notificationId}`;
  const settling = { method: 'post', access, answer: settledAnswer } as const;
  return [
    route({
      method: 'get',
      path: `/${role}/v0/notifications/new`,
      operationId: `${role}ListNotifications`,
      summary: 'List the notifications that are not yet acknowledged, oldest first',
      access,
      query: z.object({
        type: z.enum(notificationTypes).optional(),
        limit: z.coerce.number().int().min(1).max(1000).default(5),
      }),
      answer: z.object({ notifications: z.array(notificationAnswer as z.ZodType<object>) }),
      async handle({ records, who, query, publicUrl }) {
        const found = await records.notifications.unsettled(who, query.type, query.limit);
        return {
          notifications: found.map(({ id: notificationId, notice }) =>
            presentNotice(notificationId, notice, publicUrl),
          ),
        };
      },
    }),
    route({
      ...settling,
      path: `${one}/acknowledge`,
      operationId: `${role}AcknowledgeNotification`,
      summary: 'Take a notification out of the inbox, as received',
      handle: (call) => settle(call, { status: 'acknowledged', reason: null }),
    }),
    route({
      ...settling,
      path: `${one}/reject`,
      operationId: `${role}RejectNotification`,
      summary: 'Take a notification out of the inbox, with a reason',
      body: rejectRequest,
      handle: (call) => settle(call, { status: 'rejected', reason: call.body.reason }),
    }),
  ];
}
