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
      text: 'Controleer de code op typefouten. Een code bestaat uit 16 letters en cijfers en werkt alleen bij de dienst die de code heeft uitgegeven.',
    },
    unknownFile: {
      title: 'Dit bestand is niet bekend',
      text: 'Het is geen voltooid document of auditrapport van deze dienst, of het is sindsdien gewijzigd. Ook door een pdf opnieuw op te slaan of af te drukken, verandert het bestand. Hebt u een zipbestand? Controleer de pdf’s daarin dan één voor één.',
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
};
