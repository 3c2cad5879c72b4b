import type { messages as english } from '../en/messages.js';
import type { Translation } from '../translation.js';

export const messages: Translation<typeof english> = {
  mail: {
    greeting: 'Bonjour {name},',
    sign: {
      invite: 'Signature demandée : {dossier}',
      revised: 'Version révisée à signer : {dossier}',
      reminder: 'Rappel, signature demandée : {dossier}',
      title: 'Votre signature est demandée',
      text: '{organization} vous invite à lire et à signer «\u00a0{dossier}\u00a0».',
      action: 'Lire et signer',
    },
    review: {
      invite: 'Approbation demandée : {dossier}',
      revised: 'Version révisée à approuver : {dossier}',
      reminder: 'Rappel, approbation demandée : {dossier}',
      title: 'Votre approbation est demandée',
      text: '{organization} vous invite à lire et à approuver «\u00a0{dossier}\u00a0».',
      action: 'Lire et approuver',
    },
    stillWaiting: 'Pour rappel, cette demande attend toujours votre réponse.',
    newRound:
      'Il s’agit d’une nouvelle version. Elle remplace la précédente\u00a0: chaque personne est donc de nouveau sollicitée.',
    delegatedBy: '{by} vous a transmis cette demande.',
    message: 'Message de {organization}',
    deadline: 'Merci de répondre au plus tard le {time}.',
    reason: 'Motif indiqué',
    progress: {
      one: 'Réponses reçues\u00a0: {done} sur {count}.',
      other: 'Réponses reçues\u00a0: {done} sur {count}.',
    },
    signed: {
      subject: '{by} a signé : {dossier}',
      title: 'Une signature a été ajoutée',
      text: '{by} a signé «\u00a0{dossier}\u00a0».',
    },
    approved: {
      subject: '{by} a approuvé : {dossier}',
      title: 'Une approbation a été donnée',
      text: '{by} a approuvé «\u00a0{dossier}\u00a0».',
    },
    declined: {
      subject: 'Demande refusée : {dossier}',
      title: 'La demande a été refusée',
      text: '{by} a refusé «\u00a0{dossier}\u00a0». La signature n’est plus possible.',
      goesOnSubject: '{by} a refusé : {dossier}',
      goesOnTitle: 'Une personne a refusé',
      goesOn:
        '{by} a refusé «\u00a0{dossier}\u00a0». La demande se poursuit, car suffisamment d’autres membres de son groupe peuvent répondre.',
    },
    delegated: {
      subject: 'Demande transmise à {invitee} : {dossier}',
      title: 'La demande a été transmise',
      text: '{by} a transmis «\u00a0{dossier}\u00a0» à {invitee}, qui répondra à sa place.',
    },
    code: {
      subject: 'Votre code à usage unique de {organization}',
      title: 'Votre code à usage unique',
      text: 'Saisissez ce code sur la page où vous l’avez demandé\u00a0:',
      keyPurpose: 'Il permet de signer pendant trois minutes avec la clé «\u00a0{key}\u00a0» de {organization}.',
      purpose:
        'Il confirme que c’est bien vous qui ouvrez la demande «\u00a0{dossier}\u00a0» de {organization} et y répondez.',
      others: {
        one: 'Il vaut aussi pour {count} autre demande de {organization} qui attend votre réponse.',
        other: 'Il vaut aussi pour {count} autres demandes de {organization} qui attendent votre réponse.',
      },
      valid: {
        one: 'Il est valable {count} minute et ne peut servir qu’une fois.',
        other: 'Il est valable {count} minutes et ne peut servir qu’une fois.',
      },
      warning:
        'Ne communiquez jamais ce code, pas même à {organization}. Si vous ne l’avez pas demandé, ignorez ce message.',
    },
    blocked: {
      subject: 'Accès bloqué pour {invitee} : {dossier}',
      title: 'Trop de codes erronés',
      text: 'Un code erroné a été saisi trop souvent pour {invitee}, qui ne peut plus ouvrir «\u00a0{dossier}\u00a0». Vérifiez auprès de cette personne que les tentatives venaient bien d’elle, puis débloquez son accès.',
    },
    returned: {
      subject: 'Modifications demandées : {dossier}',
      title: 'Des modifications ont été demandées',
      text: '{by} a renvoyé «\u00a0{dossier}\u00a0» pour modification. La signature est suspendue jusqu’à l’envoi d’une nouvelle version.',
    },
    completed: {
      subject: 'Signature terminée : {dossier}',
      title: 'Signé et finalisé',
      text: 'Tout le monde a répondu\u00a0: le dossier «\u00a0{dossier}\u00a0» est finalisé.',
      attached: 'Votre exemplaire signé est en pièce jointe. Conservez-le en lieu sûr.',
      action: 'Télécharger votre exemplaire',
    },
    cancelled: {
      subject: 'Demande annulée : {dossier}',
      title: 'La demande a été annulée',
      text: 'Le dossier «\u00a0{dossier}\u00a0» de {organization} ne peut plus être signé. Aucune action n’est requise de votre part.',
    },
    expired: {
      subject: 'Demande expirée : {dossier}',
      title: 'La demande a expiré',
      text: 'Le délai pour «\u00a0{dossier}\u00a0» a expiré avant que tout le monde ait répondu. La signature n’est plus possible.',
    },
    inviteExpired: {
      subject: 'Invitation expirée : {dossier}',
      title: 'Une invitation a expiré',
      text: '{invitee} n’a pas répondu à «\u00a0{dossier}\u00a0» dans les délais. Envoyez une nouvelle invitation pour que la demande se poursuive.',
    },
    undeliverable: {
      subject: 'Impossible de joindre {invitee} : {dossier}',
      title: 'Un message n’a pas pu être remis',
      text: 'Le message destiné à {invitee} au sujet de «\u00a0{dossier}\u00a0» a été refusé pour l’adresse {address}. Vérifiez l’adresse ou transmettez-lui son lien par un autre moyen.',
    },
    linkFallback: 'Si le bouton ne fonctionne pas, copiez cette adresse dans votre navigateur\u00a0:',
    personal:
      'Ce lien vous est strictement personnel. Ne transférez pas ce message\u00a0: toute personne disposant du lien peut agir en votre nom.',
    footer: 'Envoyé par Countersign pour le compte de {organization}.',
  },
  sms: {
    notice: '{organization} - {subject}',
    keyCode: '{code} est votre code {organization} pour signer avec la clé "{key}".',
    code: '{code} est votre code {organization} pour "{dossier}".',
    others: { one: 'Il couvre {count} autre demande.', other: 'Il couvre {count} autres demandes.' },
    valid: {
      one: 'Valable {count} minute. Ne le communiquez jamais.',
      other: 'Valable {count} minutes. Ne le communiquez jamais.',
    },
  },
};
