const [MB, DAY] = [1024 * 1024, 86_400];

/** Each of these is stated in docs/identification.md. */
export const identificationLimits = {
  imageBytes: 8 * MB,
  shortestSide: 200,
  longestSide: 10_000,
  returns: 3,
  perSigner: 100,
  linkSeconds: 7 * DAY,
  reviewSeconds: 90 * DAY,
  reviewLinkSeconds: 1800,
  longestReviewLinkSeconds: DAY,
  reviewLinks: 20,
  keepImagesSeconds: 30 * DAY,
  imageAddressSeconds: 3600,
  providerAnswerSeconds: 15,
  callbackToleranceSeconds: 300,
  noteLength: 1000,
} as const;
