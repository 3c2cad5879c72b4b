// One signature dictionary (ISO 32000-2, 12.8.1 and 12.8.3): whether it is intact, and what it states.
import { readDetachedCms } from '../../cms/read.js';
import { noData } from '../../cms/validation-data.js';
import type { Checked, Coverage, FoundSignature } from '../../validation/findings.js';
import { transforms } from '../reader/restrictions.js';
import { checkBareSignature } from './bare-signature.js';
import type { SignedPart } from './signed-file.js';

type Signature = Omit<FoundSignature, keyof Coverage>;

const CMS_FORMATS = ['ETSI.CAdES.detached', 'adbe.pkcs7.detached', 'adbe.pkcs7.sha1'];

export const uncovered = (): Checked => ({
  integrity: 'broken',
  fault: 'It does not cover a whole revision of the file.',
  certificate: null,
  algorithm: null,
  weaknesses: [],
  data: noData(),
});

const statingNothing = (checked: Checked): Signature => ({
  ...checked,
  packaging: 'enveloped',
  claimedTime: null,
  claimedName: null,
  reason: null,
  location: null,
  policy: null,
  profile: null,
  certification: null,
  timestamps: [],
  countersignatures: [],
});

/** ISO 32000-2, 7.9.4. */
function readDate(text = ''): Date | undefined {
  const match = /^(?:D:)?(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)?(?:([+-]\d\d)'?(\d\d)?)?/.exec(text);
  if (!match) return undefined;
  const [, year, month, day, hour, minute, second = '00', hours = '+00', minutes = '00'] = match;
  const date = new Date(`${year}-${month}-${day}T${hour}:${minute}:${second}${hours}:${minutes}`);
  return Number.isNaN(date.getTime()) ? undefined : date;
}

function check(
  { snapshot: { store }, dict, value }: SignedPart,
  content: Uint8Array[],
  certificates: Uint8Array[],
): Signature {
  if (!value) return statingNothing(uncovered());
  const format = store.name(dict, 'SubFilter') ?? 'unnamed';
  if (CMS_FORMATS.includes(format)) return readDetachedCms(value, content, certificates);
  if (format === 'adbe.x509.rsa_sha1') {
    return statingNothing({ ...uncovered(), ...checkBareSignature(value, store.oneOrMany(dict, 'Cert'), content) });
  }
  const fault = `Its format, ${format.slice(0, 100)}, is not supported.`;
  return statingNothing({ ...uncovered(), integrity: 'unsupported', fault });
}

/** `certificates` are the DSS's, for a signature that lacks its own. */
export function readSignature(part: SignedPart, content: Uint8Array[], certificates: Uint8Array[]): Signature {
  const { store } = part.snapshot;
  const found = check(part, content, certificates);
  const stated = (key: string) => store.text(part.dict, key) || undefined;
  const levels = transforms(store, part.dict, 'DocMDP').map((parameters) => store.number(parameters, 'P') ?? 2);
  return {
    ...found,
    packaging: 'enveloped',
    claimedTime: readDate(stated('M')) ?? found.claimedTime,
    claimedName: stated('Name') ?? found.claimedName,
    reason: stated('Reason') ?? found.reason,
    location: stated('Location') ?? found.location,
    certification: ([1, 2, 3] as const).find((level) => levels.includes(level)) ?? null,
  };
}
