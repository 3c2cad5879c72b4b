import type { signIn as english } from '../en/sign-in.js';
import type { Translation } from '../translation.js';

export const signIn: Translation<typeof english> = {
  signIn: {
    title: 'Connexion',
    going: 'Redirection vers la page de connexion…',
    returning: 'Vérification de votre connexion…',
    closeWindow: 'Vous pouvez fermer cette fenêtre et revenir au document.',
    windowBlocked:
      'Votre navigateur a bloqué la fenêtre de connexion. Autorisez les fenêtres pop-up pour cette page, puis réessayez.',
    failedTitle: 'La connexion n’a pas abouti',
    mismatchTitle: 'Ce n’est pas la personne invitée',
    faults: {
      refused: 'La connexion a été annulée ou refusée. Vous pouvez réessayer.',
      unavailable: 'Le service de connexion est injoignable pour le moment. Réessayez dans quelques minutes.',
      invalid:
        'Cette connexion a pris trop de temps ou n’a pas pu être confirmée. Réessayez, et prévenez l’expéditeur si cela se reproduit.',
      mismatch:
        'Le compte utilisé ne correspond pas à cette invitation. Connectez-vous avec le bon compte, ou demandez à l’expéditeur de corriger vos coordonnées.',
      closed: 'Cette connexion ne peut plus servir pour cette demande. Ouvrez votre lien pour voir où elle en est.',
      elsewhere:
        'Cette connexion a déjà servi ou a été commencée dans un autre navigateur. Ouvrez ici le lien de votre invitation, puis reconnectez-vous.',
    },
  },
};
