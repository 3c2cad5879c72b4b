import type { common as english } from '../en/common.js';
import type { Translation } from '../translation.js';

export const common: Translation<typeof english> = {
  time: '{time} ({zone})',
  page: {
    product: 'Countersign',
    apiDocs: 'Countersigns API',
    securedBy: 'Elektronisk signering med Countersign',
    download: 'Ladda ner',
    downloadFile: 'Ladda ner {name}',
    pages: { one: '{count} sida', other: '{count} sidor' },
    done: { one: '{done} av {count} person är klar', other: '{done} av {count} personer är klara' },
  },
};
