/** Each of these is stated in docs/branding.md. */
export const brandingLimits = {
  logoBytes: 256 * 1024,
  logoSide: 2000,
  embedOrigins: 20,
  locales: 30,
  textLength: 2000,
  bodyBytes: 1024 * 1024,
  overlayFileBytes: 5 * 1024 * 1024,
} as const;
