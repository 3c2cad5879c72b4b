/** Each of these is stated in docs/forms.md. */
export const formLimits = {
  options: 300,
  patternLength: 300,
  signerAttachmentBytes: 10 * 1024 * 1024,
  /** Of one invitee. */
  attachmentFields: 10,
  /** Of one invitee in one round, replaced ones included. */
  signerUploads: 30,
  conversionSeconds: 60,
} as const;
