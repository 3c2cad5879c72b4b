export const consent = {
  consentPage: {
    statement:
      'By choosing “{button}”, you, {name}, agree to the above. {organization} keeps a sealed record of it, with the time, your IP address and your browser.',
    agree: 'I agree',
    decline: 'Decline',
    sure: 'Decline this request? That is final.',
    confirm: 'Yes, decline',
    back: 'Back',
    incomplete: 'Something above is missing or not valid. Complete it, and try again.',
    notLoaded: 'The document has not loaded yet. If it does not appear, reload this page.',
    needsScript: 'This page needs JavaScript to take your answer.',
    onward: 'Continue',
    download: 'Download the record',
    given: {
      title: 'Thank you, you have agreed',
      text: 'Your consent is on record with {organization}.',
    },
    declined: {
      title: 'You have declined',
      text: 'No consent was given to {organization}.',
    },
    expired: {
      title: 'This request has expired',
      text: 'Ask {organization} for a new link.',
    },
    cancelled: {
      title: 'This request was cancelled',
      text: 'Contact {organization} if you have questions.',
    },
  },
  consentCheck: {
    found: 'This is the consent record, unchanged',
    signer: 'Named signer',
    givenAt: 'Agreed on',
    record: 'Consent record',
    shown: 'What was shown',
    unchecked: 'The sender named the signer. This service did not check who held the link.',
  },
} as const;
