const MB = 1024 * 1024;

/** Each of these is stated in docs/api.md. */
export const limits = {
  fileBytes: 50 * MB,
  pkcs12Bytes: MB,
  bodyBytes: 2 * MB,
  signBodyBytes: 20 * MB,
  stateBytes: MB,
  imageBytes: MB,
  images: 50,
  files: 50,
  invitees: 100,
  owners: 20,
  placedFields: 2000,
  invitesPerRound: 300,
  rounds: 20,
  reminders: 5,
  manualReminders: 3,
  attachments: 20,
  consents: 10,
  groups: 20,
  codeSeconds: 15 * 60,
  codeResendSeconds: 60,
  wrongCodes: 5,
  sessionSeconds: 2 * 3600,
  dossiersPerCode: 20,
  smsPerHour: 10,
  preparationSeconds: 3600,
  mailedCopyBytes: 7 * MB,
  metadataKeys: 50,
  nameLength: 200,
  messageLength: 2000,
  textLength: 1000,
  durationSeconds: 5 * 365 * 86_400,
} as const;

export const inMegabytes = (bytes: number): string => `${bytes / MB} MB`;
