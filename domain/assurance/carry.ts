/** What a signer passed a moment ago, taken over for another dossier or tab. */
import { mismatchOf } from '../identity/match.js';
import type { Identity, IdentityProvider } from '../identity/provider.js';
import type { AuthenticationMethod } from '../one-time-code.js';
import { type Instant, plusSeconds } from '../time.js';
import { counts, passedIn, type Proofs, ratedIdentity } from './demand.js';
import { assuranceLimits } from './limits.js';
import { type Rated, ratedCode } from './methods.js';
import { addressFor, type Claimant, type Facts, factsOf } from './ways.js';

/** A method that was passed at `at`, for another invite. */
export type Carried = { at: Instant; fromDossierId: string } & (
  { code: AuthenticationMethod } | { identity: Identity }
);

export interface Source {
  dossierId: string;
  invitee: Facts;
  proofs: Proofs;
}

export const ratedCarried = (one: Carried): Rated =>
  'code' in one ? ratedCode(one.code) : ratedIdentity(one.identity);

/** Until when the latest of them is remembered. Null for a session that was made before that was kept. */
export function rememberedUntil({ passedAt = {} }: Proofs): Instant | null {
  const latest = Object.values(passedAt).toSorted().at(-1);
  return latest === undefined ? null : plusSeconds(latest, assuranceLimits.rememberSeconds);
}

/** A code proves an address, so it stands only for someone of the same name at the same one. */
export const codeStandsFor = (code: AuthenticationMethod, from: Facts, to: Facts): boolean =>
  from.name?.toLowerCase() === to.name?.toLowerCase() &&
  addressFor(from, code) !== null &&
  addressFor(from, code)?.toLowerCase() === addressFor(to, code)?.toLowerCase();

function* offered(source: Source, to: Claimant, providers: IdentityProvider[]): Generator<Carried> {
  const { methods, passedAt = {}, identities = [] } = source.proofs;
  const fromDossierId = source.dossierId;
  for (const code of methods) {
    const at = passedAt[code];
    if (at && codeStandsFor(code, source.invitee, to)) yield { code, at, fromDossierId };
  }
  for (const identity of identities) {
    const at = passedAt[ratedIdentity(identity).method];
    const provider = providers.find(({ id, enabled }) => enabled && id === identity.providerId);
    // Under earlier settings it may have been another issuer's word, at another level, or on a claim not verified.
    if (!at || !provider || at < provider.updatedAt) continue;
    if (mismatchOf(provider, identity, factsOf(to)) === null) yield { identity, at, fromDossierId };
  }
}

/**
 * Each proof is judged as this invitee's own link would judge it today, so nothing opens that its holder could not
 * have opened there. It keeps the time at which it was passed: going from dossier to dossier adds no minute.
 */
export function carry(
  to: Claimant,
  held: Proofs | null,
  sources: Source[],
  providers: IdentityProvider[],
  now: Instant,
): Carried[] {
  if (to.assuranceLevel === undefined) return [];
  const known = new Set(passedIn(held).map(({ method }) => method));
  return sources
    .flatMap((source) => [...offered(source, to, providers)])
    .filter((one) => now < plusSeconds(one.at, assuranceLimits.rememberSeconds) && counts(to, ratedCarried(one)))
    .toSorted((a, b) => b.at.localeCompare(a.at))
    .filter((one) => !known.has(ratedCarried(one).method) && known.add(ratedCarried(one).method));
}
