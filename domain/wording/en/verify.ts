export const verify = {
  verify: {
    title: 'Verify a document',
    intro: 'Check a signed document or an audit report against the record that this service keeps.',
    another: 'Check another',
    codeLabel: 'Verification code',
    codeHint: 'It is on the first page of the audit report.',
    codeSubmit: 'Check the code',
    fileLabel: 'Signed PDF or audit report',
    fileStays: 'The file stays on your device. Only its fingerprint is sent.',
    fileIsSent: 'The file is sent to this service to be checked, and is not kept.',
    fileSubmit: 'Check the file',
    found: {
      code: 'This code is on record',
      file: 'This is the signed document, unchanged',
      auditReport: 'This is the audit report, unchanged',
    },
    codeOnly: 'A code does not show that your copy is unchanged. To be sure of that, check the file itself.',
    organization: 'Sent by',
    name: 'Subject',
    outcome: 'Outcome',
    outcomes: {
      completed: 'Completed on {time}',
      declined: 'Declined on {time}',
      expired: 'Expired on {time}',
      cancelled: 'Cancelled on {time}',
    },
    notCompleted: 'The signing was not completed, so there is no signed document.',
    signers: 'Signed by',
    fingerprints: 'Fingerprints (SHA-256)',
    auditReport: 'Audit report',
    unknownCode: {
      title: 'This code is not known',
      text: 'Check it for typing errors. A code has 16 letters and digits, and works only at the service that issued it.',
    },
    unknownFile: {
      title: 'This file is not known',
      text: 'It is not a completed document or an audit report from this service, or it has changed since. Saving or printing a PDF anew changes it too. If you have a ZIP, check the PDFs in it one by one.',
    },
    tooLarge: {
      title: 'This file is too large to send',
      text: 'Enter the code from the audit report instead.',
    },
    unreadable: {
      title: 'There was nothing to check',
      text: 'Enter a code or choose a file, and try again.',
    },
  },
} as const;
