export const identityLimits = {
  providers: 20,
  keptClaims: 20,
  /** Of one claim. */
  values: 5,
  /** Longer than any fact of an invitee, so that a value which was cut matches none. */
  valueLength: 300,
  /** Of the claims that are kept only as evidence, together. */
  evidenceLength: 2000,
  certificates: 8,
  signInSeconds: 600,
  /** How far a provider's clock may be from ours. */
  clockSeconds: 60,
  /** For one request to a provider. */
  answerSeconds: 10,
  /** Of metadata, and of any answer of a provider's. */
  answerBytes: 500_000,
  /** Of a SAML response, in base64. */
  responseBytes: 200_000,
  /** Checking its signatures holds the event loop. */
  responseNodes: 3000,
} as const;
