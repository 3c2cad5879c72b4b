/** Finding and changing an organization's keys. */
import { storeOf } from '../../backends/keys/enrolled-seal.js';
import { Refusal } from '../../domain/errors.js';
import { allows } from '../../domain/organization/scopes.js';
import { id } from '../../domain/schemas.js';
import type { EnrolledKey, Pair } from '../../domain/trust/key.js';
import type { StoredKey } from '../../prisma/trust/enrolled-keys.js';
import { assertUsable } from '../../trust/index.js';
import type { CallerAttempt, Context } from '../context.js';

/** By its id or its name. */
export async function keyNamed({ records, who }: CallerAttempt, reference: string): Promise<StoredKey> {
  const organizationId = who.organization.id;
  const { data: keyId } = id.safeParse(reference);
  const key = await (keyId === undefined
    ? records.enrolledKeys.named(organizationId, reference)
    : records.enrolledKeys.find({ id: keyId, organizationId }));
  if (key) return key;
  throw new Refusal('not_found', `There is no key "${reference}". GET /trust/v1/keys lists them.`);
}

export async function assertFitToSign({ keys }: Context, chain: readonly Uint8Array[]): Promise<void> {
  assertUsable(chain, new Date());
  await keys.assertNotRevoked(chain);
}

export function assertMaySetSeal({ who }: CallerAttempt): void {
  if (allows(who.scopes, 'seal:write')) return;
  throw new Refusal('forbidden', "This changes the organization's seal. Use a key with the scope seal:write too.");
}

/** Never fails. Says whether the pair is gone. A provider's credential stays with the provider. */
export async function destroyPair({ keyStores, log }: Context, pair: Pair): Promise<boolean> {
  try {
    if (pair.store !== 'csc') await storeOf(keyStores, pair).destroy(Buffer.from(pair.handle, 'base64'));
    return true;
  } catch (error) {
    log.warn({ err: error }, 'A key pair could not be destroyed');
    return false;
  }
}

/** A pair is destroyed only once the record has let go of it. One that could not be is tried at the next change. */
export async function changeKey(
  context: Context,
  subject: EnrolledKey,
  apply: (key: EnrolledKey) => void,
): Promise<StoredKey> {
  const { enrolledKeys } = context.records;
  const changed = await enrolledKeys.change(subject, apply);
  const gone = new Set<string>();
  for (const pair of changed.discarded) if (await destroyPair(context, pair)) gone.add(pair.handle);
  if (gone.size === 0) return changed;
  return enrolledKeys.change(subject, (key) => {
    key.discarded = key.discarded.filter(({ handle }) => !gone.has(handle));
  });
}
