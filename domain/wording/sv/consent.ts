import type { consent as english } from '../en/consent.js';
import type { Translation } from '../translation.js';

export const consent: Translation<typeof english> = {
  consentPage: {
    statement:
      'Genom att välja ”{button}” godkänner du, {name}, ovanstående. {organization} sparar ett förseglat bevis på det, med tidpunkten, din IP-adress och din webbläsare.',
    agree: 'Jag godkänner',
    decline: 'Avböj',
    sure: 'Vill du avböja den här begäran? Det går inte att ångra.',
    confirm: 'Ja, avböj',
    back: 'Tillbaka',
    incomplete: 'Något ovan saknas eller är ogiltigt. Komplettera och försök igen.',
    notLoaded: 'Dokumentet har inte lästs in än. Ladda om sidan om det inte visas.',
    needsScript: 'Sidan behöver JavaScript för att ta emot ditt svar.',
    onward: 'Fortsätt',
    download: 'Ladda ned beviset',
    given: {
      title: 'Tack, du har godkänt',
      text: 'Ditt samtycke är registrerat hos {organization}.',
    },
    declined: {
      title: 'Du har avböjt',
      text: 'Inget samtycke har lämnats till {organization}.',
    },
    expired: {
      title: 'Den här begäran har gått ut',
      text: 'Be {organization} om en ny länk.',
    },
    cancelled: {
      title: 'Den här begäran har återkallats',
      text: 'Kontakta {organization} om du har frågor.',
    },
  },
  consentCheck: {
    found: 'Det här är samtyckesbeviset, oförändrat',
    signer: 'Angiven undertecknare',
    givenAt: 'Godkänt',
    record: 'Samtyckesbevis',
    shown: 'Visat innehåll',
    unchecked: 'Avsändaren har angett undertecknaren. Tjänsten har inte kontrollerat vem som hade länken.',
  },
};
