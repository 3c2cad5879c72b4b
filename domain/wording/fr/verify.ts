import type { verify as english } from '../en/verify.js';
import type { Translation } from '../translation.js';

export const verify: Translation<typeof english> = {
  verify: {
    title: 'Vérifier un document',
    intro: 'Comparez un document signé ou un rapport d’audit au registre tenu par ce service.',
    another: 'Nouvelle vérification',
    codeLabel: 'Code de vérification',
    codeHint: 'Il figure sur la première page du rapport d’audit.',
    codeSubmit: 'Vérifier le code',
    fileLabel: 'PDF signé ou rapport d’audit',
    fileStays: 'Le fichier reste sur votre appareil. Seule son empreinte est envoyée.',
    fileIsSent: 'Le fichier est envoyé à ce service pour vérification et n’est pas conservé.',
    fileSubmit: 'Vérifier le fichier',
    found: {
      code: 'Ce code figure au registre',
      file: 'Il s’agit du document signé, non modifié',
      auditReport: 'Il s’agit du rapport d’audit, non modifié',
    },
    codeOnly:
      'Un code ne prouve pas que votre exemplaire n’a pas été modifié. Pour vous en assurer, vérifiez le fichier lui-même.',
    organization: 'Envoyé par',
    name: 'Objet',
    outcome: 'Résultat',
    outcomes: {
      completed: 'Finalisé le {time}',
      declined: 'Refusé le {time}',
      expired: 'Expiré le {time}',
      cancelled: 'Annulé le {time}',
    },
    notCompleted: 'La signature n’a pas été menée à terme\u00a0: il n’existe donc pas de document signé.',
    signers: 'Signé par',
    fingerprints: 'Empreintes (SHA-256)',
    auditReport: 'Rapport d’audit',
    unknownCode: {
      title: 'Ce code est inconnu',
      text: 'Vérifiez qu’il ne contient pas de faute de frappe. Un code compte 16 lettres et chiffres et n’est valable qu’auprès du service qui l’a émis.',
    },
    unknownFile: {
      title: 'Ce fichier est inconnu',
      text: 'Ce n’est ni un document finalisé ni un rapport d’audit de ce service, ou bien il a été modifié depuis. Réenregistrer ou réimprimer un PDF le modifie également. Si vous avez un ZIP, vérifiez un à un les PDF qu’il contient.',
    },
    tooLarge: {
      title: 'Ce fichier est trop volumineux pour être envoyé',
      text: 'Saisissez plutôt le code du rapport d’audit.',
    },
    unreadable: {
      title: 'Il n’y avait rien à vérifier',
      text: 'Saisissez un code ou choisissez un fichier, puis réessayez.',
    },
  },
};
