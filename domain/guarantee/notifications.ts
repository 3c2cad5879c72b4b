/** Notifications are made from events, one for each party that an event names. */
import { z } from 'zod';
import type { Json, NewEvent } from '../lifecycle.js';
import { id, instant } from '../schemas.js';
import type { Instant } from '../time.js';
import { audienceIn } from './audience.js';
import type { Role } from './state.js';

const TYPES = {
  request: 'GUARANTEE_REQUEST',
  guarantee: 'GUARANTEE',
  amendment: 'AMENDMENT',
  release: 'RELEASE',
  claim: 'CLAIM',
  close: 'CLOSE',
  connection: 'CONNECTION',
} as const;

export const notificationTypes = Object.values(TYPES);

export interface Notice {
  organizationId: string;
  role: Role;
  type: string;
  event: string;
  /** The ids of what it is about, and a warning's figures. The rest is read from `path`. */
  data: Record<string, Json>;
  path: string;
  createdAt: Instant;
}

export const COLLECTIONS = { amendment: 'amendments', release: 'releases', claim: 'claims', close: 'close' } as const;

function subjectOf(
  about: keyof typeof TYPES,
  subjectId: string,
  requestId: Json,
): { ids: Notice['data']; path: string } {
  if (about === 'connection') return { ids: { connectionId: subjectId }, path: `connections/${subjectId}` };
  if (about === 'request') return { ids: { guaranteeRequestId: subjectId }, path: `guarantee-requests/${subjectId}` };
  if (about === 'guarantee') return { ids: { guaranteeId: subjectId }, path: `guarantees/${subjectId}` };
  return {
    ids: { guaranteeId: subjectId, [`${about}RequestId`]: requestId },
    path: `guarantees/${subjectId}/${COLLECTIONS[about]}/${requestId as string}`,
  };
}

export function noticesOf(subjectId: string, events: NewEvent[]): Notice[] {
  return events.flatMap((happened) => {
    const { type: event, at } = happened;
    const { requestId = null, daysLeft, deadline } = happened.data;
    const about = event.split('.')[0] as keyof typeof TYPES;
    const { ids, path } = subjectOf(about, subjectId, requestId);
    const data = { ...ids, ...(daysLeft !== undefined && { daysLeft }), ...(deadline && { deadline }) };
    return (Object.entries(audienceIn(happened)) as [Role, string][]).map(([role, organizationId]) => ({
      organizationId,
      role,
      type: TYPES[about],
      event,
      data,
      path: `/${role}/v0/${path}`,
      createdAt: at,
    }));
  });
}

export const notificationAnswer = z
  .object({
    notificationId: id,
    type: z.enum(notificationTypes),
    event: z.string().describe('What happened, such as `claim.requested`.'),
    role: z.string(),
    url: z.string().describe('Where to read it.'),
    createdAt: instant,
    ...z
      .object({
        connectionId: id,
        guaranteeRequestId: id,
        guaranteeId: id,
        amendmentRequestId: id,
        releaseRequestId: id,
        claimRequestId: id,
        closeRequestId: id,
        daysLeft: z.int(),
        deadline: z.string(),
      })
      .partial().shape,
  })
  .meta({ id: 'Notification' });

export function presentNotice(
  notificationId: string,
  notice: Omit<Notice, 'organizationId'>,
  publicUrl: string,
): Record<string, Json> {
  const { type, event, role, data, path, createdAt } = notice;
  return { notificationId, type, event, role: role.toUpperCase(), ...data, url: publicUrl + path, createdAt };
}
