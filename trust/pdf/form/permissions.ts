// What earlier signatures still allow: DocMDP and FieldMDP (ISO 32000-2, 12.8.2.2, 12.8.2.4 and 12.7.5.5).
import { PDFBool, type PDFDict, type PDFRef } from 'pdf-lib';
import { TrustError } from '../../errors.js';
import { entryOf } from '../objects.js';
import type { Field } from '../reader/fields.js';
import { tooComplex } from '../reader/limits.js';
import type { Pdf } from '../reader/open.js';
import { covers, readLock, restrictionsOf } from '../reader/restrictions.js';
import type { Values } from '../reader/values.js';
import { ANNOTATION, FIELD } from './flags.js';

/** An empty signature field that came with the file. */
export interface OwnField extends Field {
  ref: PDFRef;
  /** Signing it applies a lock that would keep others from signing. */
  closes: boolean;
}

export interface Permissions {
  certification: 2 | 3 | null;
  /** The signature fields that may be added. */
  newFields: 'any' | 'invisible' | 'none';
  isLocked: (name: string) => boolean;
  /** Empty unless new fields are restricted. */
  ownFields: OwnField[];
  /** Infinite unless no field may be added. */
  signaturesLeft: number;
}

/** Every field is compared with each of them. */
const MAX_CLOSED_LOCKS = 1000;

/** Throws if the file allows no further signature. */
export function readPermissions({ store, catalog, fields }: Pdf): Permissions {
  if (store.get(catalog, 'NeedsRendering') === PDFBool.True && entryOf(store.dict(catalog, 'AcroForm'), 'XFA')) {
    const cause = 'The PDF is a dynamic XFA form: its pages are only a stand-in for what Adobe Reader draws.';
    throw new TrustError('pdf_unsupported', `${cause} Print it to a new PDF there, and use that.`);
  }
  const { levels, locks } = restrictionsOf(store, catalog, fields);
  if (levels.includes(1)) {
    const message =
      'The PDF is certified against all changes, so a signature would invalidate it. Ask its author for a copy that allows signing.';
    throw new TrustError('pdf_certified', message);
  }

  const closed = locks.filter((lock) => !lock.include);
  if (closed.length > MAX_CLOSED_LOCKS) throw tooComplex('too many of its signatures lock the whole form');
  const named = new Set(locks.flatMap((lock) => (lock.include ? [...lock.names] : [])));
  const merged = [{ include: true, names: named, level: undefined }, ...closed];
  const isLocked = (name: string): boolean => merged.some((lock) => covers(lock, name));
  const restricted = levels.length > 0 || locks.some((lock) => lock.level !== undefined);
  const newFields = closed.length > 0 ? 'none' : restricted ? 'invisible' : 'any';
  const ownFields = newFields === 'any' ? [] : findOwnFields(store, fields, isLocked);
  const closing = ownFields.filter((field) => field.closes).length;
  const signaturesLeft = newFields === 'none' ? ownFields.length - closing + Math.min(closing, 1) : Infinity;
  if (signaturesLeft === 0 || locks.some((lock) => lock.level === 1)) {
    const message =
      'A signature has locked this PDF, so another signature would invalidate it. Ask for a copy that is not locked.';
    throw new TrustError('pdf_locked', message);
  }
  const certification = levels.length === 0 ? null : levels.every((level) => level === 3) ? 3 : 2;
  return { certification, newFields, isLocked, ownFields, signaturesLeft };
}

/** What signing a field would put into force. One that `closes` restricts new signature fields too. */
export function lockOf(values: Values, field: PDFDict): { covers(name: string): boolean; closes: boolean } | undefined {
  const dict = values.dict(field, 'Lock');
  const lock = dict && readLock(values, dict);
  return lock && { covers: (name) => covers(lock, name), closes: !lock.include || lock.level !== undefined };
}

/** Binding seed values ask for a particular certificate, reason or format. */
export function hasBindingSeed(values: Values, field: PDFDict): boolean {
  const seed = values.dict(field, 'SV');
  return [seed, values.dict(seed, 'Cert'), values.dict(seed, 'TimeStamp')].some((part) => values.number(part, 'Ff'));
}

/** Beyond this many, the rest are left alone: each is compared with every other. */
const MAX_OWN_FIELDS = 200;

function findOwnFields(values: Values, fields: Field[], isLocked: (name: string) => boolean): OwnField[] {
  const empty = fields
    .filter(({ type, dict, flags }) => type === 'Sig' && !values.get(dict, 'V') && !(flags & FIELD.readOnly))
    // Validators accept a new appearance only where field and widget are one object.
    .filter(({ dict }) => !entryOf(dict, 'Kids'))
    .filter(({ dict }) => !((values.number(dict, 'F') ?? 0) & (ANNOTATION.hidden | ANNOTATION.noView)))
    .filter(({ dict }) => !hasBindingSeed(values, dict))
    .filter(({ name }) => !isLocked(name))
    .slice(0, MAX_OWN_FIELDS);
  return empty.flatMap(({ ref, ...field }) => {
    const dict = values.dict(field.dict, 'Lock');
    const lock = dict && readLock(values, dict);
    const others = empty.filter((other) => other.dict !== field.dict);
    const closes = !!lock && (!lock.include || lock.level === 1 || others.some(({ name }) => covers(lock, name)));
    return ref ? [{ ...field, ref, closes }] : [];
  });
}
