import type { common as english } from '../en/common.js';
import type { Translation } from '../translation.js';

export const common: Translation<typeof english> = {
  time: '{time} ({zone})',
  page: {
    product: 'Countersign',
    apiDocs: 'Countersign-API',
    securedBy: 'Elektronisch unterschreiben mit Countersign',
    download: 'Herunterladen',
    downloadFile: '{name} herunterladen',
    pages: { one: '{count} Seite', other: '{count} Seiten' },
    done: { one: 'Erledigt: {done} von {count} Person', other: 'Erledigt: {done} von {count} Personen' },
  },
};
