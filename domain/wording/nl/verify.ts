import type { verify as english } from '../en/verify.js';
import type { Translation } from '../translation.js';

export const verify: Translation<typeof english> = {
  verify: {
    title: 'Een document verifiëren',
    intro: 'Vergelijk een ondertekend document of een auditrapport met de registratie die deze dienst bijhoudt.',
    another: 'Nieuwe controle',
    codeLabel: 'Verificatiecode',
    codeHint: 'De code staat op de eerste pagina van het auditrapport.',
    codeSubmit: 'Code controleren',
    fileLabel: 'Ondertekende pdf of auditrapport',
    fileStays: 'Het bestand blijft op uw apparaat. Alleen de vingerafdruk ervan wordt verstuurd.',
    fileIsSent: 'Het bestand wordt ter controle naar deze dienst gestuurd en niet bewaard.',
    fileSubmit: 'Bestand controleren',
    found: {
      code: 'Deze code is geregistreerd',
      file: 'Dit is het ondertekende document, ongewijzigd',
      auditReport: 'Dit is het auditrapport, ongewijzigd',
    },
    codeOnly:
      'Een code toont niet aan dat uw exemplaar ongewijzigd is. Controleer het bestand zelf om daar zeker van te zijn.',
    organization: 'Verzonden door',
    name: 'Onderwerp',
    outcome: 'Resultaat',
    outcomes: {
      completed: 'Voltooid op {time}',
      declined: 'Geweigerd op {time}',
      expired: 'Verlopen op {time}',
      cancelled: 'Geannuleerd op {time}',
    },
    notCompleted: 'De ondertekening is niet voltooid, dus er is geen ondertekend document.',
    signers: 'Ondertekend door',
    fingerprints: 'Vingerafdrukken (SHA-256)',
    auditReport: 'Auditrapport',
    unknownCode: {
      title: 'Deze code is niet bekend',
      text: 'Controleer de code op typefouten. Een code bestaat uit 16 letters en cijfers en werkt alleen bij de dienst die de code heeft uitgegeven. Een dossier dat is gewist, is hier niet meer bekend.',
    },
    unknownFile: {
      title: 'Dit bestand is niet bekend',
      text: 'Het is geen voltooid document of auditrapport van deze dienst, of het is sindsdien gewijzigd. Ook door een pdf opnieuw op te slaan of af te drukken, verandert het bestand. Hebt u een zipbestand? Controleer de pdf’s daarin dan één voor één. Een dossier dat is gewist, is hier niet meer bekend.',
    },
    tooLarge: {
      title: 'Dit bestand is te groot om te versturen',
      text: 'Vul in plaats daarvan de code uit het auditrapport in.',
    },
    unreadable: {
      title: 'Er was niets te controleren',
      text: 'Vul een code in of kies een bestand en probeer het opnieuw.',
    },
  },
  validation: {
    form: {
      title: 'De handtekeningen in elk bestand controleren',
      intro:
        'Voor een pdf, een ondertekend XML-bestand, een .p7m- of .p7s-handtekening of een tijdstempel, ongeacht de herkomst.',
      fileLabel: 'Bestand met een handtekening of tijdstempel',
      fileHint: 'Het wordt ter controle naar deze dienst verstuurd en niet bewaard.',
      more: 'Losse handtekening of wachtwoord?',
      contentLabel: 'Het bijbehorende document',
      contentHint: 'Nodig als de handtekening of het tijdstempel een apart bestand is, zoals een .p7s of .tsr.',
      passwordLabel: 'Wachtwoord van de pdf',
      submit: 'Handtekeningen controleren',
    },
    verdicts: {
      valid: 'De handtekeningen zijn geldig',
      validTimestamp: 'Het tijdstempel is geldig',
      changed: 'Dit bestand is niet wat er is ondertekend',
      invalid: 'De handtekeningen zijn niet geldig',
      unconfirmed: 'De handtekeningen konden niet worden bevestigd',
    },
    labels: {
      content: 'Ondertekende inhoud',
      certificate: 'Certificaat',
      time: 'Tijdstip',
      changes: 'Latere wijzigingen',
    },
    integrity: {
      intact: 'Ongewijzigd.',
      broken: 'Komt niet overeen. De inhoud of de handtekening is gewijzigd.',
      unsupported: 'Niet te controleren: deze dienst ondersteunt de gebruikte methode niet.',
    },
    certificate: {
      issued: '{name}, uitgegeven door {issuer}',
      trusted: 'Deze dienst vertrouwt het.',
      untrusted: 'Deze dienst kan niet bevestigen van wie het is. Iedereen kan een certificaat op elke naam maken.',
      outOfDate: 'Het was verlopen of nog niet geldig, of niets bewijst dat het op tijd is gebruikt.',
      revoked: 'Het is ingetrokken.',
      unknownRevocation: 'Er kon niet worden bevestigd dat het niet is ingetrokken.',
      uncheckedRevocation: 'Er is niet gecontroleerd of het is ingetrokken.',
      qualified: 'Volgens een vertrouwenslijst is het een gekwalificeerd certificaat.',
    },
    time: {
      proven: '{time}, bewezen met een tijdstempel',
      claimed: '{time}, opgegeven en niet bewezen',
    },
    changes: {
      none: 'Geen.',
      allowed: 'Alleen toegestane, zoals ingevulde velden, meer handtekeningen of tijdstempels.',
      suspicious: 'Het bestand is daarna zo gewijzigd dat er iets anders kan staan.',
      partly: 'Slechts een deel van het bestand is gedekt.',
    },
    notOnRecord:
      'Dit bestand staat hier niet geregistreerd als voltooid document. Het kan van elders komen, of er ontbreekt nog een handtekening. Controleer of iedereen die u verwacht heeft ondertekend.',
    signature: 'Handtekening {number}',
    countersignature: 'Medeondertekening',
    timestamp: 'Tijdstempel',
    details: 'Technische details (in het Engels)',
    misses: {
      unsigned: {
        title: 'Geen handtekening gevonden',
        text: 'Het bestand bevat geen elektronische handtekening die te controleren is. Een afbeelding van een handtekening telt niet. Is de handtekening een apart bestand, kies dan dat bestand en voeg het document eronder toe.',
      },
      needsContent: {
        title: 'Het document is ook nodig',
        text: 'Deze handtekening of dit tijdstempel hoort bij een ander bestand. Kies het bestand opnieuw en voeg dat document eronder toe.',
      },
      needsPassword: {
        title: 'De pdf heeft een wachtwoord nodig',
        text: 'Het wachtwoord ontbrak of was onjuist. Kies het bestand opnieuw en voer het wachtwoord in.',
      },
      unusable: {
        title: 'Dit bestand kan niet worden gecontroleerd',
        text: 'Het is beschadigd of te complex, of de twee bestanden horen niet bij elkaar. Vraag het opnieuw op bij de afzender en kies eerst de handtekening.',
      },
    },
  },
};
