import type { guaranteeCheck as english } from '../en/guarantee-check.js';
import type { Translation } from '../translation.js';

export const guaranteeCheck: Translation<typeof english> = {
  guaranteeCheck: {
    how: 'Pour vérifier une garantie, choisissez son PDF scellé. Pour vérifier un certificat d’authenticité, saisissez le code de sa première page : ce fichier lui-même n’est pas reconnu ici.',
    inForce: 'Cette garantie est en vigueur',
    ended: 'Cette garantie n’est plus en vigueur',
    byCode:
      'Voici l’état de la garantie à ce jour. Comparez-le à votre certificat. S’ils diffèrent, le certificat est périmé ou n’est pas authentique : demandez-en un nouveau.',
    byFile:
      'Votre fichier est la garantie telle qu’elle a été scellée, sans modification. Une partie de son montant a pu être payée ou faire l’objet d’une mainlevée depuis. Le code de son certificat d’authenticité indique ce qu’il en reste.',
    amended:
      'Les conditions ont été modifiées depuis l’émission. Le document scellé ne les donne donc pas toutes à lui seul.',
    ref: 'Référence du garant',
    date: 'Date d’émission',
    expiry: 'Expiration',
    endOfDay: 'Le {date} en fin de journée ({zone})',
    unlimited: 'Sans date d’expiration',
    nominalAmount: 'Montant',
    version: 'Version des conditions',
    fingerprint: 'Empreinte de la garantie (SHA-256)',
    checkedAt: 'Vérifié le',
  },
};
