import type { common as english } from '../en/common.js';
import type { Translation } from '../translation.js';

export const common: Translation<typeof english> = {
  time: '{time} ({zone})',
  page: {
    product: 'Countersign',
    apiDocs: 'API di Countersign',
    securedBy: 'Firma elettronica con Countersign',
    download: 'Scarica',
    downloadFile: 'Scarica {name}',
    pages: { one: '{count} pagina', other: '{count} pagine' },
    done: { one: 'Risposte ricevute: {done} su {count}', other: 'Risposte ricevute: {done} su {count}' },
  },
};
