/** Each of these is stated in docs/forms.md. */
export const formLimits = {
  options: 1000,
  patternLength: 300,
  signerAttachmentBytes: 10 * 1024 * 1024,
  /** Of one invitee. */
  attachmentFields: 10,
  /** Through one link, replaced ones included. */
  signerUploads: 30,
  conversionSeconds: 60,
  /** At once, in each API process. */
  conversions: 2,
  conversionsWaiting: 20,
  unpackedBytes: 200 * 1024 * 1024,
} as const;
