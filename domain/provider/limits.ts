/** Each of these is stated in docs/qualified.md. */
export const providerLimits = {
  providers: 20,
  credentialsListed: 50,
  /** For one call, but for an authorization. */
  callSeconds: 15,
  /** For an authorization, which may wait for the holder's phone. */
  confirmationSeconds: 120,
  /** How long a PIN and a code wait for their use. */
  secretSeconds: 300,
  wrongTries: 3,
  triesPerHour: 20,
  codeResendSeconds: 30,
  codesPerHour: 10,
} as const;
