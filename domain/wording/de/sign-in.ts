import type { signIn as english } from '../en/sign-in.js';
import type { Translation } from '../translation.js';

export const signIn: Translation<typeof english> = {
  signIn: {
    title: 'Anmeldung',
    going: 'Sie werden zur Anmeldung weitergeleitet…',
    returning: 'Ihre Anmeldung wird geprüft…',
    closeWindow: 'Sie können dieses Fenster schließen und zum Dokument zurückkehren.',
    windowBlocked:
      'Ihr Browser hat das Anmeldefenster blockiert. Erlauben Sie Pop-ups für diese Seite und versuchen Sie es erneut.',
    failedTitle: 'Sie sind nicht angemeldet',
    mismatchTitle: 'Das ist nicht die eingeladene Person',
    faults: {
      refused: 'Die Anmeldung wurde abgebrochen oder abgelehnt. Sie können es erneut versuchen.',
      unavailable: 'Der Anmeldedienst ist gerade nicht erreichbar. Versuchen Sie es in einigen Minuten erneut.',
      invalid:
        'Diese Anmeldung hat zu lange gedauert oder konnte nicht bestätigt werden. Versuchen Sie es erneut und informieren Sie den Absender, wenn es wieder passiert.',
      mismatch:
        'Das Konto, mit dem Sie sich angemeldet haben, passt nicht zu dieser Einladung. Melden Sie sich mit dem richtigen Konto an oder bitten Sie den Absender, Ihre Angaben zu berichtigen.',
      closed:
        'Diese Anmeldung kann für diese Anfrage nicht mehr verwendet werden. Öffnen Sie Ihren Link, um den Stand zu sehen.',
      elsewhere:
        'Diese Anmeldung wurde bereits verwendet oder in einem anderen Browser begonnen. Öffnen Sie den Link aus Ihrer Einladung hier und melden Sie sich erneut an.',
    },
  },
};
