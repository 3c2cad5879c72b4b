import type { signIn as english } from '../en/sign-in.js';
import type { Translation } from '../translation.js';

export const signIn: Translation<typeof english> = {
  signIn: {
    title: 'Accesso',
    going: 'Apertura della pagina di accesso…',
    returning: 'Verifica dell’accesso…',
    closeWindow: 'Puoi chiudere questa finestra e tornare al documento.',
    windowBlocked: 'Il browser ha bloccato la finestra di accesso. Consenti i pop-up per questa pagina e riprova.',
    failedTitle: 'Accesso non effettuato',
    mismatchTitle: 'Non è la persona invitata',
    faults: {
      refused: 'L’accesso è stato annullato o rifiutato. Puoi riprovare.',
      unavailable: 'Il servizio di accesso al momento non è raggiungibile. Riprova tra qualche minuto.',
      invalid:
        'L’accesso ha richiesto troppo tempo o non è stato possibile confermarlo. Riprova e avvisa il mittente se succede ancora.',
      mismatch:
        'L’account con cui hai effettuato l’accesso non corrisponde a questo invito. Accedi con l’account giusto o chiedi al mittente di correggere i tuoi dati.',
      closed:
        'Questo accesso non può più essere usato per questa richiesta. Apri il tuo link per vedere a che punto è.',
      elsewhere:
        'Questo accesso è già stato usato o è stato avviato in un altro browser. Apri qui il link del tuo invito e accedi di nuovo.',
    },
  },
};
