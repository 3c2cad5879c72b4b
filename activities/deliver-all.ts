import { log } from '@temporalio/activity';
import type { SendResult } from '../backends/send-result.js';
import type { Delivery } from '../domain/outbox.js';
import type { Records } from '../prisma/records.js';

interface Addressed {
  id: string;
  channel: 'email' | 'sms';
  to: { address: string };
}

/** Sends those of an outbox that are named and have not left yet. After an outage the rest are not tried. */
export async function deliverAll<Message extends Addressed>(
  { sentMessages }: Records,
  outbox: Message[],
  ids: string[],
  send: (message: Message) => Promise<SendResult>,
): Promise<Delivery[]> {
  const sent = await sentMessages.among(ids);
  async function attempt(message: Message): Promise<SendResult> {
    const result = await send(message);
    if (result.outcome === 'sent') await sentMessages.add(message.id);
    else log.warn('A message was not sent', { messageId: message.id, ...result });
    return result;
  }

  const deliveries: Delivery[] = [];
  let outage: SendResult | undefined;
  for (const message of outbox.filter(({ id }) => ids.includes(id))) {
    const result: SendResult = sent.has(message.id) ? { outcome: 'sent' } : (outage ?? (await attempt(message)));
    if (result.outcome === 'failed') outage = result;
    deliveries.push(deliveryOf(message, result));
  }
  return deliveries;
}

function deliveryOf({ id, channel, to }: Addressed, result: SendResult): Delivery {
  if (result.outcome === 'sent') return { id, outcome: 'sent' };
  const server = channel === 'email' ? 'The mail server' : 'The SMS gateway';
  const detail = {
    rejected: `${server} refused ${to.address} (${result.reason}). Correct it.`,
    deferred: `The message to ${to.address} is held back for now (${result.reason}).`,
    failed: `${server} cannot be used (${result.reason}). Messages go out once it is back.`,
  }[result.outcome];
  return { id, outcome: result.outcome, detail };
}
