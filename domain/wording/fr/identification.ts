import type { identification as english } from '../en/identification.js';
import type { Translation } from '../translation.js';

export const identification: Translation<typeof english> = {
  identification: {
    status: {
      pending: {
        title: 'Confirmez votre identité',
        text: '{organization} vous demande une photo de votre pièce d’identité et une photo de vous.',
      },
      returned: {
        title: 'Merci de renvoyer vos photos',
        text: '{organization} n’a pas encore pu confirmer votre identité. Saisissez de nouveau vos informations, avec de nouvelles photos.',
      },
      submitted: {
        title: 'Vos photos sont bien arrivées',
        text: '{organization} va les faire vérifier. Vous pouvez fermer cette page et rouvrir le lien plus tard pour voir le résultat.',
      },
      approved: {
        title: 'Votre identité est confirmée',
        text: '{organization} a accepté votre identification. Merci.',
      },
      rejected: {
        title: 'Votre identité n’a pas pu être confirmée',
        text: 'Contactez {organization} pour connaître la marche à suivre.',
      },
      expired: {
        title: 'Ce lien a expiré',
        text: 'Demandez-en un nouveau à {organization}.',
      },
      cancelled: {
        title: 'Cette demande a été retirée',
        text: 'Pour toute question, contactez {organization}.',
      },
    },
    open: 'Envoyer les photos',
    personal: 'Ce lien vous est réservé. Ne le transmettez pas.',
    until: 'Ce lien est valable jusqu’au {time}.',
    noScript: 'Cette page a besoin de JavaScript. Activez-le ou utilisez un autre navigateur.',
    name: 'Nom',
    dateOfBirth: 'Date de naissance',
    documentType: 'Type de document',
    documentCountry: 'Pays de délivrance',
    documentNumber: 'Numéro du document',
    types: {
      passport: 'Passeport',
      id_card: 'Carte d’identité',
      driving_licence: 'Permis de conduire',
      residence_permit: 'Titre de séjour',
    },
    images: {
      document: 'Recto du document',
      documentBack: 'Verso du document',
      selfie: 'Selfie',
    },
    hints: {
      document: 'La face avec votre photo. Les quatre coins visibles, sans reflet.',
      documentBack: 'Seulement si le verso porte des informations.',
      selfie: 'Regardez l’objectif bien en face, sous une bonne lumière.',
    },
    takePhoto: 'Prendre une photo',
    chooseFile: 'Choisir un fichier',
    consent:
      'J’accepte que {organization}, ou un prestataire agissant pour son compte, conserve et vérifie ces photos et informations pour confirmer mon identité.',
    send: 'Envoyer pour vérification',
    faults: {
      missing: 'Ajoutez cette photo.',
      unreadable: 'Ce fichier n’est pas lisible comme photo. Choisissez un JPEG ou un PNG.',
      small: 'Cette photo est trop petite. Utilisez-en une plus grande.',
      reason: 'Choisissez un motif. S’il s’agit d’un autre motif, écrivez-le dans la note.',
    },
    why: 'Motif',
    reasons: {
      document_unreadable: 'Le document est flou ou illisible.',
      document_incomplete: 'Il manque une partie ou une face du document.',
      document_expired: 'Le document est périmé.',
      document_not_accepted: 'Ce type de document n’est pas accepté.',
      selfie_unclear: 'Le selfie ne montre pas nettement le visage.',
      person_differs: 'Le selfie ne semble pas montrer le titulaire du document.',
      data_differs: 'Les informations diffèrent de celles du document.',
      not_verifiable: 'Le document n’a pas pu être vérifié.',
      other: 'Un autre motif.',
    },
    review: {
      title: 'Vérifier une identification',
      text: 'Comparez les photos à ces informations. Rien n’a été comparé automatiquement.',
      bornOnFile: 'Date de naissance enregistrée',
      returnedBefore: 'Motif du dernier renvoi',
      decision: 'Décision de {name}',
      decisions: {
        approve: 'Approuver',
        return: 'Renvoyer pour correction',
        reject: 'Rejeter',
      },
      returnsLeft: 'Renvois restants\u00a0: {left}',
      note: 'Note à la personne',
      confirm: 'Enregistrer la décision',
      done: {
        approve: 'Approuvée',
        return: 'Renvoyée pour correction',
        reject: 'Rejetée',
      },
      doneBy: 'La décision de {name} est enregistrée. Vous pouvez fermer cette page.',
      ended: 'Si l’identification attend toujours une vérification, demandez un nouveau lien.',
    },
  },
};
