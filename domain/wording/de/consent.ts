import type { consent as english } from '../en/consent.js';
import type { Translation } from '../translation.js';

export const consent: Translation<typeof english> = {
  consentPage: {
    statement:
      'Mit „{button}“ stimmen Sie, {name}, dem Obenstehenden zu. {organization} bewahrt darüber einen versiegelten Nachweis auf, mit Zeitpunkt, Ihrer IP-Adresse und Ihrem Browser.',
    agree: 'Ich stimme zu',
    decline: 'Ablehnen',
    sure: 'Diese Anfrage ablehnen? Das ist endgültig.',
    confirm: 'Ja, ablehnen',
    back: 'Zurück',
    incomplete: 'Oben fehlt eine Angabe oder sie ist ungültig. Ergänzen Sie sie und versuchen Sie es erneut.',
    notLoaded: 'Das Dokument ist noch nicht geladen. Falls es nicht erscheint, laden Sie die Seite neu.',
    needsScript: 'Diese Seite braucht JavaScript, um Ihre Antwort anzunehmen.',
    onward: 'Weiter',
    download: 'Nachweis herunterladen',
    given: {
      title: 'Vielen Dank, Sie haben zugestimmt',
      text: 'Ihre Zustimmung ist bei {organization} festgehalten.',
    },
    declined: {
      title: 'Sie haben abgelehnt',
      text: '{organization} wurde keine Zustimmung erteilt.',
    },
    expired: {
      title: 'Diese Anfrage ist abgelaufen',
      text: 'Bitten Sie {organization} um einen neuen Link.',
    },
    cancelled: {
      title: 'Diese Anfrage wurde zurückgezogen',
      text: 'Wenden Sie sich bei Fragen an {organization}.',
    },
  },
  consentCheck: {
    found: 'Dies ist der Zustimmungsnachweis, unverändert',
    signer: 'Benannte Person',
    givenAt: 'Zugestimmt am',
    record: 'Zustimmungsnachweis',
    shown: 'Angezeigter Inhalt',
    unchecked: 'Der Absender hat die Person benannt. Dieser Dienst hat nicht geprüft, wer den Link besaß.',
  },
};
