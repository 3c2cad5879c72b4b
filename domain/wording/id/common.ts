import type { common as english } from '../en/common.js';
import type { Translation } from '../translation.js';

export const common: Translation<typeof english> = {
  time: '{time} ({zone})',
  page: {
    product: 'Countersign',
    apiDocs: 'API Countersign',
    securedBy: 'Tanda tangan elektronik oleh Countersign',
    download: 'Unduh',
    downloadFile: 'Unduh {name}',
    pages: { other: '{count} halaman' },
    done: { other: '{done} dari {count} orang telah selesai' },
  },
};
