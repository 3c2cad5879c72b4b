import type { common as english } from '../en/common.js';
import type { Translation } from '../translation.js';

export const common: Translation<typeof english> = {
  time: '{time} ({zone})',
  page: {
    product: 'Countersign',
    apiDocs: 'API de Countersign',
    securedBy: 'Firma electrónica con Countersign',
    download: 'Descargar',
    downloadFile: 'Descargar {name}',
    pages: { one: '{count} página', other: '{count} páginas' },
    done: { one: 'Respuestas recibidas: {done} de {count}', other: 'Respuestas recibidas: {done} de {count}' },
  },
};
