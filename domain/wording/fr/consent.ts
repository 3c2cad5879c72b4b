import type { consent as english } from '../en/consent.js';
import type { Translation } from '../translation.js';

export const consent: Translation<typeof english> = {
  consentPage: {
    statement:
      'En choisissant « {button} », vous, {name}, acceptez ce qui précède. {organization} en conserve une preuve scellée, avec l’heure, votre adresse IP et votre navigateur.',
    agree: 'J’accepte',
    decline: 'Refuser',
    sure: 'Refuser cette demande ? C’est définitif.',
    confirm: 'Oui, refuser',
    back: 'Retour',
    incomplete: 'Une information ci-dessus manque ou n’est pas valide. Complétez-la, puis réessayez.',
    notLoaded: 'Le document n’est pas encore chargé. S’il n’apparaît pas, rechargez la page.',
    needsScript: 'Cette page a besoin de JavaScript pour recevoir votre réponse.',
    onward: 'Continuer',
    download: 'Télécharger la preuve',
    given: {
      title: 'Merci, vous avez accepté',
      text: 'Votre consentement est enregistré auprès de {organization}.',
    },
    declined: {
      title: 'Vous avez refusé',
      text: 'Aucun consentement n’a été donné à {organization}.',
    },
    expired: {
      title: 'Cette demande a expiré',
      text: 'Demandez un nouveau lien à {organization}.',
    },
    cancelled: {
      title: 'Cette demande a été annulée',
      text: 'Contactez {organization} si vous avez des questions.',
    },
  },
  consentCheck: {
    found: 'Il s’agit de la preuve de consentement, inchangée',
    signer: 'Signataire désigné',
    givenAt: 'Accepté le',
    record: 'Preuve de consentement',
    shown: 'Contenu affiché',
    unchecked: 'L’expéditeur a désigné le signataire. Ce service n’a pas vérifié qui détenait le lien.',
  },
};
