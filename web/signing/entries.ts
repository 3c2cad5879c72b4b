import type { EnteredValues } from '../../domain/dossier/fields/schemas.js';
import { kept } from '../link/storage.js';
import type { Box } from '../viewer/viewer.js';
import { isFixed, isMark, view, type Field } from './context.js';
import { faultOf } from './faults.js';

export type MarkType = 'signature' | 'initials';
/** A signature or initials: typed, or drawn and kept as a PNG data URL. */
export type Mark = { text: string } | { image: string };
/** A file that the service already has. */
export type Attached = { id: string; name: string; size: number };
/** For a signature or initials, whether the mark stands in this field. */
type Value = string | boolean | Attached;

interface Draft {
  /** A signer has one signature and one set of initials, however many fields show them. */
  marks: Partial<Record<MarkType, Mark>>;
  values: Record<string, Value>;
}

/** What the signer has entered. It outlives a reload, since a phone may drop the tab while they look something up. */
export class Entries {
  /** In reading order. */
  readonly fields = inReadingOrder(view.fields);
  readonly required = this.fields.filter((field) => field.required && !isFixed(field.type));
  // A resubmission may keep the field ids and change the files, and no one has agreed to those yet.
  readonly #store = kept<Draft>(['draft', view.invitee.id, ...view.files.map((file) => file.id)].join(':'));
  readonly #draft: Draft = this.#store.get() ?? { marks: {}, values: {} };
  readonly #listeners: ((changed: Field[]) => void)[] = [];
  /** The guide asks about every field at each key press, and a pattern is slow to compile. */
  readonly #faults = new Map<Field, string | null>();

  /** Calls the listener now, and after each change. */
  watch(listener: (changed: Field[]) => void): void {
    this.#listeners.push(listener);
    listener(this.fields);
  }

  adopted(type: MarkType): Mark | undefined {
    return this.#draft.marks[type];
  }

  mark({ type, id }: Field): Mark | undefined {
    return isMark(type) && this.#draft.values[id] ? this.adopted(type) : undefined;
  }

  text(field: Field): string {
    const value = field.type === 'signatureDate' ? view.today : this.#value(field);
    return typeof value === 'string' ? value : '';
  }

  attached(field: Field): Attached | undefined {
    const value = this.#value(field);
    return (typeof value === 'object' && value) || undefined;
  }

  isFilled(field: Field): boolean {
    if (isFixed(field.type)) return true;
    if (isMark(field.type)) return this.mark(field) !== undefined;
    const value = this.#value(field);
    return Boolean(typeof value === 'string' ? value.trim() : value);
  }

  /** What is wrong with its text, in words for the signer. */
  fault(field: Field): string | null {
    if (!this.#faults.has(field)) this.#faults.set(field, faultOf(field, this.text(field)));
    return this.#faults.get(field) ?? null;
  }

  /** Whether it can be sent as it is. */
  isSettled(field: Field): boolean {
    return this.isFilled(field) ? this.fault(field) === null : !field.required;
  }

  /** Puts a mark in these fields, and in place of the old one wherever that stood. */
  adopt(type: MarkType, mark: Mark, fields: Field[]): void {
    this.#draft.marks[type] = mark;
    for (const field of fields) this.#draft.values[field.id] = true;
    this.#changed(this.fields.filter((field) => field.type === type));
  }

  write(field: Field, value: Value): void {
    this.#draft.values[field.id] = value;
    this.#changed([field]);
  }

  /** The `values` of the sign call. */
  values(): EnteredValues {
    const values: EnteredValues = {};
    for (const field of this.fields) {
      const value = this.#entered(field);
      if (value !== undefined) values[field.id] = value;
    }
    return values;
  }

  forget(): void {
    this.#store.set(null);
  }

  #value(field: Field): Value | null {
    return this.#draft.values[field.id] ?? field.defaultValue;
  }

  /** What was emptied is sent empty, or its default would come back. */
  #entered(field: Field): EnteredValues[string] | undefined {
    if (isFixed(field.type)) return undefined;
    if (isMark(field.type)) return this.mark(field);
    if (field.type === 'checkbox') return this.isFilled(field);
    if (field.type !== 'attachment') return this.text(field).trim();
    const attached = this.attached(field);
    return attached && { attachment: attached.id };
  }

  #changed(fields: Field[]): void {
    this.#store.set(this.#draft);
    for (const field of fields) this.#faults.delete(field);
    for (const listener of this.#listeners) listener(fields);
  }
}

const byPosition = (a?: Box, b?: Box) => (a && b ? a.page - b.page || a.y - b.y || a.x - b.x : 0);

/** Fields with no box come last. A radio's boxes keep the order of its options. */
function inReadingOrder(fields: Field[]): Field[] {
  const fileOf = (field: Field) =>
    field.boxes.length === 0 ? view.files.length : view.files.findIndex((file) => file.id === field.file);
  return fields
    .map((field) => (field.type === 'radio' ? field : { ...field, boxes: [...field.boxes].sort(byPosition) }))
    .sort((a, b) => fileOf(a) - fileOf(b) || byPosition(a.boxes[0], b.boxes[0]));
}
