export const signIn = {
  signIn: {
    title: 'Signing in',
    going: 'Taking you to the sign-in page…',
    returning: 'Checking your sign-in…',
    closeWindow: 'You can close this window and go back to the document.',
    windowBlocked: 'Your browser blocked the sign-in window. Allow pop-ups for this page, and try again.',
    failedTitle: 'You are not signed in',
    mismatchTitle: 'That is not the invited person',
    faults: {
      refused: 'The sign-in was cancelled or refused. You can try again.',
      unavailable: 'The sign-in service cannot be reached right now. Try again in a few minutes.',
      invalid:
        'This sign-in took too long or could not be confirmed. Try again, and tell the sender if it keeps happening.',
      mismatch:
        'The account that you signed in with does not match this invitation. Sign in with the right account, or ask the sender to correct your details.',
      closed: 'This sign-in can no longer be used for this request. Open your link to see where things stand.',
      elsewhere:
        'This sign-in has been used already, or was started in another browser. Open the link in your invitation here, and sign in again.',
    },
  },
} as const;
