/** A credential at a remote signing provider, as a key. The provider checks its PIN and its code. */
import type { z } from 'zod';
import type { RemoteCredential } from '../../backends/keys/csc-credential.js';
import { ProviderError } from '../../backends/keys/csc-error.js';
import type { Csc } from '../../backends/keys/csc.js';
import { invalid, Refusal } from '../../domain/errors.js';
import { unlock } from '../../domain/trust/guards.js';
import type { GuardsRequest, linkRequest } from '../../domain/trust/key-schemas.js';
import { type EnrolledKey, type Pair, wrongState } from '../../domain/trust/key.js';
import type { StoredKey } from '../../prisma/trust/enrolled-keys.js';
import type { CallerAttempt, Context } from '../context.js';
import { openProvider } from '../provider/open.js';
import { base64, factsOf } from './certificates.js';
import { enrolCertified } from './enrol.js';
import { hashPin, isPin } from './pin.js';

type Place = [providerId: string, credentialId: string];

export function assertLeftToProvider({ pin, code }: GuardsRequest = {}): void {
  if (pin === undefined && !code) return;
  throw invalid([{ path: 'guards', message: 'The provider asks for its own PIN and code. Set only "reason".' }]);
}

export async function linkKey(call: CallerAttempt, terms: z.infer<typeof linkRequest>): Promise<StoredKey> {
  assertLeftToProvider(terms.guards);
  const found = await openProvider(call, call.who.organization.id, terms.provider);
  if (!found) throw new Refusal('not_found', `There is no provider "${terms.provider}". Add it first.`);
  const { chain } = await found.csc.credential(terms.credentialId);
  const handle = base64(Buffer.from(JSON.stringify([found.provider.id, terms.credentialId] satisfies Place)));
  return enrolCertified(call, terms, { store: 'csc', handle, ...factsOf(chain) });
}

/** Asks the provider how the credential stands now. The record follows a certificate that it has renewed. */
export async function openCredential(
  context: Context,
  key: EnrolledKey,
  { handle }: Pair,
): Promise<{ csc: Csc; credential: RemoteCredential; providerId: string }> {
  const [providerId, credentialId] = JSON.parse(Buffer.from(handle, 'base64').toString()) as Place;
  const found = await openProvider(context, key.organizationId, providerId);
  if (!found) throw wrongState(`The provider of the key "${key.name}" has been removed. Link the credential anew.`);
  const credential = await found.csc.credential(credentialId);
  const facts = factsOf(credential.chain);
  if (facts.thumbprints[0] !== key.current?.thumbprints[0]) {
    await context.records.enrolledKeys.change(key, (latest) => {
      latest.current &&= { ...latest.current, ...facts };
    });
  }
  return { csc: found.csc, credential, providerId };
}

/** Runs an authorization. A program that goes on sending a wrong PIN must not have the provider lock the credential. */
export async function presentOnce<Result>(
  { records: { enrolledKeys } }: Context,
  key: EnrolledKey,
  pin: string | undefined,
  authorize: () => Promise<Result>,
): Promise<Result> {
  if (pin !== undefined && key.refusedPinHash && (await isPin(pin, key.refusedPinHash))) {
    const cure = `If it is right now, first POST /trust/v1/keys/${key.id}/unlock.`;
    throw new Refusal('pin_wrong', `The signing provider has refused this PIN, so it is not sent again. ${cure}`);
  }
  const result = await authorize().catch(async (error: unknown) => {
    if (!(error instanceof ProviderError) || !error.fault.endsWith('_wrong')) throw error;
    const refused = error.fault === 'pin_wrong' && pin !== undefined ? await hashPin(pin) : undefined;
    await enrolledKeys.change(key, (latest) => {
      latest.wrongPins += 1;
      latest.refusedPinHash = refused ?? latest.refusedPinHash;
    });
    throw error;
  });
  if (key.wrongPins > 0) await enrolledKeys.change(key, unlock);
  return result;
}
