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
      text: 'Prüfen Sie ihn auf Tippfehler. Ein Code besteht aus 16 Buchstaben und Ziffern und gilt nur bei dem Dienst, der ihn ausgestellt hat.',
    },
    unknownFile: {
      title: 'Diese Datei ist nicht bekannt',
      text: 'Sie ist weder ein abgeschlossenes Dokument noch ein Prüfbericht dieses Dienstes, oder sie wurde seither verändert. Auch erneutes Speichern oder Drucken verändert ein PDF. Bei einer ZIP-Datei prüfen Sie die enthaltenen PDFs bitte einzeln.',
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
};
