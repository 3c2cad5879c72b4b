import type { identification as english } from '../en/identification.js';
import type { Translation } from '../translation.js';

export const identification: Translation<typeof english> = {
  identification: {
    status: {
      pending: {
        title: 'Bevestig uw identiteit',
        text: '{organization} vraagt om een foto van uw identiteitsbewijs en een foto van uzelf.',
      },
      returned: {
        title: 'Stuur uw foto’s opnieuw',
        text: '{organization} kon uw identiteit nog niet bevestigen. Vul uw gegevens opnieuw in, met nieuwe foto’s.',
      },
      submitted: {
        title: 'Uw foto’s zijn ontvangen',
        text: '{organization} laat ze controleren. U kunt deze pagina sluiten en de link later openen voor de uitslag.',
      },
      approved: {
        title: 'Uw identiteit is bevestigd',
        text: '{organization} heeft uw identificatie geaccepteerd. Dank u wel.',
      },
      rejected: {
        title: 'Uw identiteit kon niet worden bevestigd',
        text: 'Neem contact op met {organization} om te horen hoe u verder kunt.',
      },
      expired: {
        title: 'Deze link is verlopen',
        text: 'Vraag {organization} om een nieuwe.',
      },
      cancelled: {
        title: 'Dit verzoek is ingetrokken',
        text: 'Neem bij vragen contact op met {organization}.',
      },
    },
    open: 'Foto’s sturen',
    personal: 'Deze link is alleen voor u. Stuur hem niet door.',
    until: 'Deze link werkt tot {time}.',
    noScript: 'Deze pagina heeft JavaScript nodig. Zet het aan of gebruik een andere browser.',
    name: 'Naam',
    dateOfBirth: 'Geboortedatum',
    documentType: 'Soort document',
    documentCountry: 'Land van afgifte',
    documentNumber: 'Documentnummer',
    types: {
      passport: 'Paspoort',
      id_card: 'Identiteitskaart',
      driving_licence: 'Rijbewijs',
      residence_permit: 'Verblijfsvergunning',
    },
    images: {
      document: 'Voorkant van het document',
      documentBack: 'Achterkant van het document',
      selfie: 'Selfie',
    },
    hints: {
      document: 'De kant met uw pasfoto. Alle vier de hoeken in beeld, zonder schittering.',
      documentBack: 'Alleen als er gegevens op de achterkant staan.',
      selfie: 'Kijk recht in de camera, bij goed licht.',
    },
    takePhoto: 'Foto maken',
    chooseFile: 'Bestand kiezen',
    consent:
      'Ik ga ermee akkoord dat {organization}, of een dienstverlener in opdracht, deze foto’s en gegevens bewaart en controleert om mijn identiteit te bevestigen.',
    send: 'Ter controle versturen',
    faults: {
      missing: 'Voeg deze foto toe.',
      unreadable: 'Dit bestand is niet als foto te lezen. Kies een JPEG of PNG.',
      small: 'Deze foto is te klein. Gebruik een grotere.',
      reason: 'Kies een reden. Schrijf een andere reden in de toelichting.',
    },
    why: 'Reden',
    reasons: {
      document_unreadable: 'Het document is onscherp of onleesbaar.',
      document_incomplete: 'Een deel of een kant van het document ontbreekt.',
      document_expired: 'Het document is verlopen.',
      document_not_accepted: 'Dit soort document wordt niet geaccepteerd.',
      selfie_unclear: 'De selfie toont het gezicht niet duidelijk.',
      person_differs: 'De selfie lijkt niet de houder van het document te tonen.',
      data_differs: 'De gegevens wijken af van die op het document.',
      not_verifiable: 'Het document kon niet worden geverifieerd.',
      other: 'Een andere reden.',
    },
    review: {
      title: 'Identificatie beoordelen',
      text: 'Vergelijk de foto’s met deze gegevens. Er is niets automatisch vergeleken.',
      bornOnFile: 'Geregistreerde geboortedatum',
      returnedBefore: 'Laatst teruggestuurd om',
      decision: 'Besluit van {name}',
      decisions: {
        approve: 'Goedkeuren',
        return: 'Terugsturen ter correctie',
        reject: 'Afwijzen',
      },
      returnsLeft: 'Resterende keren terugsturen: {left}',
      note: 'Toelichting voor de persoon',
      confirm: 'Besluit vastleggen',
      done: {
        approve: 'Goedgekeurd',
        return: 'Teruggestuurd ter correctie',
        reject: 'Afgewezen',
      },
      doneBy: 'Het besluit van {name} is vastgelegd. U kunt deze pagina sluiten.',
      ended: 'Wacht de identificatie nog op beoordeling, vraag dan een nieuwe link aan.',
    },
  },
};
