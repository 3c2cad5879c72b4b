export const oauthLimits = {
  accessTokenSeconds: 3600,
  refreshTokenSeconds: 7200,
  assertionSeconds: 3600,
  clockToleranceSeconds: 60,
  formBytes: 16_384,
  /** So a key that is taken out of its set stops working within this time. */
  jwksCacheSeconds: 300,
  jwksFetchesPerMinute: 10,
  jwksFetchSeconds: 5,
  jwksBytes: 262_144,
  jwksKeys: 20,
} as const;
