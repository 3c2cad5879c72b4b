/** From all that a provider said to the little that a dossier keeps. */
import type { Instant } from '../time.js';
import { identityLimits } from './limits.js';
import { verifiedClaimOf } from './match.js';
import type { Claims, Identity, IdentityProvider } from './provider.js';

/** What a provider has been proven to say. */
export interface Asserted {
  subject: string;
  claims: Record<string, unknown>;
  authenticatedAt: Instant;
}

export interface ClaimRules extends Omit<IdentityProvider, 'enabled' | 'updatedAt'> {
  keepClaims: string[];
  nameClaims?: string[] | undefined;
}

const WS = 'http://schemas.xmlsoap.org/ws/2005/05/identity/claims';

/** Where a name usually is: OpenID Connect's claims, then LDAP's attributes by name and by OID, then WS-Federation's. */
const USUAL_NAMES = [
  ['name'],
  ['given_name', 'family_name'],
  ['displayName'],
  ['givenName', 'sn'],
  ['urn:oid:2.16.840.1.113730.3.1.241'],
  ['urn:oid:2.5.4.42', 'urn:oid:2.5.4.4'],
  [`${WS}/givenname`, `${WS}/surname`],
];

/** How the person signed in, which is evidence whatever else is kept. */
const CIRCUMSTANCES = ['iss', 'acr', 'amr', 'Issuer', 'AuthnContextClassRef'];

/** One line that Postgres can store. What is replaced stays visible, so that two values never become one. */
function bounded(value: unknown): string {
  const text = typeof value === 'string' ? value : JSON.stringify(value);
  const { valueLength } = identityLimits;
  return (text.length > valueLength ? `${text.slice(0, valueLength)}…` : text)
    .replaceAll(/[\t\n\r\u2028\u2029]/g, ' ')
    .replaceAll(/[\p{Cc}\p{Cs}]/gu, '\ufffd')
    .trim();
}

export function identityOf(rules: ClaimRules, { subject, claims, authenticatedAt }: Asserted): Identity {
  const valuesOf = (name: string): string[] =>
    (Object.hasOwn(claims, name) ? [claims[name]].flat() : [])
      .filter((value) => value !== null && value !== undefined)
      .slice(0, identityLimits.values)
      .map(bounded);

  const judged = [rules.match.claim, verifiedClaimOf(rules.match.claim)];
  const kept: [string, Claims[string]][] = [];
  let room: number = identityLimits.evidenceLength;
  for (const name of new Set([...judged, ...CIRCUMSTANCES, ...rules.keepClaims])) {
    const values = valuesOf(name);
    const [first] = values;
    const length = judged.includes(name) ? 0 : name.length + values.join('').length;
    if (first === undefined) continue;
    if (length > room) kept.push([name, '…']);
    else {
      kept.push([name, values.length === 1 ? first : values]);
      room -= length;
    }
  }

  const nameParts = (rules.nameClaims ? [rules.nameClaims] : USUAL_NAMES)
    .map((names) => names.map((name) => valuesOf(name)[0]))
    .find((parts) => parts.every(Boolean));
  return {
    providerId: rules.id,
    providerName: rules.name,
    kind: rules.kind,
    level: rules.level,
    subject: bounded(subject),
    name: nameParts ? bounded(nameParts.join(' ')) : null,
    claims: Object.fromEntries(kept),
    authenticatedAt,
  };
}
