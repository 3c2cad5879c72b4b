import type { verify as english } from '../en/verify.js';
import type { Translation } from '../translation.js';

export const verify: Translation<typeof english> = {
  verify: {
    title: 'Dokument überprüfen',
    intro:
      'Gleichen Sie ein unterschriebenes Dokument oder einen Prüfbericht mit den Aufzeichnungen dieses Dienstes ab.',
    another: 'Weitere Prüfung',
    codeLabel: 'Prüfcode',
    codeHint: 'Sie finden ihn auf der ersten Seite des Prüfberichts.',
    codeSubmit: 'Code prüfen',
    fileLabel: 'Unterschriebenes PDF oder Prüfbericht',
    fileStays: 'Die Datei bleibt auf Ihrem Gerät. Nur ihr Fingerabdruck wird gesendet.',
    fileIsSent: 'Die Datei wird zur Prüfung an diesen Dienst gesendet und nicht gespeichert.',
    fileSubmit: 'Datei prüfen',
    found: {
      code: 'Dieser Code ist registriert',
      file: 'Dies ist das unterschriebene Dokument, unverändert',
      auditReport: 'Dies ist der Prüfbericht, unverändert',
    },
    codeOnly:
      'Ein Code belegt nicht, dass Ihr Exemplar unverändert ist. Um sicherzugehen, prüfen Sie die Datei selbst.',
    organization: 'Gesendet von',
    name: 'Betreff',
    outcome: 'Ergebnis',
    outcomes: {
      completed: 'Abgeschlossen am {time}',
      declined: 'Abgelehnt am {time}',
      expired: 'Abgelaufen am {time}',
      cancelled: 'Zurückgezogen am {time}',
    },
    notCompleted: 'Die Unterzeichnung wurde nicht abgeschlossen, daher gibt es kein unterschriebenes Dokument.',
    signers: 'Unterschrieben von',
    fingerprints: 'Fingerabdrücke (SHA-256)',
    auditReport: 'Prüfbericht',
    unknownCode: {
      title: 'Dieser Code ist nicht bekannt',
      text: 'Prüfen Sie ihn auf Tippfehler. Ein Code besteht aus 16 Buchstaben und Ziffern und gilt nur bei dem Dienst, der ihn ausgestellt hat. Ein gelöschter Vorgang ist hier nicht mehr bekannt.',
    },
    unknownFile: {
      title: 'Diese Datei ist nicht bekannt',
      text: 'Sie ist weder ein abgeschlossenes Dokument noch ein Prüfbericht dieses Dienstes, oder sie wurde seither verändert. Auch erneutes Speichern oder Drucken verändert ein PDF. Bei einer ZIP-Datei prüfen Sie die enthaltenen PDFs bitte einzeln. Ein gelöschter Vorgang ist hier nicht mehr bekannt.',
    },
    tooLarge: {
      title: 'Diese Datei ist zu groß zum Senden',
      text: 'Geben Sie stattdessen den Code aus dem Prüfbericht ein.',
    },
    unreadable: {
      title: 'Es gab nichts zu prüfen',
      text: 'Geben Sie einen Code ein oder wählen Sie eine Datei aus, und versuchen Sie es erneut.',
    },
  },
  validation: {
    form: {
      title: 'Signaturen einer beliebigen Datei prüfen',
      intro:
        'Für ein PDF, eine signierte XML-Datei, eine .p7m- oder .p7s-Signatur oder einen Zeitstempel, gleich welcher Herkunft.',
      fileLabel: 'Datei mit Signatur oder Zeitstempel',
      fileHint: 'Sie wird zur Prüfung an diesen Dienst gesendet und nicht gespeichert.',
      more: 'Separate Signatur oder Passwort?',
      contentLabel: 'Das zugehörige Dokument',
      contentHint: 'Nötig, wenn die Signatur oder der Zeitstempel eine eigene Datei ist, etwa .p7s oder .tsr.',
      passwordLabel: 'Passwort des PDFs',
      submit: 'Signaturen prüfen',
    },
    verdicts: {
      valid: 'Die Signaturen sind gültig',
      validTimestamp: 'Der Zeitstempel ist gültig',
      changed: 'Diese Datei ist nicht das, was signiert wurde',
      invalid: 'Die Signaturen sind nicht gültig',
      unconfirmed: 'Die Signaturen konnten nicht bestätigt werden',
    },
    labels: {
      content: 'Signierter Inhalt',
      certificate: 'Zertifikat',
      time: 'Zeitpunkt',
      changes: 'Spätere Änderungen',
    },
    integrity: {
      intact: 'Unverändert.',
      broken: 'Stimmt nicht überein. Der Inhalt oder die Signatur wurde verändert.',
      unsupported: 'Nicht prüfbar: Das verwendete Verfahren wird von diesem Dienst nicht unterstützt.',
    },
    certificate: {
      issued: '{name}, ausgestellt von {issuer}',
      trusted: 'Dieser Dienst vertraut ihm.',
      untrusted:
        'Dieser Dienst kann nicht bestätigen, wem es gehört. Jeder kann ein Zertifikat auf einen beliebigen Namen erstellen.',
      outOfDate: 'Es war abgelaufen oder noch nicht gültig, oder nichts belegt, dass es rechtzeitig verwendet wurde.',
      revoked: 'Es wurde widerrufen.',
      unknownRevocation: 'Es ließ sich nicht bestätigen, dass es nicht widerrufen wurde.',
      uncheckedRevocation: 'Ob es widerrufen wurde, ist nicht geprüft worden.',
      qualified: 'Laut einer Vertrauensliste ist es ein qualifiziertes Zertifikat.',
    },
    time: {
      proven: '{time}, durch einen Zeitstempel belegt',
      claimed: '{time}, angegeben, aber nicht belegt',
    },
    changes: {
      none: 'Keine.',
      allowed: 'Nur zulässige, etwa ausgefüllte Felder, weitere Signaturen oder Zeitstempel.',
      suspicious: 'Die Datei wurde danach so verändert, dass ihr Inhalt ein anderer sein kann.',
      partly: 'Nur ein Teil der Datei ist abgedeckt.',
    },
    notOnRecord:
      'Diese Datei ist hier nicht als abgeschlossenes Dokument registriert. Sie kann von anderer Stelle stammen, oder es fehlt noch eine Signatur. Prüfen Sie, ob alle erwarteten Personen unterschrieben haben.',
    signature: 'Signatur {number}',
    countersignature: 'Gegensignatur',
    timestamp: 'Zeitstempel',
    details: 'Technische Einzelheiten (auf Englisch)',
    misses: {
      unsigned: {
        title: 'Keine Signatur gefunden',
        text: 'Die Datei enthält keine prüfbare elektronische Signatur. Das Bild einer Unterschrift ist keine. Kam die Signatur als eigene Datei, wählen Sie diese aus und fügen Sie darunter das Dokument hinzu.',
      },
      needsContent: {
        title: 'Auch das Dokument wird benötigt',
        text: 'Diese Signatur oder dieser Zeitstempel gehört zu einer anderen Datei. Wählen Sie die Datei erneut aus und fügen Sie darunter das Dokument hinzu.',
      },
      needsPassword: {
        title: 'Das PDF braucht sein Passwort',
        text: 'Das Passwort fehlte oder war falsch. Wählen Sie die Datei erneut aus und geben Sie ihr Passwort ein.',
      },
      unusable: {
        title: 'Diese Datei kann nicht geprüft werden',
        text: 'Sie ist beschädigt oder zu komplex, oder die beiden Dateien gehören nicht zusammen. Fordern Sie sie erneut beim Absender an und wählen Sie zuerst die Signatur aus.',
      },
    },
  },
};
