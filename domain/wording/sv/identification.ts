import type { identification as english } from '../en/identification.js';
import type { Translation } from '../translation.js';

export const identification: Translation<typeof english> = {
  identification: {
    status: {
      pending: {
        title: 'Bekräfta din identitet',
        text: '{organization} ber om ett foto av din id-handling och ett foto av dig.',
      },
      returned: {
        title: 'Skicka dina foton igen',
        text: '{organization} kunde inte bekräfta din identitet ännu. Fyll i dina uppgifter igen, med nya foton.',
      },
      submitted: {
        title: 'Dina foton har kommit fram',
        text: '{organization} låter granska dem. Du kan stänga sidan och öppna länken senare för att se resultatet.',
      },
      approved: {
        title: 'Din identitet är bekräftad',
        text: '{organization} har godkänt din identifiering. Tack.',
      },
      rejected: {
        title: 'Din identitet kunde inte bekräftas',
        text: 'Kontakta {organization} för att få veta hur du går vidare.',
      },
      expired: {
        title: 'Länken har gått ut',
        text: 'Be {organization} om en ny.',
      },
      cancelled: {
        title: 'Begäran har dragits tillbaka',
        text: 'Kontakta {organization} om du har frågor.',
      },
    },
    open: 'Skicka foton',
    personal: 'Länken är bara för dig. Skicka den inte vidare.',
    until: 'Länken gäller till {time}.',
    noScript: 'Sidan kräver JavaScript. Slå på det eller använd en annan webbläsare.',
    name: 'Namn',
    dateOfBirth: 'Födelsedatum',
    documentType: 'Typ av handling',
    documentCountry: 'Utfärdande land',
    documentNumber: 'Handlingens nummer',
    types: {
      passport: 'Pass',
      id_card: 'Id-kort',
      driving_licence: 'Körkort',
      residence_permit: 'Uppehållstillståndskort',
    },
    images: {
      document: 'Handlingens framsida',
      documentBack: 'Handlingens baksida',
      selfie: 'Selfie',
    },
    hints: {
      document: 'Sidan med din bild. Visa alla fyra hörn, utan reflexer.',
      documentBack: 'Bara om det står uppgifter på baksidan.',
      selfie: 'Titta rakt in i kameran, i bra ljus.',
    },
    takePhoto: 'Ta ett foto',
    chooseFile: 'Välj en fil',
    consent:
      'Jag samtycker till att {organization}, eller en anlitad leverantör, sparar och granskar dessa foton och uppgifter för att bekräfta min identitet.',
    send: 'Skicka för granskning',
    faults: {
      missing: 'Lägg till det här fotot.',
      unreadable: 'Filen kunde inte läsas som ett foto. Välj en JPEG eller PNG.',
      small: 'Fotot är för litet. Använd ett större.',
      reason: 'Välj ett skäl. Skriv ett annat skäl i meddelandet.',
    },
    why: 'Skäl',
    reasons: {
      document_unreadable: 'Handlingen är suddig eller går inte att läsa.',
      document_incomplete: 'En del eller en sida av handlingen saknas.',
      document_expired: 'Handlingen har gått ut.',
      document_not_accepted: 'Den här typen av handling godtas inte.',
      selfie_unclear: 'Selfien visar inte ansiktet tydligt.',
      person_differs: 'Selfien verkar inte visa handlingens innehavare.',
      data_differs: 'Uppgifterna skiljer sig från handlingens.',
      not_verifiable: 'Handlingen kunde inte verifieras.',
      other: 'Ett annat skäl.',
    },
    review: {
      title: 'Granska en identifiering',
      text: 'Jämför fotona med uppgifterna. Inget har jämförts automatiskt.',
      bornOnFile: 'Registrerat födelsedatum',
      returnedBefore: 'Senast återsänd för',
      decision: 'Beslut av {name}',
      decisions: {
        approve: 'Godkänn',
        return: 'Skicka tillbaka för rättelse',
        reject: 'Avslå',
      },
      returnsLeft: 'Återsändningar kvar: {left}',
      note: 'Meddelande till personen',
      confirm: 'Spara beslutet',
      done: {
        approve: 'Godkänd',
        return: 'Återsänd för rättelse',
        reject: 'Avslagen',
      },
      doneBy: 'Beslutet av {name} är sparat. Du kan stänga sidan.',
      ended: 'Be om en ny länk om identifieringen fortfarande väntar på granskning.',
    },
  },
};
