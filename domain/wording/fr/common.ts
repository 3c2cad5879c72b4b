import type { common as english } from '../en/common.js';
import type { Translation } from '../translation.js';

export const common: Translation<typeof english> = {
  time: '{time} ({zone})',
  page: {
    product: 'Countersign',
    apiDocs: 'API Countersign',
    securedBy: 'Signature électronique par Countersign',
    download: 'Télécharger',
    downloadFile: 'Télécharger {name}',
    pages: { one: '{count} page', other: '{count} pages' },
    done: { one: 'Réponses reçues\u00a0: {done} sur {count}', other: 'Réponses reçues\u00a0: {done} sur {count}' },
  },
};
