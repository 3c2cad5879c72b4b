import type { signIn as english } from '../en/sign-in.js';
import type { Translation } from '../translation.js';

export const signIn: Translation<typeof english> = {
  signIn: {
    title: 'Accesso',
    going: 'Apertura della pagina di accesso…',
    returning: 'Verifica dell’accesso…',
    closeWindow: 'Può chiudere questa finestra e tornare al documento.',
    windowBlocked: 'Il browser ha bloccato la finestra di accesso. Consenta i pop-up per questa pagina e riprovi.',
    failedTitle: 'Accesso non effettuato',
    mismatchTitle: 'Non è la persona invitata',
    faults: {
      refused: 'L’accesso è stato annullato o rifiutato. Può riprovare.',
      unavailable: 'Il servizio di accesso al momento non è raggiungibile. Riprovi tra qualche minuto.',
      invalid:
        'L’accesso ha richiesto troppo tempo o non è stato possibile confermarlo. Riprovi e avvisi il mittente se succede ancora.',
      mismatch:
        'L’account con cui ha effettuato l’accesso non corrisponde a questo invito. Acceda con l’account giusto o chieda al mittente di correggere i Suoi dati.',
      closed:
        'Questo accesso non può più essere usato per questa richiesta. Apra il Suo link per vedere a che punto è.',
      elsewhere:
        'Questo accesso è già stato usato o è stato avviato in un altro browser. Apra qui il link del Suo invito e acceda di nuovo.',
    },
  },
};
