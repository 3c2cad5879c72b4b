import { type Problem, type Setback, setBack } from './lifecycle.js';
import { type Instant, secondsBetween } from './time.js';

/** `deferred`: the address is refused for now. `failed`: the server is away or turns us away. */
export type Delivery = { id: string } & (
  { outcome: 'sent' } | { outcome: 'rejected' | 'deferred' | 'failed'; detail: string }
);

interface Outgoing {
  id: string;
  channel: 'email' | 'sms';
  setback: Setback | null;
}

/** How long an address may be refused "for now", as RFC 5321 advises. Our own server's outage has no such bound. */
const GIVE_UP_SECONDS = 5 * 86_400;

/** Takes a message that was sent, or never will be, out of its outbox and gives it. Any other is held back. */
export function settleDelivery<Message extends Outgoing>(
  holder: { outbox: Message[] },
  delivery: Delivery,
  now: Instant,
): { message: Message; bounce: Problem | null } | null {
  const message = holder.outbox.find(({ id }) => id === delivery.id);
  if (!message) return null;
  const medium = message.channel === 'email' ? 'mail' : 'sms';
  if (delivery.outcome === 'failed' || delivery.outcome === 'deferred') {
    const code = `${medium}_${delivery.outcome === 'failed' ? 'unavailable' : 'deferred'}`;
    message.setback = setBack(
      message.setback?.code === code ? message.setback : null,
      { code, detail: delivery.detail },
      now,
    );
    if (delivery.outcome === 'failed' || secondsBetween(message.setback.since, now) < GIVE_UP_SECONDS) return null;
  }
  holder.outbox = holder.outbox.filter((other) => other !== message);
  return {
    message,
    bounce: delivery.outcome === 'sent' ? null : { code: `${medium}_rejected`, detail: delivery.detail, since: now },
  };
}
