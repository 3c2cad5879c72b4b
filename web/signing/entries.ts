import type { Box } from '../viewer/viewer.js';
import { view, type Field } from './context.js';

export type MarkType = 'signature' | 'initials';
/** A signature or initials: typed, or drawn and kept as a PNG data URL. */
export type Mark = { text: string } | { image: string };

interface Draft {
  /** A signer has one signature and one set of initials, however many fields show them. */
  marks: Partial<Record<MarkType, Mark>>;
  marked: Record<string, boolean>;
  texts: Record<string, string>;
}

/** What the signer has entered. It outlives a reload, since a phone may drop the tab while they look something up. */
export class Entries {
  /** In reading order. */
  readonly fields = inReadingOrder(view.fields);
  readonly required = this.fields.filter((field) => field.required && field.type !== 'signatureDate');
  // A resubmission may keep the field ids and change the files, and no one has agreed to those yet.
  readonly #key = ['draft', view.invitee.id, ...view.files.map((file) => file.id)].join(':');
  readonly #draft: Draft = withStorage(
    (storage) => JSON.parse(storage.getItem(this.#key) ?? 'null') as Draft | null,
  ) ?? {
    marks: {},
    marked: {},
    texts: {},
  };
  readonly #listeners: ((changed: Field[]) => void)[] = [];

  /** Calls the listener now, and after each change. */
  watch(listener: (changed: Field[]) => void): void {
    this.#listeners.push(listener);
    listener(this.fields);
  }

  adopted(type: MarkType): Mark | undefined {
    return this.#draft.marks[type];
  }

  mark(field: Field): Mark | undefined {
    const { type, id } = field;
    return (type === 'signature' || type === 'initials') && this.#draft.marked[id] ? this.adopted(type) : undefined;
  }

  text(field: Field): string {
    return this.#draft.texts[field.id] ?? field.defaultValue ?? '';
  }

  isFilled(field: Field): boolean {
    if (field.type === 'signatureDate') return true;
    return field.type === 'text' ? this.text(field).trim() !== '' : this.mark(field) !== undefined;
  }

  /** Puts a mark in these fields, and in place of the old one wherever that stood. */
  adopt(type: MarkType, mark: Mark, fields: Field[]): void {
    this.#draft.marks[type] = mark;
    for (const field of fields) this.#draft.marked[field.id] = true;
    this.#changed(this.fields.filter((field) => field.type === type));
  }

  unmark(field: Field): void {
    this.#draft.marked[field.id] = false;
    this.#changed([field]);
  }

  write(field: Field, text: string): void {
    this.#draft.texts[field.id] = text;
    this.#changed([field]);
  }

  /** The `values` of the sign call. A text that was emptied is sent empty, or its default would come back. */
  values(): Record<string, Mark | string> {
    const values: Record<string, Mark | string> = {};
    for (const field of this.fields) {
      const value = field.type === 'text' ? this.text(field).trim() : this.mark(field);
      if (value !== undefined) values[field.id] = value;
    }
    return values;
  }

  forget(): void {
    withStorage((storage) => storage.removeItem(this.#key));
  }

  #changed(fields: Field[]): void {
    withStorage((storage) => storage.setItem(this.#key, JSON.stringify(this.#draft)));
    for (const listener of this.#listeners) listener(fields);
  }
}

/** Storage may be full or forbidden. Signing works without it. */
function withStorage<Result>(use: (storage: Storage) => Result): Result | undefined {
  try {
    return use(sessionStorage);
  } catch {
    return undefined;
  }
}

const byPosition = (a?: Box, b?: Box) => (a && b ? a.page - b.page || a.y - b.y || a.x - b.x : 0);

function inReadingOrder(fields: Field[]): Field[] {
  const fileOf = (field: Field) => view.files.findIndex((file) => file.id === field.file);
  return fields
    .map((field) => ({ ...field, boxes: [...field.boxes].sort(byPosition) }))
    .sort((a, b) => fileOf(a) - fileOf(b) || byPosition(a.boxes[0], b.boxes[0]));
}
