import type { consent as english } from '../en/consent.js';
import type { Translation } from '../translation.js';

export const consent: Translation<typeof english> = {
  consentPage: {
    statement:
      'Scegliendo «{button}», lei, {name}, accetta quanto sopra. {organization} ne conserva una prova sigillata, con l’ora, il suo indirizzo IP e il suo browser.',
    agree: 'Accetto',
    decline: 'Rifiuta',
    sure: 'Rifiutare questa richiesta? La scelta è definitiva.',
    confirm: 'Sì, rifiuta',
    back: 'Indietro',
    incomplete: 'Qui sopra un dato manca o non è valido. Lo completi e riprovi.',
    notLoaded: 'Il documento non è ancora stato caricato. Se non compare, ricarichi la pagina.',
    needsScript: 'Questa pagina ha bisogno di JavaScript per ricevere la sua risposta.',
    onward: 'Continua',
    download: 'Scarica la prova',
    given: {
      title: 'Grazie, ha accettato',
      text: 'Il suo consenso è registrato presso {organization}.',
    },
    declined: {
      title: 'Ha rifiutato',
      text: 'Non è stato dato alcun consenso a {organization}.',
    },
    expired: {
      title: 'Questa richiesta è scaduta',
      text: 'Chieda un nuovo link a {organization}.',
    },
    cancelled: {
      title: 'Questa richiesta è stata annullata',
      text: 'Per qualsiasi domanda contatti {organization}.',
    },
  },
  consentCheck: {
    found: 'Questa è la prova del consenso, inalterata',
    signer: 'Firmatario indicato',
    givenAt: 'Accettato il',
    record: 'Prova del consenso',
    shown: 'Contenuto mostrato',
    unchecked: 'Il firmatario è stato indicato dal mittente. Questo servizio non ha verificato chi avesse il link.',
  },
};
