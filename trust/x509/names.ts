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

// Validators compare names after string preparation (RFC 4518), and pyHanko trusts no certificate whose name fails
// it. It fails on emoji, on private and unassigned characters, and on a right-to-left value that holds a
// left-to-right letter or does not both start and end with a right-to-left one (RFC 3454, section 6).
const UNCOMPARABLE =
  /[\p{Emoji_Presentation}\p{Co}\p{Cn}\p{Cs}\p{Bidi_Control}\ufffd]|\ufe0f|(?![\0-\uffff])[\p{S}\p{Cf}]/gu;
const RTL_BLOCKS = '\\u0590-\\u07bf\\ufb1d-\\ufdff\\ufe70-\\ufefc';
const RTL_LETTER = `(?:(?=[\\p{L}\\u05f3\\u05f4])[${RTL_BLOCKS}])`;
const RTL_PHRASE = new RegExp(`(${RTL_LETTER}(?:[${RTL_BLOCKS} -@«»\\u200c-\\u2027]*${RTL_LETTER})?)`, 'u');
const RTL_MARKS_AND_SIGNS = new RegExp(`(?!\\p{Nd})[${RTL_BLOCKS}]`, 'gu');

function fitName(text: string): string {
  const clean =
    text
      .replace(UNCOMPARABLE, '')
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

/** A name in one piece or, where it mixes directions, in a piece for each. */
function piecesOf(name: string): string[] {
  const pieces = fitName(name).split(RTL_PHRASE);
  if (pieces.length === 1) return pieces;
  return pieces
    .map((piece, index) => (index % 2 ? piece : piece.replace(RTL_MARKS_AND_SIGNS, '').trim()))
    .filter(Boolean);
}

const attribute = (type: string, text: string) => setOf(sequence(oid(type), tagged(0x0c, Buffer.from(text))));
const letterCount = (text: string) => text.match(/\p{L}/gu)?.length ?? 0;

/** An organization of this name. Readers show the common name, so it is the piece that says most. */
export function encodeName(name: string): Uint8Array {
  const pieces = piecesOf(name);
  const commonName = pieces.reduce((best, piece) => (letterCount(piece) > letterCount(best) ? piece : best));
  return sequence(...pieces.map((piece) => attribute(ORGANIZATION, piece)), attribute(COMMON_NAME, commonName));
}

/** A person of this name. Where it mixes directions, each piece is a common name, and readers show the last. */
export function encodePersonalName(name: string): Uint8Array {
  const pieces = piecesOf(name).toSorted((a, b) => letterCount(a) - letterCount(b));
  return sequence(...pieces.map((piece) => attribute(COMMON_NAME, piece)));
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
