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

/** The guarantee register's form: the body as JSON or as a form, under the Base64 of its HMAC-SHA256 in hexadecimal. */
export function vaultRequestOf(
  key: Buffer,
  contentType: string,
  json: string,
): { headers: Record<string, string>; body: string } {
  const body =
    contentType === 'application/json' ? json : String(new URLSearchParams(JSON.parse(json) as Record<string, string>));
  const signature = Buffer.from(createHmac('sha256', key).update(body).digest('hex')).toString('base64');
  return { headers: { 'content-type': contentType, 'x-vault-signature': signature }, body };
}
