import { setBack } from '../../lifecycle.js';
import { limits } from '../../limits.js';
import { plusSeconds, secondsBetween } from '../../time.js';
import type { Change } from '../change.js';
import type { CommandOf } from '../commands.js';
import { type Message, sameAddress } from '../state.js';
import { awaitedInvites, invitesOf } from '../turn.js';

/** How long an address may be refused "for now", as RFC 5321 advises. Our own server's outage has no such bound. */
const GIVE_UP_SECONDS = 5 * 86_400;

export function mailed(change: Change, { deliveries }: CommandOf<'mailed'>): void {
  const { dossier, now } = change;
  for (const delivery of deliveries) {
    const message = dossier.outbox.find(({ id }) => id === delivery.id);
    if (!message) continue;
    if (delivery.outcome === 'sent') {
      settle(change, message);
      sent(change, message);
      continue;
    }
    const code = delivery.outcome === 'failed' ? 'mail_unavailable' : 'mail_deferred';
    const previous = message.setback?.code === code ? message.setback : null;
    message.setback = setBack(previous, { code, detail: delivery.detail }, now);
    const hopeless = delivery.outcome === 'deferred' && secondsBetween(message.setback.since, now) >= GIVE_UP_SECONDS;
    if (delivery.outcome === 'rejected' || hopeless) {
      settle(change, message);
      bounced(change, message, delivery.detail);
    }
  }
}

function settle({ dossier }: Change, message: Message): void {
  dossier.outbox = dossier.outbox.filter((other) => other !== message);
  dossier.bounces = dossier.bounces.filter(({ email }) => !sameAddress(email, message.to.email));
}

function sent({ dossier, now }: Change, { topic }: Message): void {
  if (topic.kind !== 'invite' && topic.kind !== 'reminder') return;
  const invite = dossier.invites.find(({ id }) => id === topic.inviteId);
  if (!invite) return;
  invite.emailSentAt ??= now;
  // One series of reminders for each invitee, counted from the last message that left.
  for (const other of invitesOf(dossier, invite.inviteeId)) other.remindAt = null;
  if (dossier.reminderIn !== null && invite.reminders < limits.reminders) {
    invite.remindAt = plusSeconds(now, dossier.reminderIn);
  }
}

function bounced(change: Change, { to, topic }: Message, detail: string): void {
  const { dossier, now } = change;
  dossier.bounces.push({ code: 'mail_rejected', detail, since: now, email: to.email });
  const invitee = dossier.invitees.find(({ id }) => id === to.inviteeId);
  if (!invitee || (topic.kind !== 'invite' && topic.kind !== 'reminder')) return;
  change.recordFor(invitee, 'invitee.undeliverable', { inviteId: topic.inviteId, detail });
  change.tellOwners({ kind: 'undeliverable', invitee: invitee.name, address: to.email });
}

/** Mail that was held up must not ask for a signature that is no longer wanted. */
export function dropOutdatedMail({ dossier }: Change): void {
  const awaited = new Set(awaitedInvites(dossier).map(({ id }) => id));
  dossier.outbox = dossier.outbox.filter(
    ({ topic }) => (topic.kind !== 'invite' && topic.kind !== 'reminder') || awaited.has(topic.inviteId),
  );
}
