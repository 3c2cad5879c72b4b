import type { common as english } from '../en/common.js';
import type { Translation } from '../translation.js';

export const common: Translation<typeof english> = {
  time: '{time} ({zone})',
  page: {
    product: 'Countersign',
    apiDocs: 'API Countersign',
    securedBy: 'Podpis elektroniczny w Countersign',
    download: 'Pobierz',
    downloadFile: 'Pobierz: {name}',
    pages: { one: '{count} strona', few: '{count} strony', many: '{count} stron', other: '{count} strony' },
    done: {
      one: 'Otrzymane odpowiedzi: {done} z {count}',
      few: 'Otrzymane odpowiedzi: {done} z {count}',
      many: 'Otrzymane odpowiedzi: {done} z {count}',
      other: 'Otrzymane odpowiedzi: {done} z {count}',
    },
  },
};
