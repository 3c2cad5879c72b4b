import type { signIn as english } from '../en/sign-in.js';
import type { Translation } from '../translation.js';

export const signIn: Translation<typeof english> = {
  signIn: {
    title: 'Inloggen',
    going: 'U gaat naar de inlogpagina…',
    returning: 'Uw inlogpoging wordt gecontroleerd…',
    closeWindow: 'U kunt dit venster sluiten en teruggaan naar het document.',
    windowBlocked:
      'Uw browser heeft het inlogvenster geblokkeerd. Sta pop-ups toe voor deze pagina en probeer het opnieuw.',
    failedTitle: 'U bent niet ingelogd',
    mismatchTitle: 'Dit is niet de uitgenodigde persoon',
    faults: {
      refused: 'Het inloggen is geannuleerd of geweigerd. U kunt het opnieuw proberen.',
      unavailable: 'De inlogdienst is nu niet bereikbaar. Probeer het over een paar minuten opnieuw.',
      invalid:
        'Het inloggen duurde te lang of kon niet worden bevestigd. Probeer het opnieuw en laat het de afzender weten als dit blijft gebeuren.',
      mismatch:
        'Het account waarmee u bent ingelogd, hoort niet bij deze uitnodiging. Log in met het juiste account of vraag de afzender uw gegevens te verbeteren.',
      closed:
        'Deze inlogpoging kan niet meer worden gebruikt voor dit verzoek. Open uw link om de stand van zaken te zien.',
      elsewhere:
        'Deze inlogpoging is al gebruikt of is in een andere browser begonnen. Open hier de link uit uw uitnodiging en log opnieuw in.',
    },
  },
};
