/** What a signer enters in their fields. */
import type { ZodString } from 'zod';
import { invalid, type InputError } from '../../errors.js';
import { inMegabytes, limits } from '../../limits.js';
import { line, lines } from '../../schemas.js';
import type { Attachment } from '../state.js';
import type { EnteredValues, FieldView } from './schemas.js';
import { faultInText } from './text-faults.js';

/** `image` is an index into `images`: one drawing may stand in hundreds of fields. `attachment` is one too. */
export type Value = { text: string } | { image: number } | { checked: boolean } | { attachment: number };

export interface Values {
  version: 1;
  fields: Record<string, Value>;
  /** PNG files in base64. */
  images: string[];
  /** The files that the signer attached. */
  attachments: Attachment[];
}

/** A file that the signer has uploaded for a field. */
export interface Offered {
  fieldId: string;
  attachment: Attachment;
}

type Entered = EnteredValues[string] | undefined;
type Reading = Value | { fault: string } | null;

export const PNG_URL = 'data:image/png;base64,';

export function initialsOf(name: string): string {
  const words = name.replaceAll(/\([^)]*\)/g, ' ').split(/[\s-]+/);
  const letters = words.flatMap((word) => /\p{L}\p{M}*/u.exec(word)?.[0] ?? []);
  const kept = letters.length > 4 ? [...letters.slice(0, 3), ...letters.slice(-1)] : letters;
  return kept.join('').toUpperCase() || Array.from(name).slice(0, 2).join('');
}

export function readValues(
  fields: FieldView[],
  entered: EnteredValues,
  signerName: string,
  offered: Offered[],
): Values {
  const values: Values = { version: 1, fields: {}, images: [], attachments: [] };
  const known = new Set(fields.map(({ id }) => id));
  const errors: InputError[] = Object.keys(entered)
    .filter((id) => !known.has(id))
    .map((id) => ({ path: `values.${id}`, message: "Is not one of this signer's fields." }));

  const read = (field: FieldView, value: Entered): Reading => {
    const { type } = field;
    // The date is that of the recorded act and a label is the owner's, whatever is sent for them.
    if (type === 'signatureDate') return null;
    if (type === 'label') return { text: String(field.defaultValue) };
    if (type === 'checkbox') return readTick(value, field);
    if (type === 'attachment') return readAttachment(value, field, offered, values.attachments);
    if (type !== 'signature' && type !== 'initials') return readText(value, field);
    if (value === undefined && !field.required) return null;
    return readMark(value, type === 'initials' ? initialsOf(signerName) : signerName, values.images);
  };
  for (const field of fields) {
    const { id } = field;
    const reading = read(field, entered[id]);
    if (reading && 'fault' in reading) errors.push({ path: `values.${id}`, message: reading.fault });
    else if (reading) values.fields[id] = reading;
  }
  if (errors.length > 0) throw invalid(errors);
  return values;
}

function checked(schema: ZodString, text: string): Reading {
  const result = schema.safeParse(text);
  return result.success ? { text: result.data } : { fault: result.error.issues[0]?.message ?? 'Is not valid.' };
}

const missing = ({ required, label }: FieldView, what: string): Reading =>
  required ? { fault: `${label === null ? 'This field' : `"${label}"`} must ${what}.` } : null;

function readText(entered: Entered, field: FieldView): Reading {
  const { text: given, ...other } = typeof entered === 'object' ? entered : { text: entered };
  const text = given ?? field.defaultValue ?? '';
  if (typeof text !== 'string' || Object.keys(other).length > 0) return { fault: 'Must be text.' };
  const { options } = field;
  if (text.trim() === '') return missing(field, options.length > 0 ? 'have an option chosen' : 'be filled in');
  if (options.length > 0) {
    const listed = options.slice(0, 20).map((option) => JSON.stringify(option));
    const fault = `Must be one of: ${listed.join(', ')}${options.length > listed.length ? ', …' : '.'}`;
    return options.includes(text.trim()) ? { text: text.trim() } : { fault };
  }
  const plain = text.replaceAll(/\r\n?/g, '\n');
  const fault = faultInText(field, plain);
  return fault === undefined ? checked(lines(field.maxLength), plain) : { fault };
}

function readTick(entered: Entered, field: FieldView): Reading {
  const ticked = entered ?? field.defaultValue ?? false;
  if (typeof ticked !== 'boolean') return { fault: 'Must be true or false.' };
  return (ticked ? null : missing(field, 'be ticked')) ?? { checked: ticked };
}

function readAttachment(entered: Entered, field: FieldView, offered: Offered[], kept: Attachment[]): Reading {
  if (entered === undefined || entered === '') return missing(field, 'have a file attached');
  const id = typeof entered === 'object' ? entered.attachment?.toLowerCase() : undefined;
  const found = offered.find(({ fieldId, attachment }) => fieldId === field.id && attachment.id === id);
  if (found) return { attachment: kept.push(found.attachment) - 1 };
  return { fault: "Must be {attachment: id}, with an id that this link's POST /attachments gave for this field." };
}

function readMark(entered: Entered, fallback: string, images: string[]): Reading {
  if (typeof entered === 'boolean') return { fault: 'Must have either text or image.' };
  const { text, image } = typeof entered === 'object' ? entered : { text: entered ?? fallback, image: undefined };
  if (text !== undefined && image === undefined) return checked(line(), text);
  if (text !== undefined || image === undefined) return { fault: 'Must have either text or image.' };

  const base64 = image.slice(PNG_URL.length);
  if (base64.length > Math.ceil(limits.imageBytes / 3) * 4) {
    return { fault: `An image has at most ${inMegabytes(limits.imageBytes)}. Make it smaller.` };
  }
  if (!image.startsWith(PNG_URL) || !/^[A-Za-z0-9+/]+={0,2}$/.test(base64)) {
    return { fault: `Must be a PNG as a data URL, starting "${PNG_URL}".` };
  }
  if (!images.includes(base64)) images.push(base64);
  if (images.length > limits.images) return { fault: `A signer has at most ${limits.images} different images.` };
  return { image: images.indexOf(base64) };
}
