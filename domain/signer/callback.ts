/** A provider signs its verdict as we sign our request: Standard Webhooks, under the same secret. */
import { timingSafeEqual } from 'node:crypto';
import { Refusal } from '../errors.js';
import { sha256 } from '../sha256.js';
import { signatureHeaders } from '../webhook/signature.js';
import { identificationLimits } from './limits.js';

const { callbackToleranceSeconds } = identificationLimits;

export const callbackPathOf = (organizationId: string): string => `/identification-callbacks/${organizationId}`;

const isSame = (a: string, b: string): boolean => timingSafeEqual(Buffer.from(sha256(a)), Buffer.from(sha256(b)));

export function assertSigned(
  key: Buffer | undefined,
  { id, timestamp, signature }: Record<'id' | 'timestamp' | 'signature', string>,
  body: string,
  now: Date,
): void {
  const sentAt = new Date(Number(timestamp) * 1000);
  const expected = key && id && signatureHeaders([key], id, sentAt, body)['webhook-signature'];
  if (!expected || !/^\d{1,12}$/.test(timestamp) || !signature.split(' ').some((given) => isSame(given, expected))) {
    const how = "Sign it as Standard Webhooks, with the provider's secret: webhook-id, -timestamp and -signature.";
    throw new Refusal('unauthorized', `The signature is missing or wrong. ${how}`);
  }
  if (Math.abs(now.getTime() - sentAt.getTime()) > callbackToleranceSeconds * 1000) {
    const message = `Its webhook-timestamp is more than ${callbackToleranceSeconds} seconds off. Sign it again, and check your clock.`;
    throw new Refusal('unauthorized', message);
  }
}
