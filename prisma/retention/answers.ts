/** The answers that are stored for idempotency keys repeat what a record said, so they go when it does. */
import { isObject } from '../../domain/is-object.js';
import type { Prisma } from '../generated/client.js';

const ID = /[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}/gi;
const OWN_IDS = ['id', 'dossierId', 'guaranteeId', 'guaranteeRequestId', 'identificationId'];

/** The ids in its address, and those by which an answer names itself. One that it merely cites does not count. */
export function idsOfAnswer(address: string, stored: string): string[] {
  const { answer } = JSON.parse(stored) as { answer: unknown };
  const own = [answer].flat().flatMap((item: unknown) => (isObject(item) ? OWN_IDS.map((name) => item[name]) : []));
  return [...new Set([address, ...own].join(' ').toLowerCase().match(ID))];
}

/** The key stays taken: a repeat must not run again, and make the record anew. */
export async function voidAnswers(tx: Prisma.TransactionClient, ids: string[]): Promise<void> {
  await tx.$executeRaw`UPDATE "IdempotencyKey" SET answer = '', fingerprint = '' WHERE about && ${ids}::text[]`;
}
