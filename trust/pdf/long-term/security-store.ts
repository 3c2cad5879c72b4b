// The document security store (ISO 32000-2, 12.8.4.3). It has no /VRI, which the baseline profile advises against.
import { PDFRawStream, PDFRef } from 'pdf-lib';
import { distinct, keyOf } from '../../recent.js';
import { collectValidationData } from '../../revocation/collect.js';
import type { LevelOptions } from '../../types.js';
import type { Checked } from '../../validation/findings.js';
import { dictOf, type Entries, entryOf } from '../objects.js';
import { readDss } from '../validation/dss.js';
import type { Revision } from '../writer/revision.js';

export type Certified = Pick<Checked, 'certificate' | 'data'>;

const KEYS = { certificates: 'Certs', crls: 'CRLs', ocsps: 'OCSPs' } as const;

/** Adds what the store lacks for these signatures and timestamps, and says whether it lacked anything. */
export async function addValidationData(
  revision: Revision,
  signed: Certified[],
  options: LevelOptions & { after?: Date | undefined },
): Promise<boolean> {
  const { store, catalog, catalogRef } = revision.pdf;
  const have = readDss(store, catalog);
  const data = await collectValidationData(signed, { ...options, have });
  // The signatures hold these too, but pyHanko takes only the store's as proof that a CRL's issuer existed.
  const stored = new Set(have.certificates.map(keyOf));
  const certificates = [...signed.flatMap((one) => one.data.certificates), ...data.certificates];
  data.certificates = distinct(certificates).filter((der) => !stored.has(keyOf(der)));
  const ref = entryOf(catalog, 'DSS');
  const dict = store.asDict(ref) ?? dictOf({});
  const entries: Entries = {};
  for (const kind of ['certificates', 'crls', 'ocsps'] as const) {
    const added = data[kind].map((der) => revision.add(PDFRawStream.of(dictOf({}), der)));
    if (added.length > 0) entries[KEYS[kind]] = [...store.items(dict, KEYS[kind]), ...added];
  }
  if (Object.keys(entries).length === 0) return false;

  const isOwnObject = ref instanceof PDFRef && store.asDict(ref) !== undefined;
  const DSS = isOwnObject ? ref : revision.add(dict);
  revision.update({ ref: DSS, dict }, entries);
  if (!isOwnObject) revision.update({ ref: catalogRef, dict: catalog }, { DSS });
  return true;
}
