import type { Problem } from '../../lifecycle.js';
import { limits } from '../../limits.js';
import { settleDelivery } from '../../outbox.js';
import { plusSeconds } from '../../time.js';
import type { Change } from '../change.js';
import type { CommandOf } from '../commands.js';
import { type Message, sameAddress } from '../state.js';
import { awaitedInvites } from '../turn.js';

export function delivered(change: Change, { deliveries }: CommandOf<'delivered'>): void {
  const { dossier, now } = change;
  for (const delivery of deliveries) {
    const settled = settleDelivery(dossier, delivery, now);
    if (!settled) continue;
    const { message, bounce } = settled;
    dossier.bounces = dossier.bounces.filter(({ address }) => !sameAddress(address, message.to.address));
    if (bounce) bounced(change, message, bounce);
    else sent(change, message);
  }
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

function bounced(change: Change, { to, topic }: Message, bounce: Problem): void {
  const { dossier } = change;
  dossier.bounces.push({ ...bounce, address: to.address });
  const invitee = dossier.invitees.find(({ id }) => id === to.inviteeId);
  if (!invitee || !['invite', 'reminder', 'code'].includes(topic.kind)) return;
  change.recordFor(invitee, 'invitee.undeliverable', { address: to.address, detail: bounce.detail });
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
