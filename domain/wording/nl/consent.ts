import type { consent as english } from '../en/consent.js';
import type { Translation } from '../translation.js';

export const consent: Translation<typeof english> = {
  consentPage: {
    statement:
      'Door ‘{button}’ te kiezen gaat u, {name}, akkoord met het bovenstaande. {organization} bewaart daarvan een verzegeld bewijs, met het tijdstip, uw IP-adres en uw browser.',
    agree: 'Ik ga akkoord',
    decline: 'Weigeren',
    sure: 'Dit verzoek weigeren? Dat is definitief.',
    confirm: 'Ja, weigeren',
    back: 'Terug',
    incomplete: 'Hierboven ontbreekt iets of is iets ongeldig. Vul het aan en probeer het opnieuw.',
    notLoaded: 'Het document is nog niet geladen. Verschijnt het niet, laad de pagina dan opnieuw.',
    needsScript: 'Deze pagina heeft JavaScript nodig om uw antwoord te ontvangen.',
    onward: 'Doorgaan',
    download: 'Bewijs downloaden',
    given: {
      title: 'Bedankt, u bent akkoord gegaan',
      text: 'Uw toestemming is vastgelegd bij {organization}.',
    },
    declined: {
      title: 'U hebt geweigerd',
      text: 'Er is geen toestemming gegeven aan {organization}.',
    },
    expired: {
      title: 'Dit verzoek is verlopen',
      text: 'Vraag {organization} om een nieuwe link.',
    },
    cancelled: {
      title: 'Dit verzoek is geannuleerd',
      text: 'Neem bij vragen contact op met {organization}.',
    },
  },
  consentCheck: {
    found: 'Dit is het bewijs van toestemming, ongewijzigd',
    signer: 'Genoemde ondertekenaar',
    givenAt: 'Akkoord op',
    record: 'Bewijs van toestemming',
    shown: 'Getoonde inhoud',
    unchecked: 'De afzender heeft de ondertekenaar genoemd. Deze dienst heeft niet gecontroleerd wie de link had.',
  },
};
