import type { beneficiary as english } from '../en/beneficiary.js';
import type { Translation } from '../translation.js';

export const beneficiary: Translation<typeof english> = {
  beneficiary: {
    name: 'Garantie {ref}',
    mail: {
      open: 'Garantie öffnen',
      codeNeeded:
        'Die Einzelheiten sehen Sie, sobald Sie einen Einmalcode bestätigt haben, den wir an diese Adresse senden.',
      keep: 'Bewahren Sie diese Nachricht auf: Der Link ist Ihr Zugang zur Garantie.',
      codePurpose:
        'Damit öffnen Sie eine Garantie von {organization} und können sie in Anspruch nehmen oder freigeben.',
    },
    news: {
      available: {
        title: 'Eine Garantie zu Ihren Gunsten',
        text: 'Sie sind Begünstigter der Garantie {ref}, ausgestellt von {organization}.',
      },
      amended: {
        title: 'Ihre Garantie wurde geändert',
        text: '{organization} hat die Garantie {ref} geändert. Bitte lesen Sie die neuen Bedingungen.',
      },
      claimPaid: {
        title: 'Eine Inanspruchnahme wurde bezahlt',
        text: '{organization} hat eine Inanspruchnahme der Garantie {ref} als bezahlt erfasst.',
      },
      claimReturned: {
        title: 'Ihre Inanspruchnahme wurde zurückgewiesen',
        text: '{organization} hat Ihre Inanspruchnahme der Garantie {ref} unbezahlt zurückgewiesen. Bitte lesen Sie die Begründung zeitnah: Erneut einreichen können Sie nur, solange die Garantie in Kraft ist.',
      },
      claimLapsed: {
        title: 'Ihre Inanspruchnahme ist hinfällig',
        text: 'Die Garantie {ref} ist erloschen. Damit ist Ihre offene Inanspruchnahme hinfällig.',
      },
      released: {
        title: 'Eine Freigabe ist wirksam geworden',
        text: '{organization} hat eine Freigabe der Garantie {ref} erfasst. Der freigegebene Betrag kann nicht mehr in Anspruch genommen werden.',
      },
      releaseReturned: {
        title: 'Ihre Freigabe wurde zurückgewiesen',
        text: '{organization} hat Ihre Freigabe der Garantie {ref} mit einer Begründung zurückgewiesen.',
      },
      expiring: {
        title: 'Ihre Garantie läuft demnächst ab',
        text: 'Die Garantie {ref} von {organization} läuft demnächst ab. Eine Inanspruchnahme muss vor dem Ablauf erfolgen.',
      },
      expired: {
        title: 'Ihre Garantie ist abgelaufen',
        text: 'Die Garantie {ref} ist abgelaufen. Neue Inanspruchnahmen sind nicht möglich, fristgerechte können noch bezahlt werden.',
      },
      closed: {
        title: 'Ihre Garantie wurde geschlossen',
        text: '{organization} hat die Garantie {ref} geschlossen. Sie kann nicht mehr in Anspruch genommen werden.',
      },
      reassigned: {
        title: 'Die Garantie hat einen neuen Begünstigten',
        text: 'Die Garantie {ref} ist auf einen anderen Begünstigten übergegangen, und Ihr Link öffnet sie nicht mehr. Wenden Sie sich an {organization}, falls Sie das nicht erwartet haben.',
      },
      other: {
        title: 'Neues zu Ihrer Garantie',
        text: 'Zur Garantie {ref} von {organization} gibt es Neuigkeiten.',
      },
    },
    gate: {
      text: '{organization} schützt diese Garantie mit einem Einmalcode.',
      blocked:
        'Es wurden zu viele falsche Codes eingegeben. Die Garantie selbst bleibt davon unberührt. Bitten Sie {organization}, den Link zu entsperren.',
      noScript: 'Diese Seite benötigt JavaScript. Aktivieren Sie es oder öffnen Sie den Link in einem anderen Browser.',
    },
    instruments: {
      BANK_GTEE: 'Bankgarantie',
      SURETY_BOND: 'Bürgschaft',
      STANDBY_LC: 'Standby-Akkreditiv',
    },
    types: {
      ADVANCE_PAY: 'Anzahlung',
      PERFORM_CONTRACT: 'Vertragserfüllung',
    },
    statuses: {
      ISSUED: 'In Kraft',
      EXPIRED: 'Abgelaufen',
      RELEASED: 'Freigegeben',
      CLOSED: 'Geschlossen',
    },
    ended: 'Diese Garantie ist erloschen. Sie können sie weiterhin lesen, herunterladen und drucken.',
    terms: {
      title: 'Aktuelle Bedingungen',
      prevails:
        'Dies ist eine Zusammenfassung. Den vollständigen Wortlaut finden Sie in der gesiegelten Garantie und ihren Änderungen.',
      available: 'Verfügbarer Betrag',
      paid: 'Gezahlter Betrag',
      released: 'Freigegebener Betrag',
      guarantor: 'Garant',
      applicant: 'Auftraggeber',
      beneficiary: 'Begünstigter',
      obligor: 'Hauptschuldner',
      type: 'Art',
      nominal: 'Garantiebetrag',
      expiry: 'Ablauf',
      endOfDay: '{day}, mit Ablauf des Tages ({zone})',
      unlimited: 'Unbefristet',
      expiryCondition: 'Ablaufbedingung',
      demands: 'Inanspruchnahmen',
      rules: 'Anwendbare Richtlinien',
      law: 'Anwendbares Recht',
      jurisdiction: 'Gerichtsstand',
      contract: 'Vertrag',
      contractAmount: 'Vertragssumme',
      purpose: 'Zweck',
      wording: 'Wortlaut',
    },
    demands: {
      any: 'Teilweise und mehrfache Inanspruchnahmen sind zulässig.',
      NMLT: 'Zulässig ist nur eine Inanspruchnahme, ganz oder teilweise.',
      NPRT: 'Eine Inanspruchnahme muss den gesamten verfügbaren Betrag umfassen.',
      NMPT: 'Zulässig ist nur eine Inanspruchnahme über den gesamten verfügbaren Betrag.',
    },
    documents: {
      title: 'Dokumente',
      sealed: 'Die gesiegelte Garantie',
      certificate: 'Echtheitszertifikat',
      verificationCode: 'Prüfcode {code}',
      view: 'Garantie lesen',
      print: 'Drucken',
    },
    kinds: {
      claim: 'Inanspruchnahme',
      release: 'Freigabe',
      amendment: 'Änderung',
      close: 'Schließung',
    },
    history: {
      title: 'Vorgänge und Verlauf',
      issued: 'Garantie ausgestellt',
      version: 'Fassung {version} der Bedingungen, ab {day}',
      open: 'In Prüfung',
      returned: 'Zurückgewiesen',
      withdrawn: 'Zurückgezogen oder hinfällig',
      done: 'Wirksam',
      paid: 'Bezahlt',
      sent: 'Eingegangen',
      returnReason: 'Grund der Zurückweisung',
      examineBy: 'Zu prüfen bis',
      suspendedUntil: 'Zahlung aussetzbar bis',
      settled: 'Datum und Referenz des Garanten',
      text: 'Erklärung',
      resubmit: 'Korrigieren und erneut einreichen',
      withdraw: 'Zurückziehen',
    },
    form: {
      amountIn: 'Betrag in {currency}',
      available: 'Verfügbar: {amount}.',
      amountUnclear: 'Geben Sie einen Betrag über null in dieser Schreibweise ein: {example}',
      addFiles: 'Dateien hinzufügen',
      removeFile: '{name} entfernen',
      fileLimits: 'Höchstens {files} Dateien, je {size} und insgesamt {total}.',
      next: 'Weiter',
      doubtful:
        'Ein früherer Versuch ist möglicherweise eingegangen. Prüfen Sie unten Ihre Vorgänge, bevor Sie erneut senden. Ihre Eingaben bleiben erhalten.',
    },
    claim: {
      open: 'In Anspruch nehmen',
      pay: 'Zahlung',
      extend: 'Verlängern oder zahlen',
      extendText:
        'Sie akzeptieren statt der Zahlung ein späteres Ablaufdatum. Wird es gewährt, gilt Ihre Inanspruchnahme als zurückgezogen.',
      extendTo: 'Verlängern bis',
      extendAfter: 'Geben Sie ein Datum nach dem {day} ein.',
      text: 'Ihre Zahlungsaufforderung mit den Erklärungen, die die Garantie verlangt',
      textMissing: 'Schreiben Sie Ihre Zahlungsaufforderung hier oder fügen Sie sie als Datei hinzu.',
      confirm: 'Inanspruchnahme bestätigen',
      effect:
        'Dies ist eine förmliche Zahlungsaufforderung an {organization}. Der Auftraggeber wird informiert und kann sie lesen.',
      submit: 'Verbindlich einreichen',
      sent: 'Ihre Inanspruchnahme über {amount} ist bei {organization} eingegangen. Über die Antwort informieren wir Sie per E-Mail.',
    },
    release: {
      open: 'Garantie freigeben',
      full: 'Vollständige Freigabe',
      fullText: 'Die Garantie erlischt, und offene Inanspruchnahmen werden hinfällig.',
      part: 'Teilweise Freigabe',
      partText: 'Der Restbetrag bleibt in Kraft.',
      text: 'Erklärung (optional)',
      confirm: 'Freigabe bestätigen',
      effect: 'Sobald {organization} die Freigabe erfasst hat, ist sie unwiderruflich.',
      waiver: 'Ich verzichte auf das Recht, {amount} aus dieser Garantie zu fordern.',
      waiverAll: 'Ich verzichte auf alle Rechte aus dieser Garantie.',
      submit: 'Verbindlich freigeben',
      sent: 'Ihre Freigabe ist bei {organization} eingegangen. Über die Antwort informieren wir Sie per E-Mail.',
    },
    withdraw: {
      title: 'Diesen Vorgang zurückziehen?',
      text: 'Das lässt sich nicht rückgängig machen. Neu einreichen können Sie nur, solange die Garantie in Kraft ist.',
      done: 'Ihr Vorgang wurde zurückgezogen.',
    },
    refusals: {
      amount_exceeded: 'Das übersteigt den verbleibenden Garantiebetrag. Geben Sie einen kleineren Betrag ein.',
      demand_not_allowed:
        'Die Bedingungen lassen diese Inanspruchnahme nicht zu. Siehe „Inanspruchnahmen“ in den aktuellen Bedingungen.',
      guarantee_expired: 'Die Garantie ist abgelaufen. Dies kann nicht mehr eingereicht werden.',
      wrong_state:
        'Die Garantie oder dieser Vorgang hat sich inzwischen geändert. Kehren Sie zur Garantie zurück, um den Stand zu sehen.',
      too_many: 'Hier sind keine weiteren Vorgänge möglich. Bitte wenden Sie sich an den Garanten.',
      file_empty: 'Eine der Dateien ist leer. Entfernen Sie sie.',
      file_type_not_allowed:
        'Eine der Dateien hat ein unzulässiges Format. Verwenden Sie PDF, Word, Excel, Text, JPEG, PNG oder TIFF.',
      invalid_request: 'Dies wurde nicht angenommen. Prüfen Sie Ihre Eingaben oder wenden Sie sich an den Garanten.',
    },
  },
};
