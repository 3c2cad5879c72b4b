/** Each of these is stated in docs/keys.md or docs/trust-api.md. */
export const trustLimits = {
  wrongPins: 5,
  sessionSeconds: 180,
  hashes: 100,
  certificateBytes: 256 * 1024,
  certificates: 50,
  /** Days before a certificate's end. Each is announced once. */
  warningDays: [0, 1, 7, 30, 60],
} as const;
