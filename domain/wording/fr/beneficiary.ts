import type { beneficiary as english } from '../en/beneficiary.js';
import type { Translation } from '../translation.js';

export const beneficiary: Translation<typeof english> = {
  beneficiary: {
    name: 'Garantie {ref}',
    mail: {
      open: 'Ouvrir la garantie',
      codeNeeded:
        'Vous pourrez consulter le détail après avoir saisi un code à usage unique, que nous enverrons à cette adresse.',
      keep: 'Conservez ce message\u00a0: le lien est votre accès à la garantie.',
      codePurpose:
        'Il ouvre une garantie émise par {organization} et vous permet d’en demander le paiement ou d’en donner mainlevée.',
    },
    news: {
      available: {
        title: 'Une garantie en votre faveur',
        text: 'Vous êtes bénéficiaire de la garantie {ref}, émise par {organization}.',
      },
      amended: {
        title: 'Votre garantie a été modifiée',
        text: '{organization} a modifié la garantie {ref}. Veuillez prendre connaissance de ses nouvelles conditions.',
      },
      claimPaid: {
        title: 'Une demande de paiement a été réglée',
        text: '{organization} a enregistré le règlement d’une demande de paiement au titre de la garantie {ref}.',
      },
      claimReturned: {
        title: 'Votre demande de paiement vous a été retournée',
        text: '{organization} vous a retourné, sans la régler, votre demande au titre de la garantie {ref}. Consultez le motif sans tarder\u00a0: une demande ne peut être présentée de nouveau que tant que la garantie est en vigueur.',
      },
      claimLapsed: {
        title: 'Votre demande de paiement est caduque',
        text: 'La garantie {ref} a pris fin, ce qui rend caduque votre demande en cours.',
      },
      released: {
        title: 'Une mainlevée a pris effet',
        text: '{organization} a enregistré une mainlevée de la garantie {ref}. Le montant libéré ne peut plus être appelé.',
      },
      releaseReturned: {
        title: 'Votre mainlevée vous a été retournée',
        text: '{organization} vous a retourné votre mainlevée de la garantie {ref}, en indiquant un motif.',
      },
      expiring: {
        title: 'Votre garantie arrive à expiration',
        text: 'La garantie {ref} émise par {organization} arrive à expiration. Toute demande de paiement doit être présentée avant son expiration.',
      },
      expired: {
        title: 'Votre garantie a expiré',
        text: 'La garantie {ref} a expiré. Aucune nouvelle demande n’est possible, mais une demande présentée à temps peut encore être réglée.',
      },
      closed: {
        title: 'Votre garantie a été clôturée',
        text: '{organization} a clôturé la garantie {ref}. Plus aucun paiement ne peut être demandé à ce titre.',
      },
      reassigned: {
        title: 'La garantie a un nouveau bénéficiaire',
        text: 'La garantie {ref} a été transférée à un autre bénéficiaire et votre lien ne permet plus de l’ouvrir. Contactez {organization} si cela vous surprend.',
      },
      other: {
        title: 'Du nouveau sur votre garantie',
        text: 'Il y a du nouveau concernant la garantie {ref} émise par {organization}.',
      },
    },
    gate: {
      text: '{organization} protège cette garantie par un code à usage unique.',
      blocked:
        'Trop de codes erronés ont été saisis. La garantie elle-même n’est pas affectée. Demandez à {organization} de débloquer le lien.',
      noScript: 'Cette page nécessite JavaScript. Activez-le ou ouvrez le lien dans un autre navigateur.',
    },
    instruments: {
      BANK_GTEE: 'Garantie bancaire',
      SURETY_BOND: 'Cautionnement',
      STANDBY_LC: 'Lettre de crédit stand-by',
    },
    types: {
      ADVANCE_PAY: 'Restitution d’acompte',
      PERFORM_CONTRACT: 'Bonne exécution',
    },
    statuses: {
      ISSUED: 'En vigueur',
      EXPIRED: 'Expirée',
      RELEASED: 'Mainlevée donnée',
      CLOSED: 'Clôturée',
    },
    ended: 'Cette garantie a pris fin. Vous pouvez toujours la consulter, la télécharger et l’imprimer.',
    terms: {
      title: 'Conditions actuelles',
      prevails: 'Ceci est un résumé. Le texte intégral figure dans la garantie cachetée et ses avenants.',
      available: 'Montant disponible',
      paid: 'Montant réglé',
      released: 'Montant libéré',
      guarantor: 'Garant',
      applicant: 'Donneur d’ordre',
      beneficiary: 'Bénéficiaire',
      obligor: 'Débiteur principal',
      type: 'Type',
      nominal: 'Montant de la garantie',
      expiry: 'Expiration',
      endOfDay: '{day}, à la fin de la journée ({zone})',
      unlimited: 'Durée indéterminée',
      expiryCondition: 'Condition d’expiration',
      demands: 'Demandes de paiement',
      rules: 'Règles applicables',
      law: 'Droit applicable',
      jurisdiction: 'Juridiction compétente',
      contract: 'Contrat',
      contractAmount: 'Montant du contrat',
      purpose: 'Objet',
      wording: 'Texte',
    },
    demands: {
      any: 'Les demandes partielles et multiples sont admises.',
      NMLT: 'Une seule demande est admise, totale ou partielle.',
      NPRT: 'Toute demande doit porter sur la totalité du montant disponible.',
      NMPT: 'Une seule demande est admise, pour la totalité du montant disponible.',
    },
    documents: {
      title: 'Documents',
      sealed: 'La garantie cachetée',
      certificate: 'Certificat d’authenticité',
      verificationCode: 'Code de vérification {code}',
      view: 'Lire la garantie',
      print: 'Imprimer',
    },
    kinds: {
      claim: 'Demande de paiement',
      release: 'Mainlevée',
      amendment: 'Avenant',
      close: 'Clôture',
    },
    history: {
      title: 'Demandes et historique',
      issued: 'Garantie émise',
      version: 'Version {version} des conditions, à compter du {day}',
      open: 'En cours d’examen',
      returned: 'Retournée',
      withdrawn: 'Retirée ou caduque',
      done: 'A pris effet',
      paid: 'Réglée',
      sent: 'Réception',
      returnReason: 'Motif du retour',
      examineBy: 'Date limite d’examen',
      suspendedUntil: 'Paiement pouvant être suspendu jusqu’au',
      settled: 'Date et référence du garant',
      text: 'Déclaration',
      resubmit: 'Corriger et présenter de nouveau',
      withdraw: 'Retirer',
    },
    form: {
      amountIn: 'Montant en {currency}',
      available: 'Disponible\u00a0: {amount}.',
      amountUnclear: 'Saisissez un montant supérieur à zéro, sous cette forme\u00a0: {example}',
      addFiles: 'Ajouter des fichiers',
      removeFile: 'Retirer {name}',
      fileLimits: 'Au plus {files} fichiers, de {size} chacun et {total} au total.',
      next: 'Continuer',
      doubtful:
        'Une tentative précédente a peut-être abouti. Vérifiez vos demandes ci-dessous avant tout nouvel envoi. Votre saisie est conservée.',
    },
    claim: {
      open: 'Demander le paiement',
      pay: 'Paiement',
      extend: 'Proroger ou payer',
      extendText:
        'Vous acceptez une prorogation au lieu du paiement. Si elle est accordée, votre demande est réputée retirée.',
      extendTo: 'Proroger jusqu’au',
      extendAfter: 'Saisissez une date postérieure au {day}.',
      text: 'Votre demande, avec toute déclaration exigée par la garantie',
      textMissing: 'Rédigez votre demande ici ou joignez-la sous forme de fichier.',
      confirm: 'Confirmez votre demande',
      effect:
        'Il s’agit d’une demande formelle adressée à {organization}. Le donneur d’ordre en est informé et peut la lire.',
      submit: 'Envoyer la demande',
      sent: '{organization} a reçu votre demande de {amount}. Nous vous informerons de sa réponse par e-mail.',
    },
    release: {
      open: 'Donner mainlevée',
      full: 'Mainlevée totale',
      fullText: 'La garantie prend fin et toute demande en cours devient caduque.',
      part: 'Mainlevée partielle',
      partText: 'Le solde reste en vigueur.',
      text: 'Déclaration (facultatif)',
      confirm: 'Confirmez la mainlevée',
      effect: 'Une fois enregistrée par {organization}, la mainlevée est irrévocable.',
      waiver: 'Je renonce au droit de demander {amount} au titre de cette garantie.',
      waiverAll: 'Je renonce à tous les droits au titre de cette garantie.',
      submit: 'Envoyer la mainlevée',
      sent: '{organization} a reçu votre mainlevée. Nous vous informerons de sa réponse par e-mail.',
    },
    withdraw: {
      title: 'Retirer cette demande\u00a0?',
      text: 'Cette action est définitive. Une nouvelle demande n’est possible que tant que la garantie est en vigueur.',
      done: 'Votre demande a été retirée.',
    },
    refusals: {
      amount_exceeded: 'Ce montant dépasse le solde de la garantie. Saisissez un montant inférieur.',
      demand_not_allowed:
        'Les conditions n’autorisent pas cette demande. Voir «\u00a0Demandes de paiement\u00a0» dans les conditions actuelles.',
      guarantee_expired: 'La garantie a expiré\u00a0: cet envoi n’est plus possible.',
      wrong_state: 'La garantie ou cette demande a changé entre-temps. Revenez à la garantie pour voir où elle en est.',
      too_many: 'Aucune autre demande n’est possible ici. Veuillez contacter le garant.',
      file_empty: 'L’un des fichiers est vide. Retirez-le.',
      file_type_not_allowed:
        'Le format de l’un des fichiers n’est pas accepté. Utilisez PDF, Word, Excel, texte, JPEG, PNG ou TIFF.',
      invalid_request: 'Cet envoi n’a pas été accepté. Vérifiez votre saisie ou contactez le garant.',
    },
  },
};
