import type { Instant } from '../time.js';

export const providerKinds = ['oidc', 'saml', 'radius'] as const;
export type ProviderKind = (typeof providerKinds)[number];

/** What is known of an invitee, and can be held against a claim. */
export const matchedFacts = ['email', 'phoneNumber', 'name', 'reference'] as const;
export type MatchedFact = (typeof matchedFacts)[number];

/** What anyone in the organization may know of a provider. */
export interface IdentityProvider {
  id: string;
  name: string;
  kind: ProviderKind;
  level: 1 | 2 | 3;
  enabled: boolean;
  match: { claim: string; equals: MatchedFact };
  updatedAt: Instant;
}

/** Leaves the settings behind, and with them the secrets. */
export function factsOf({ id, name, kind, level, enabled, match, updatedAt }: IdentityProvider): IdentityProvider {
  return { id, name, kind, level, enabled, match, updatedAt };
}

export type Claims = Record<string, string | string[]>;

/** Whom a provider vouched for. It is bounded and holds no token, so it may enter a workflow. */
export interface Identity {
  providerId: string;
  providerName: string;
  kind: ProviderKind;
  level: IdentityProvider['level'];
  subject: string;
  name: string | null;
  claims: Claims;
  authenticatedAt: Instant;
}
