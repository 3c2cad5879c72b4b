export const identification = {
  identification: {
    status: {
      pending: {
        title: 'Confirm your identity',
        text: '{organization} asks for a photo of your identity document and a photo of yourself.',
      },
      returned: {
        title: 'Please send your photos again',
        text: '{organization} could not yet confirm your identity. Enter your details again, with new photos.',
      },
      submitted: {
        title: 'Your photos have arrived',
        text: '{organization} will have them checked. You can close this page, and open the link later for the result.',
      },
      approved: {
        title: 'Your identity is confirmed',
        text: '{organization} has accepted your identification. Thank you.',
      },
      rejected: {
        title: 'Your identity could not be confirmed',
        text: 'Contact {organization} to learn how to go on.',
      },
      expired: {
        title: 'This link has expired',
        text: 'Ask {organization} for a new one.',
      },
      cancelled: {
        title: 'This request was withdrawn',
        text: 'Contact {organization} if you have questions.',
      },
    },
    open: 'Send photos',
    personal: 'This link is for you alone. Do not pass it on.',
    until: 'This link works until {time}.',
    noScript: 'This page needs JavaScript. Turn it on, or use another browser.',
    name: 'Name',
    dateOfBirth: 'Date of birth',
    documentType: 'Kind of document',
    documentCountry: 'Issuing country',
    documentNumber: 'Document number',
    types: {
      passport: 'Passport',
      id_card: 'Identity card',
      driving_licence: 'Driving licence',
      residence_permit: 'Residence permit',
    },
    images: {
      document: 'Front of the document',
      documentBack: 'Back of the document',
      selfie: 'Selfie',
    },
    hints: {
      document: 'The side with your picture. Show all four corners, with no glare.',
      documentBack: 'Only if the back has details on it.',
      selfie: 'Look straight at the camera, in good light.',
    },
    takePhoto: 'Take a photo',
    chooseFile: 'Choose a file',
    consent:
      'I agree that {organization}, or a provider acting for it, stores and checks these photos and details to confirm my identity.',
    send: 'Send for checking',
    faults: {
      missing: 'Add this photo.',
      unreadable: 'This file could not be read as a photo. Choose a JPEG or a PNG.',
      small: 'This photo is too small. Use a larger one.',
      reason: 'Choose a reason. If it is another reason, write it in the note.',
    },
    why: 'Reason',
    reasons: {
      document_unreadable: 'The document is blurred or cannot be read.',
      document_incomplete: 'A part or a side of the document is missing.',
      document_expired: 'The document has expired.',
      document_not_accepted: 'This kind of document is not accepted.',
      selfie_unclear: 'The selfie does not show the face clearly.',
      person_differs: 'The selfie does not seem to show the document’s holder.',
      data_differs: 'The details differ from those on the document.',
      not_verifiable: 'The document could not be verified.',
      other: 'Another reason.',
    },
    review: {
      title: 'Review an identification',
      text: 'Compare the photos with these details. Nothing has been compared automatically.',
      bornOnFile: 'Date of birth on file',
      returnedBefore: 'Last returned for',
      decision: 'Decision by {name}',
      decisions: {
        approve: 'Approve',
        return: 'Return for correction',
        reject: 'Reject',
      },
      returnsLeft: 'Returns left: {left}',
      note: 'Note to the person',
      confirm: 'Record the decision',
      done: {
        approve: 'Approved',
        return: 'Returned for correction',
        reject: 'Rejected',
      },
      doneBy: 'The decision by {name} is recorded. You can close this page.',
      ended: 'If the identification still waits for a review, ask for a new link.',
    },
  },
} as const;
