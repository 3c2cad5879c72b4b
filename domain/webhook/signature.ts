/** Standard Webhooks, version 1: HMAC-SHA256 over the id, the time and the body. */
import { createHmac } from 'node:crypto';

export const showSecret = (key: Buffer): string => `whsec_${key.toString('base64')}`;

/** One signature for each key, under the standard's names and under Svix's. */
export function signatureHeaders(keys: Buffer[], id: string, sentAt: Date, body: string): Record<string, string> {
  const timestamp = String(Math.floor(sentAt.getTime() / 1000));
  const sign = (key: Buffer): string => createHmac('sha256', key).update(`${id}.${timestamp}.${body}`).digest('base64');
  const values = Object.entries({ id, timestamp, signature: keys.map((key) => `v1,${sign(key)}`).join(' ') });
  return Object.fromEntries(
    ['webhook', 'svix'].flatMap((prefix) => values.map(([name, value]) => [`${prefix}-${name}`, value])),
  );
}
