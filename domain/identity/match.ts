import type { Identity, IdentityProvider, MatchedFact } from './provider.js';

/** Beyond ASCII, lowering joins letters that mail servers keep apart, such as the kelvin sign and k. */
const lowerAscii = (text: string): string => text.replaceAll(/[A-Z]/g, (letter) => letter.toLowerCase());

/** Two values name the same person when these forms are equal. */
const FORMS: Record<MatchedFact, (text: string) => string> = {
  email: (text) => lowerAscii(text.trim()),
  // No country is guessed, so a national number equals nobody's.
  phoneNumber: (text) => text.replaceAll(/^tel:|[\s().-]/g, '').replace(/^00/, '+'),
  name: (text) => text.normalize('NFC').toLowerCase().replaceAll('’', "'").replaceAll(/\s+/g, ' ').trim(),
  reference: (text) => text.trim(),
};

/** OpenID Connect has `email_verified` and `phone_number_verified`. */
export const verifiedClaimOf = (claim: string): string => `${claim}_verified`;

type Facts = Record<MatchedFact, string | null>;

/** False where nobody could ever sign in as this invitee. */
export const canMatch = ({ match: { equals } }: Pick<IdentityProvider, 'match'>, invitee: Facts): boolean =>
  FORMS[equals](invitee[equals] ?? '') !== '';

/** Why this identity is not the invitee's, or null if it is. It quotes no value. */
export function mismatchOf(
  { match: { claim, equals } }: Pick<IdentityProvider, 'match'>,
  { claims }: Pick<Identity, 'claims'>,
  invitee: Facts,
): string | null {
  const valuesOf = (name: string): string[] => (Object.hasOwn(claims, name) ? [claims[name] ?? []].flat() : []);
  const form = FORMS[equals];
  const wanted = form(invitee[equals] ?? '');
  if (wanted === '') return `The invitee has no ${equals} to hold the claim "${claim}" against.`;
  const given = valuesOf(claim);
  if (given.length === 0) return `The provider did not send the claim "${claim}".`;
  if (!given.some((value) => form(value) === wanted)) return `The claim "${claim}" is not the invitee's ${equals}.`;
  const isVerified = valuesOf(verifiedClaimOf(claim)).every((value) => value.toLowerCase() === 'true');
  return isVerified ? null : `The provider has not verified the claim "${claim}".`;
}
