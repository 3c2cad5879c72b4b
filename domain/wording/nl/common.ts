import type { common as english } from '../en/common.js';
import type { Translation } from '../translation.js';

export const common: Translation<typeof english> = {
  time: '{time} ({zone})',
  page: {
    product: 'Countersign',
    apiDocs: 'Countersign-API',
    securedBy: 'Elektronisch ondertekenen met Countersign',
    download: 'Downloaden',
    downloadFile: '{name} downloaden',
    pages: { one: '{count} pagina', other: '{count} pagina’s' },
    done: { one: 'Afgerond door {done} van {count} persoon', other: 'Afgerond door {done} van de {count} personen' },
  },
};
