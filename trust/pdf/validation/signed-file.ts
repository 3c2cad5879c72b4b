// Opens a PDF for validation, and finds each signature with the revision that it signed (ISO 32000-2, 12.8.1).
import type { PDFDict } from 'pdf-lib';
import { TrustError } from '../../errors.js';
import { asBuffer } from '../../x509/ber.js';
import { bytesOf, entryOf, isString } from '../objects.js';
import type { Field } from '../reader/fields.js';
import { findHeader, findStartXref } from '../reader/file-ends.js';
import { END, isSpace, Lexer } from '../reader/lexer.js';
import { Budget, damaged, isDamage, tooComplex, unlessDamaged } from '../reader/limits.js';
import { rebuildXref } from '../reader/rebuild.js';
import { Revisions, type Snapshot } from '../reader/revisions.js';
import { readSections } from '../reader/xref.js';

export interface SignedPart {
  /** As it was signed, where that can be told: a later revision can redefine any object, the signature's own too. */
  field: Field;
  dict: PDFDict;
  snapshot: Snapshot;
  /** `snapshot` is the revision that ends where the byte range does. */
  isPlaced: boolean;
  /** Where the unsigned gap starts and stops, and where the signed bytes end. */
  start: number;
  stop: number;
  end: number;
  /** Set only if the gap holds this value and nothing else. */
  value: Buffer | undefined;
}

export interface SignedFile {
  bytes: Buffer;
  headerOffset: number;
  revisions: Revisions;
  /** Why its objects had to be searched for. It then has one revision. */
  damage: TrustError | undefined;
  /** In signing order. */
  parts: SignedPart[];
}

const MAX_SIGNATURES = 1000;
const MAX_REMOVED = 10;

export const isTimestamp = ({ store }: Snapshot, signature: PDFDict | undefined): boolean =>
  store.name(signature, 'SubFilter') === 'ETSI.RFC3161';

function openRevisions(body: Buffer, password: string | undefined, budget: Budget) {
  try {
    const start = findStartXref(body);
    if (start === undefined) throw damaged('it does not say where its cross-reference is');
    return { revisions: new Revisions(body, readSections(body, start, budget).reverse(), budget, password) };
  } catch (damage) {
    if (!(damage instanceof TrustError) || !(isDamage(damage) || damage.code === 'pdf_truncated')) throw damage;
    // An edit that moved the objects has broken a signature, and that is the thing to tell.
    const revisions = unlessDamaged(() => new Revisions(body, [rebuildXref(body, budget, password)], budget, password));
    if (!revisions || !(isDamage(damage) || revisions.latest.fields.some(({ signature }) => signature))) throw damage;
    return { revisions, damage };
  }
}

/** Where the bytes before `end` say that their cross-reference is, if they end as a revision does. */
export function closingOffset(bytes: Buffer, end: number): number | undefined {
  let last = end;
  while (isSpace(bytes[last - 1] ?? END)) last--;
  const tail = bytes.subarray(Math.max(0, last - 1024), last);
  const keyword = tail.lastIndexOf('startxref');
  if (keyword === END || !tail.toString('latin1', keyword).endsWith('%%EOF')) return undefined;
  const lexer = new Lexer(tail, keyword + 'startxref'.length);
  const offset = lexer.integer();
  return lexer.skipSpace() === END ? offset : undefined;
}

function partOf(bytes: Buffer, snapshot: Snapshot, field: Field, dict: PDFDict): SignedPart {
  const range = snapshot.store.numbers(dict, 'ByteRange');
  const [first, start = 0, stop = 0, rest = 0] = range;
  const part = { field, dict, snapshot, isPlaced: false, start, stop, end: stop + rest, value: undefined };
  const isOrdered = first === 0 && start > 0 && start < stop && rest > 0 && part.end <= bytes.length;
  const contents = snapshot.store.resolve(entryOf(dict, 'Contents'));
  if (range.length !== 4 || !range.every(Number.isInteger) || !isOrdered || !isString(contents)) return part;
  snapshot.store.budget.spend('bytes to search', stop - start);
  const gap = bytes.toString('latin1', start, stop);
  const isValue = gap === `<${contents.asString()}>` && !/[^\da-f\s]/i.test(contents.asString());
  return isValue ? { ...part, value: bytesOf(contents) } : part;
}

function asSigned(bytes: Buffer, revisions: Revisions, latest: SignedPart): SignedPart {
  const offset = latest.value && closingOffset(bytes, latest.end);
  const index = offset === undefined ? -1 : revisions.sections.findIndex((section) => section.offset === offset);
  const snapshot = index === -1 ? undefined : unlessDamaged(() => revisions.at(index));
  if (!snapshot) return latest;
  const field = snapshot.fields.find(({ signature }) => {
    const [, start, stop = 0, rest = 0] = snapshot.store.numbers(signature, 'ByteRange');
    return start === latest.start && stop === latest.stop && stop + rest === latest.end;
  });
  if (!field?.signature) return latest;
  const signed = field.signature === latest.dict ? latest : partOf(bytes, snapshot, field, field.signature);
  return { ...signed, field, snapshot, isPlaced: true };
}

export function openSignedFile(input: Uint8Array, password: string | undefined, budget = new Budget(2)): SignedFile {
  const bytes = asBuffer(input);
  const headerOffset = findHeader(bytes);
  const { revisions, damage } = openRevisions(bytes.subarray(headerOffset), password, budget);
  const { latest } = revisions;
  const fields = new Map(
    latest.fields.toReversed().flatMap((field) => (field.signature ? [[field.signature, field]] : [])),
  );
  if (fields.size > MAX_SIGNATURES) throw tooComplex(`it has more than ${MAX_SIGNATURES} signatures and timestamps`);
  if (fields.size === 0) latest.pages.first();
  const parts = [...fields]
    .reverse()
    .map(([dict, field]) => asSigned(bytes, revisions, partOf(bytes, latest, field, dict)))
    .sort((a, b) => a.end - b.end);
  return { bytes, headerOffset, revisions, damage, parts };
}

/** The fields whose signatures a later revision took out of the form. Their bytes are still in the file. */
export function removedSignatures({ bytes, parts, revisions }: SignedFile, password: string | undefined): string[] {
  const seen = new Set(parts.map(({ start }) => start));
  const names: string[] = [];
  for (let at = bytes.indexOf('/ByteRange'); at !== END; at = bytes.indexOf('/ByteRange', at + 1)) {
    revisions.budget.spend('values', 1);
    const match = /^\/ByteRange\s*\[\s*0\s+(\d+)\s+(\d+)\s+(\d+)/.exec(bytes.toString('latin1', at, at + 120));
    const [start = 0, stop = 0, rest = 0] = match?.slice(1).map(Number) ?? [];
    if (seen.has(start) || bytes[start] !== 0x3c || bytes[stop - 1] !== 0x3e) continue;
    if (seen.add(start).size > parts.length + MAX_REMOVED) throw tooComplex('too many signatures were removed from it');
    // Adobe's usage rights are signed in the same way, but stand in no field.
    try {
      const earlier = openSignedFile(bytes.subarray(0, stop + rest), password, revisions.budget);
      names.push(...earlier.parts.filter((part) => part.start === start).map(({ field }) => field.name));
    } catch (error) {
      if (!(error instanceof TrustError) || error.code === 'pdf_too_complex') throw error;
      names.push('');
    }
  }
  return names;
}
