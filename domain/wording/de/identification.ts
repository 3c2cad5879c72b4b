import type { identification as english } from '../en/identification.js';
import type { Translation } from '../translation.js';

export const identification: Translation<typeof english> = {
  identification: {
    status: {
      pending: {
        title: 'Bestätigen Sie Ihre Identität',
        text: '{organization} bittet um ein Foto Ihres Ausweises und ein Foto von Ihnen.',
      },
      returned: {
        title: 'Bitte senden Sie Ihre Fotos erneut',
        text: '{organization} konnte Ihre Identität noch nicht bestätigen. Geben Sie Ihre Angaben erneut ein, mit neuen Fotos.',
      },
      submitted: {
        title: 'Ihre Fotos sind angekommen',
        text: '{organization} lässt sie prüfen. Sie können diese Seite schließen und das Ergebnis später über den Link abrufen.',
      },
      approved: {
        title: 'Ihre Identität ist bestätigt',
        text: '{organization} hat Ihre Identifizierung angenommen. Vielen Dank.',
      },
      rejected: {
        title: 'Ihre Identität konnte nicht bestätigt werden',
        text: 'Wenden Sie sich für das weitere Vorgehen an {organization}.',
      },
      expired: {
        title: 'Dieser Link ist abgelaufen',
        text: 'Bitten Sie {organization} um einen neuen.',
      },
      cancelled: {
        title: 'Diese Anfrage wurde zurückgezogen',
        text: 'Wenden Sie sich bei Fragen an {organization}.',
      },
    },
    open: 'Fotos senden',
    personal: 'Dieser Link ist nur für Sie. Geben Sie ihn nicht weiter.',
    until: 'Dieser Link gilt bis {time}.',
    noScript: 'Diese Seite braucht JavaScript. Schalten Sie es ein oder nutzen Sie einen anderen Browser.',
    name: 'Name',
    dateOfBirth: 'Geburtsdatum',
    documentType: 'Art des Dokuments',
    documentCountry: 'Ausstellendes Land',
    documentNumber: 'Dokumentnummer',
    types: {
      passport: 'Reisepass',
      id_card: 'Personalausweis',
      driving_licence: 'Führerschein',
      residence_permit: 'Aufenthaltstitel',
    },
    images: {
      document: 'Vorderseite des Dokuments',
      documentBack: 'Rückseite des Dokuments',
      selfie: 'Selfie',
    },
    hints: {
      document: 'Die Seite mit Ihrem Bild. Alle vier Ecken sichtbar, ohne Spiegelung.',
      documentBack: 'Nur wenn die Rückseite Angaben enthält.',
      selfie: 'Schauen Sie bei gutem Licht gerade in die Kamera.',
    },
    takePhoto: 'Foto aufnehmen',
    chooseFile: 'Datei wählen',
    consent:
      'Ich willige ein, dass {organization} oder ein beauftragter Dienstleister diese Fotos und Angaben speichert und prüft, um meine Identität zu bestätigen.',
    send: 'Zur Prüfung senden',
    faults: {
      missing: 'Fügen Sie dieses Foto hinzu.',
      unreadable: 'Diese Datei lässt sich nicht als Foto lesen. Wählen Sie ein JPEG oder PNG.',
      small: 'Dieses Foto ist zu klein. Verwenden Sie ein größeres.',
      reason: 'Wählen Sie einen Grund. Schreiben Sie einen anderen Grund in die Notiz.',
    },
    why: 'Grund',
    reasons: {
      document_unreadable: 'Das Dokument ist unscharf oder nicht lesbar.',
      document_incomplete: 'Ein Teil oder eine Seite des Dokuments fehlt.',
      document_expired: 'Das Dokument ist abgelaufen.',
      document_not_accepted: 'Diese Art von Dokument wird nicht akzeptiert.',
      selfie_unclear: 'Das Selfie zeigt das Gesicht nicht deutlich.',
      person_differs: 'Das Selfie scheint nicht die Person im Dokument zu zeigen.',
      data_differs: 'Die Angaben weichen vom Dokument ab.',
      not_verifiable: 'Das Dokument ließ sich nicht überprüfen.',
      other: 'Ein anderer Grund.',
    },
    review: {
      title: 'Identifizierung prüfen',
      text: 'Vergleichen Sie die Fotos mit diesen Angaben. Nichts wurde automatisch verglichen.',
      bornOnFile: 'Hinterlegtes Geburtsdatum',
      returnedBefore: 'Zuletzt zurückgegeben wegen',
      decision: 'Entscheidung von {name}',
      decisions: {
        approve: 'Bestätigen',
        return: 'Zur Korrektur zurückgeben',
        reject: 'Ablehnen',
      },
      returnsLeft: 'Verbleibende Rückgaben: {left}',
      note: 'Notiz an die Person',
      confirm: 'Entscheidung speichern',
      done: {
        approve: 'Bestätigt',
        return: 'Zur Korrektur zurückgegeben',
        reject: 'Abgelehnt',
      },
      doneBy: 'Die Entscheidung von {name} ist gespeichert. Sie können diese Seite schließen.',
      ended: 'Falls die Identifizierung noch auf eine Prüfung wartet, fordern Sie einen neuen Link an.',
    },
  },
};
