// Distinguished names (X.520), as text in the manner of RFC 4514.
import { createHash } from 'node:crypto';
import * as asn1js from 'asn1js';
import type { AttributeTypeAndValue, RelativeDistinguishedNames } from 'pkijs';
import { TrustError } from '../errors.js';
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
export function encodePersonalName(name: string, identifier?: string): Uint8Array {
  const pieces = piecesOf(name).toSorted((a, b) => letterCount(a) - letterCount(b));
  const serial = identifier === undefined ? [] : [{ attribute: 'serialNumber', value: serialNumberOf(identifier) }];
  return sequence(...serial.map(encodePart), ...pieces.map((piece) => attribute(COMMON_NAME, piece)));
}

/** A serialNumber is a short PrintableString. An identifier that is none stands there as its hash, and is never cut. */
function serialNumberOf(identifier: string): string {
  const fits = SYNTAXES.serialNumber?.form.test(identifier) && !/^SHA256:|^ | $/.test(identifier);
  return fits ? identifier : `SHA256:${createHash('sha256').update(identifier).digest('base64')}`;
}

export interface NamePart {
  /** In any case: `CN`, `O`, `OU`, `C`, `ST`, `L`, `emailAddress` and the other labels that `formatName` writes. */
  attribute: string;
  value: string;
}

const TYPES = new Map(Object.entries(LABELS).map(([type, label]) => [label.toLowerCase(), type]));
TYPES.set('email', '1.2.840.113549.1.9.1').set('e', '1.2.840.113549.1.9.1');

const [UTF8, PRINTABLE, IA5] = [0x0c, 0x13, 0x16];
const textUpTo = (most: number) => ({
  tag: UTF8,
  form: new RegExp(`^[^\\p{Cc}\\p{Cs}]{1,${most}}$`, 'u'),
  wanted: `one line of 1 to ${most} characters`,
});
/** RFC 5280's string types and bounds, where they differ from a common name's. */
const SYNTAXES: Record<string, ReturnType<typeof textUpTo>> = {
  C: { tag: PRINTABLE, form: /^[A-Z]{2}$/, wanted: 'a country code of two capitals, such as NL' },
  serialNumber: { tag: PRINTABLE, form: /^[A-Za-z\d '()+,./:=?-]{1,64}$/, wanted: 'up to 64 ASCII letters and digits' },
  emailAddress: { tag: IA5, form: /^(?=.{3,255}$)[!-?A-~]+@[!-?A-~]+$/, wanted: 'a mail address in ASCII' },
  DC: { tag: IA5, form: /^[\w-]{1,63}$/, wanted: 'one label of a domain name' },
  L: textUpTo(128),
  ST: textUpTo(128),
  street: textUpTo(128),
};

function encodePart({ attribute: given, value }: NamePart): Uint8Array {
  const type = TYPES.get(given.toLowerCase()) ?? given;
  const label = Object.hasOwn(LABELS, type) ? LABELS[type] : undefined;
  if (label === undefined) {
    const known = Object.values(LABELS).join(', ');
    throw new TrustError('option_invalid', `A subject has no attribute "${given}". Use one of ${known}.`);
  }
  const { tag, form, wanted } = SYNTAXES[label] ?? textUpTo(MAX_LENGTH);
  const text = value.normalize('NFC').trim();
  if (!form.test(text)) throw new TrustError('option_invalid', `The subject's ${label} must be ${wanted}.`);
  return setOf(sequence(oid(type), tagged(tag, Buffer.from(text))));
}

/** The parts in the order given. With `organization`, that is its `O` whatever the parts say. */
export function encodeSubject(parts: readonly NamePart[], organization?: string): Uint8Array {
  if (parts.length === 0) throw new TrustError('option_invalid', 'The subject is empty. Give it at least a CN.');
  if (organization === undefined) return sequence(...parts.map(encodePart));
  const others = parts.filter(({ attribute: given }) => (TYPES.get(given.toLowerCase()) ?? given) !== ORGANIZATION);
  return sequence(...piecesOf(organization).map((piece) => attribute(ORGANIZATION, piece)), ...others.map(encodePart));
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
