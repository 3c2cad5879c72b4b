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
      text: 'Vérifiez qu’il ne contient pas de faute de frappe. Un code compte 16 lettres et chiffres et n’est valable qu’auprès du service qui l’a émis. Un dossier qui a été effacé n’est plus connu ici.',
    },
    unknownFile: {
      title: 'Ce fichier est inconnu',
      text: 'Ce n’est ni un document finalisé ni un rapport d’audit de ce service, ou bien il a été modifié depuis. Réenregistrer ou réimprimer un PDF le modifie également. Si vous avez un ZIP, vérifiez un à un les PDF qu’il contient. Un dossier qui a été effacé n’est plus connu ici.',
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
  validation: {
    form: {
      title: 'Vérifier les signatures de tout fichier',
      intro:
        'Pour un PDF, un fichier XML signé, une signature .p7m ou .p7s ou un horodatage, quelle qu’en soit l’origine.',
      fileLabel: 'Fichier portant une signature ou un horodatage',
      fileHint: 'Il est envoyé à ce service pour vérification et n’est pas conservé.',
      more: 'Signature séparée ou mot de passe\u00a0?',
      contentLabel: 'Le document correspondant',
      contentHint: 'Nécessaire lorsque la signature ou l’horodatage est un fichier distinct, par exemple .p7s ou .tsr.',
      passwordLabel: 'Mot de passe du PDF',
      submit: 'Vérifier les signatures',
    },
    verdicts: {
      valid: 'Les signatures sont valides',
      validTimestamp: 'L’horodatage est valide',
      changed: 'Ce fichier n’est pas celui qui a été signé',
      invalid: 'Les signatures ne sont pas valides',
      unconfirmed: 'Les signatures n’ont pas pu être confirmées',
    },
    labels: {
      content: 'Contenu signé',
      certificate: 'Certificat',
      time: 'Date',
      changes: 'Modifications ultérieures',
    },
    integrity: {
      intact: 'Non modifié.',
      broken: 'Ne correspond pas. Le contenu ou la signature a été modifié.',
      unsupported: 'Vérification impossible\u00a0: la méthode utilisée n’est pas prise en charge par ce service.',
    },
    certificate: {
      issued: '{name}, délivré par {issuer}',
      trusted: 'Ce service lui fait confiance.',
      untrusted:
        'Ce service ne peut pas confirmer à qui il appartient. N’importe qui peut créer un certificat à n’importe quel nom.',
      outOfDate: 'Il avait expiré ou n’était pas encore valide, ou rien ne prouve qu’il a été utilisé à temps.',
      revoked: 'Il a été révoqué.',
      unknownRevocation: 'Il n’a pas été possible de confirmer qu’il n’est pas révoqué.',
      uncheckedRevocation: 'Son éventuelle révocation n’a pas été vérifiée.',
      qualified: 'D’après une liste de confiance, il s’agit d’un certificat qualifié.',
    },
    time: {
      proven: '{time}, date prouvée par un horodatage',
      claimed: '{time}, date déclarée et non prouvée',
    },
    changes: {
      none: 'Aucune.',
      allowed:
        'Uniquement des modifications permises, comme des champs remplis, d’autres signatures ou des horodatages.',
      suspicious: 'Le fichier a ensuite été modifié d’une façon qui peut en changer le sens.',
      partly: 'Seule une partie du fichier est couverte.',
    },
    notOnRecord:
      'Ce fichier ne figure pas ici au registre des documents finalisés. Il peut venir d’ailleurs, ou il peut encore y manquer une signature. Vérifiez que toutes les personnes attendues ont signé.',
    signature: 'Signature {number}',
    countersignature: 'Contre-signature',
    timestamp: 'Horodatage',
    details: 'Détails techniques (en anglais)',
    misses: {
      unsigned: {
        title: 'Aucune signature trouvée',
        text: 'Le fichier ne contient aucune signature électronique vérifiable. L’image d’une signature n’en est pas une. Si la signature est un fichier distinct, choisissez celui-ci et ajoutez le document en dessous.',
      },
      needsContent: {
        title: 'Le document est aussi nécessaire',
        text: 'Cette signature ou cet horodatage se rapporte à un autre fichier. Choisissez de nouveau le fichier et ajoutez ce document en dessous.',
      },
      needsPassword: {
        title: 'Le PDF demande son mot de passe',
        text: 'Le mot de passe était absent ou erroné. Choisissez de nouveau le fichier et saisissez son mot de passe.',
      },
      unusable: {
        title: 'Ce fichier ne peut pas être vérifié',
        text: 'Il est endommagé ou trop complexe, ou les deux fichiers ne vont pas ensemble. Redemandez-le à son expéditeur et choisissez d’abord la signature.',
      },
    },
  },
};
