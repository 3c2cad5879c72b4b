import { setBack } from '../../lifecycle.js';
import { limits } from '../../limits.js';
import { plusSeconds, secondsBetween } from '../../time.js';
import type { Change } from '../change.js';
import type { CommandOf } from '../commands.js';
import { type Message, sameAddress } from '../state.js';
import { awaitedInvites } from '../turn.js';

/** How long an address may be refused "for now", as RFC 5321 advises. Our own server's outage has no such bound. */
const GIVE_UP_SECONDS = 5 * 86_400;

const NAMES = { email: 'mail', sms: 'sms' };

export function delivered(change: Change, { deliveries }: CommandOf<'delivered'>): void {
  const { dossier, now } = change;
  for (const delivery of deliveries) {
    const message = dossier.outbox.find(({ id }) => id === delivery.id);
    if (!message) continue;
    if (delivery.outcome === 'sent') {
      settle(change, message);
      sent(change, message);
      continue;
    }
    const code = `${NAMES[message.channel]}_${delivery.outcome === 'failed' ? 'unavailable' : 'deferred'}`;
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
  dossier.bounces = dossier.bounces.filter(({ address }) => !sameAddress(address, message.to.address));
}

function sent({ dossier, now }: Change, { topic }: Message): void {
  if (topic.kind !== 'invite' && topic.kind !== 'reminder') return;
  const invite = dossier.invites.find(({ id }) => id === topic.inviteId);
  if (!invite) return;
  invite.sentAt ??= now;
  // Counted from the message that left, so that none pile up while the server is away.
  if (dossier.reminderIn !== null && !dossier.silenced.includes('reminder') && invite.reminders < limits.reminders) {
    invite.remindAt = plusSeconds(now, dossier.reminderIn);
  }
}

function bounced(change: Change, { channel, to, topic }: Message, detail: string): void {
  const { dossier, now } = change;
  dossier.bounces.push({ code: `${NAMES[channel]}_rejected`, detail, since: now, address: to.address });
  const invitee = dossier.invitees.find(({ id }) => id === to.inviteeId);
  if (!invitee || !['invite', 'reminder', 'code'].includes(topic.kind)) return;
  change.recordFor(invitee, 'invitee.undeliverable', { address: to.address, detail });
  change.tellOwners({ kind: 'undeliverable', invitee: invitee.name, address: to.address });
}

/** A message that was held up must not ask for a signature that is no longer wanted, or bring a dead code. */
export function dropOutdatedMessages({ dossier, now }: Change): void {
  const awaited = new Set(awaitedInvites(dossier).map(({ id }) => id));
  dossier.outbox = dossier.outbox.filter(({ topic }) => {
    if (topic.kind === 'code')
      return dossier.invitees.some(({ code }) => code?.id === topic.codeId && now < code.expiresAt);
    return (topic.kind !== 'invite' && topic.kind !== 'reminder') || awaited.has(topic.inviteId);
  });
}
