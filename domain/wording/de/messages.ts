import type { messages as english } from '../en/messages.js';
import type { Translation } from '../translation.js';

export const messages: Translation<typeof english> = {
  mail: {
    greeting: 'Guten Tag {name},',
    sign: {
      invite: 'Bitte unterschreiben: {dossier}',
      revised: 'Überarbeitet, bitte unterschreiben: {dossier}',
      reminder: 'Erinnerung, bitte unterschreiben: {dossier}',
      title: 'Ihre Unterschrift wird erbeten',
      text: '{organization} bittet Sie, „{dossier}“ zu lesen und zu unterschreiben.',
      action: 'Prüfen und unterschreiben',
    },
    review: {
      invite: 'Bitte prüfen: {dossier}',
      revised: 'Überarbeitet, bitte prüfen: {dossier}',
      reminder: 'Erinnerung, bitte prüfen: {dossier}',
      title: 'Ihre Freigabe wird erbeten',
      text: '{organization} bittet Sie, „{dossier}“ zu lesen und freizugeben.',
      action: 'Prüfen und freigeben',
    },
    stillWaiting: 'Zur Erinnerung: Ihre Antwort auf diese Anfrage steht noch aus.',
    newRound: 'Dies ist eine neue Fassung. Sie ersetzt die bisherige, daher werden alle Beteiligten erneut gefragt.',
    delegatedBy: '{by} hat diese Anfrage an Sie weitergegeben.',
    message: 'Nachricht von {organization}',
    deadline: 'Bitte antworten Sie bis zum {time}.',
    reason: 'Begründung',
    progress: { one: 'Erledigt: {done} von {count} Person.', other: 'Erledigt: {done} von {count} Personen.' },
    signed: {
      subject: '{by} hat unterschrieben: {dossier}',
      title: 'Eine Unterschrift wurde geleistet',
      text: '{by} hat „{dossier}“ unterschrieben.',
    },
    approved: {
      subject: '{by} hat freigegeben: {dossier}',
      title: 'Eine Freigabe wurde erteilt',
      text: '{by} hat „{dossier}“ freigegeben.',
    },
    declined: {
      subject: 'Abgelehnt: {dossier}',
      title: 'Die Anfrage wurde abgelehnt',
      text: '{by} hat „{dossier}“ abgelehnt. Eine Unterschrift ist nicht mehr möglich.',
      goesOnSubject: '{by} hat abgelehnt: {dossier}',
      goesOnTitle: 'Eine Person hat abgelehnt',
      goesOn:
        '{by} hat „{dossier}“ abgelehnt. Die Anfrage läuft weiter, da noch genügend andere aus der Gruppe antworten können.',
    },
    delegated: {
      subject: 'An {invitee} weitergegeben: {dossier}',
      title: 'Die Anfrage wurde weitergegeben',
      text: '{by} hat „{dossier}“ an {invitee} weitergegeben. Diese Person antwortet nun stellvertretend.',
    },
    code: {
      subject: 'Ihr Einmalcode von {organization}',
      title: 'Ihr Einmalcode',
      text: 'Bitte geben Sie diesen Code auf der Seite ein, auf der Sie ihn angefordert haben:',
      keyPurpose: 'Damit kann der Schlüssel „{key}“ von {organization} drei Minuten lang signieren.',
      purpose: 'Damit bestätigen Sie, dass Sie selbst „{dossier}“ von {organization} öffnen und beantworten.',
      others: {
        one: 'Er gilt auch für {count} weitere Anfrage von {organization}, die auf Sie wartet.',
        other: 'Er gilt auch für {count} weitere Anfragen von {organization}, die auf Sie warten.',
      },
      valid: {
        one: 'Er ist {count} Minute gültig und kann nur einmal verwendet werden.',
        other: 'Er ist {count} Minuten gültig und kann nur einmal verwendet werden.',
      },
      warning:
        'Geben Sie diesen Code niemals weiter, auch nicht an {organization}. Falls Sie ihn nicht angefordert haben, ignorieren Sie diese Nachricht.',
    },
    blocked: {
      subject: '{invitee} ist gesperrt: {dossier}',
      title: 'Zu viele falsche Codes',
      text: 'Für {invitee} wurde zu oft ein falscher Code eingegeben. Die Person kann „{dossier}“ nicht mehr öffnen. Fragen Sie nach, ob die Versuche von ihr stammen, und heben Sie dann die Sperre auf.',
    },
    returned: {
      subject: 'Zur Änderung zurückgegeben: {dossier}',
      title: 'Änderungen wurden erbeten',
      text: '{by} hat „{dossier}“ zur Änderung zurückgegeben. Die Unterzeichnung ruht, bis eine neue Fassung versendet wird.',
    },
    completed: {
      subject: 'Abgeschlossen: {dossier}',
      title: 'Unterschrieben und abgeschlossen',
      text: 'Alle Beteiligten sind fertig, und „{dossier}“ ist abgeschlossen.',
      attached: 'Ihr unterschriebenes Exemplar finden Sie im Anhang. Bitte bewahren Sie es sicher auf.',
      action: 'Ihr Exemplar herunterladen',
    },
    cancelled: {
      subject: 'Zurückgezogen: {dossier}',
      title: 'Die Anfrage wurde zurückgezogen',
      text: '„{dossier}“ von {organization} kann nicht mehr unterschrieben werden. Sie müssen nichts weiter tun.',
    },
    expired: {
      subject: 'Abgelaufen: {dossier}',
      title: 'Die Anfrage ist abgelaufen',
      text: 'Die Frist für „{dossier}“ ist verstrichen, bevor alle fertig waren. Eine Unterschrift ist nicht mehr möglich.',
    },
    inviteExpired: {
      subject: 'Einladung abgelaufen: {dossier}',
      title: 'Eine Einladung ist abgelaufen',
      text: '{invitee} hat nicht rechtzeitig auf „{dossier}“ geantwortet. Senden Sie eine neue Einladung, damit es weitergehen kann.',
    },
    undeliverable: {
      subject: '{invitee} nicht erreicht: {dossier}',
      title: 'Eine Nachricht konnte nicht zugestellt werden',
      text: 'Die Nachricht an {invitee} zu „{dossier}“ wurde für die Adresse {address} abgewiesen. Prüfen Sie die Adresse oder übermitteln Sie den Link auf anderem Weg.',
    },
    linkFallback: 'Falls die Schaltfläche nicht funktioniert, kopieren Sie diese Adresse in Ihren Browser:',
    personal:
      'Dieser Link ist nur für Sie bestimmt. Leiten Sie diese Nachricht nicht weiter: Wer den Link hat, kann in Ihrem Namen handeln.',
    footer: 'Gesendet von Countersign im Auftrag von {organization}.',
  },
  sms: {
    notice: '{organization} - {subject}',
    keyCode: '{code} ist Ihr Code von {organization} zum Signieren mit dem Schlüssel "{key}".',
    code: '{code} ist Ihr Code von {organization} für "{dossier}".',
    others: { one: 'Gilt für {count} weitere Anfrage.', other: 'Gilt für {count} weitere Anfragen.' },
    valid: {
      one: '{count} Minute gültig. Niemals weitergeben.',
      other: '{count} Minuten gültig. Niemals weitergeben.',
    },
  },
};
