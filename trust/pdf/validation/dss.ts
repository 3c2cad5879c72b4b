// The document security store (ISO 32000-2, 12.8.4.3).
import { type PDFDict, PDFRawStream } from 'pdf-lib';
import type { ValidationData } from '../../types.js';
import { unlessDamaged } from '../reader/limits.js';
import type { Objects } from '../reader/object-store.js';

/** Some producers list an item only under the signature that it is for. One that cannot be read is left out. */
export function readDss(store: Objects, catalog: PDFDict): ValidationData {
  const read = (key: string, ownKey: string): Uint8Array[] => {
    const dss = store.dict(catalog, 'DSS');
    const own = store.dict(dss, 'VRI')?.values() ?? [];
    const items = [...store.items(dss, key), ...own.flatMap((entry) => store.items(store.asDict(entry), ownKey))];
    return [...new Set(items)].flatMap((item) => {
      const stream = unlessDamaged(() => store.resolve(item));
      return (stream instanceof PDFRawStream && unlessDamaged(() => [store.decode(stream)])) || [];
    });
  };
  return {
    certificates: unlessDamaged(() => read('Certs', 'Cert')) ?? [],
    crls: unlessDamaged(() => read('CRLs', 'CRL')) ?? [],
    ocsps: unlessDamaged(() => read('OCSPs', 'OCSP')) ?? [],
  };
}
