// Distinguished names (X.520), as text in the manner of RFC 4514.
import * as asn1js from 'asn1js';
import type { AttributeTypeAndValue, RelativeDistinguishedNames } from 'pkijs';
import { oid, sequence, setOf, tagged } from './der.js';

const COMMON_NAME = '2.5.4.3';
const ORGANIZATION = '2.5.4.10';
/** RFC 5280's bound for both, in characters. */
const MAX_LENGTH = 64;

const LABELS: Record<string, string> = {
  [COMMON_NAME]: 'CN',
  [ORGANIZATION]: 'O',
  '2.5.4.4': 'SN',
  '2.5.4.5': 'serialNumber',
  '2.5.4.6': 'C',
  '2.5.4.7': 'L',
  '2.5.4.8': 'ST',
  '2.5.4.9': 'street',
  '2.5.4.11': 'OU',
  '2.5.4.12': 'title',
  '2.5.4.42': 'GN',
  '2.5.4.97': 'organizationIdentifier',
  '0.9.2342.19200300.100.1.25': 'DC',
  '1.2.840.113549.1.9.1': 'emailAddress',
};

function fitName(text: string): string {
  const clean =
    text
      .normalize('NFC')
      .replace(/[\s\p{Cc}]+/gu, ' ')
      .trim() || 'Unnamed';
  const characters = Array.from(clean);
  return characters.length <= MAX_LENGTH
    ? clean
    : `${characters
        .slice(0, MAX_LENGTH - 1)
        .join('')
        .trimEnd()}…`;
}

const attribute = (type: string, text: string) => setOf(sequence(oid(type), tagged(0x0c, Buffer.from(fitName(text)))));

export function encodeName(commonName: string, organization?: string): Uint8Array {
  const owner = organization === undefined ? [] : [attribute(ORGANIZATION, organization)];
  return sequence(...owner, attribute(COMMON_NAME, commonName));
}

function textOf({ value }: AttributeTypeAndValue): string {
  const block: asn1js.AsnType = value;
  if (block instanceof asn1js.BaseStringBlock) return block.getValue();
  return `#${Buffer.from(value.valueBeforeDecodeView).toString('hex')}`;
}

export function commonNameOf(name: RelativeDistinguishedNames): string | null {
  const found = name.typesAndValues.findLast(({ type }) => type === COMMON_NAME);
  return found ? textOf(found) : null;
}

/** The most specific part first: `CN=Ada Example, O=Example Ltd, C=GB`. */
export function formatName(name: RelativeDistinguishedNames): string {
  return name.typesAndValues
    .map((part) => `${LABELS[part.type] ?? part.type}=${textOf(part).replace(/["+,;<>\\]/g, '\\$&')}`)
    .toReversed()
    .join(', ');
}
