import { derivedId } from '../../domain/derived-id.js';
import { invalid, Refusal } from '../../domain/errors.js';
import { BUILT_IN_TSA } from '../../domain/pki/timestamp-authority.js';
import { assertLive, wrongState } from '../../domain/trust/key.js';
import { allowedBy, assertSatisfiable, labelOf, type Profile, type ProfileTerms } from '../../domain/trust/profile.js';
import { SEAL } from '../../domain/trust/schemas.js';
import { toPem } from '../../trust/index.js';
import { chainFault } from '../../trust/path/chain-fault.js';
import { leafOf } from '../../trust/x509/certificate.js';
import type { CallerAttempt } from '../context.js';
import { certificatesIn } from './certificates.js';
import { keyNamed } from './keys.js';

const issuersIn = (texts: string[]): Uint8Array[] =>
  certificatesIn(texts.map((text, index) => [`requiredIssuers[${index}]`, text]));

/** A name may pass to another key, so a profile keeps ids. */
async function idOfKey(call: CallerAttempt, reference: string): Promise<string> {
  if (reference === SEAL) return SEAL;
  const key = await keyNamed(call, reference);
  assertLive(key);
  return key.id;
}

export async function assertKnownTsas({ records, who }: CallerAttempt, authorities?: string[]): Promise<void> {
  if (!authorities) return;
  const known = [
    ...(await records.timestampAuthorities.list(who.organization.id)).map(({ name }) => name),
    BUILT_IN_TSA,
  ];
  const index = authorities.findIndex((name) => !known.includes(name));
  if (index < 0) return;
  throw invalid([{ path: `timestampAuthorities[${index}]`, message: `Must be one of: ${known.join(', ')}.` }]);
}

export async function addProfile(
  call: CallerAttempt,
  name: string,
  terms: ProfileTerms,
  as: 'first' | 'next',
): Promise<Profile> {
  const organizationId = call.who.organization.id;
  assertSatisfiable(terms);
  const { key, requiredIssuers, timestampAuthorities } = terms;
  await assertKnownTsas(call, timestampAuthorities);
  const ids = await Promise.all(allowedBy(key).map((reference) => idOfKey(call, reference)));
  const settled = {
    ...terms,
    key: Array.isArray(key) ? ids : ids[0],
    requiredIssuers: requiredIssuers && issuersIn(requiredIssuers).map((der) => toPem(der)),
  };
  return call.records.profiles.add({ id: derivedId(call.seed, 'profile'), organizationId }, name, settled, as);
}

/** By `name`, or by `name/version`. */
export async function profileInForce({ records, who }: CallerAttempt, reference: string): Promise<Profile> {
  const [, name = reference, version] = /^(.+)\/(\d{1,9})$/.exec(reference) ?? [];
  const profile = await records.profiles.named(who.organization.id, name, version ? Number(version) : undefined);
  if (!profile) {
    throw new Refusal('not_found', `There is no profile "${reference}". GET /trust/v1/profiles lists them.`);
  }
  if (!profile.enabled) throw wrongState(`The profile ${labelOf(profile)} is disabled. Enable it, or use another.`);
  return profile;
}

export function assertIssuedAsRequired(profile: Profile, chain: readonly Uint8Array[], now: Date): void {
  const { requiredIssuers } = profile;
  const fault = requiredIssuers && chainFault(leafOf(chain), chain.slice(1), issuersIn(requiredIssuers), now);
  if (!fault) return;
  const message = `The profile ${labelOf(profile)} takes only keys from its required issuers. ${fault}`;
  throw invalid([{ path: 'key', message }], 'profile_violated');
}
