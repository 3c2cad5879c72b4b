const MB = 1024 * 1024;

/** Each of these is stated in docs/guarantees.md. */
export const guaranteeLimits = {
  fileBytes: 10 * MB,
  requestBytes: 21 * MB,
  filesPerPart: 10,
  signatories: 10,
  /** For each party, so that none can use up another's. */
  actions: 150,
  remindEverySeconds: 3 * 86_400,
  reminders: 5,
  expiryWarningDays: [90, 30, 7],
  examinationBusinessDays: 5,
  suspensionDays: 30,
} as const;
