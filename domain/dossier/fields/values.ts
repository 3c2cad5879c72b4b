/** What a signer enters in their fields. */
import type { ZodString } from 'zod';
import { invalid, type InputError } from '../../errors.js';
import { inMegabytes, limits } from '../../limits.js';
import { line, lines } from '../../schemas.js';
import type { Attachment } from '../state.js';
import type { Field } from './layout.js';
import type { EnteredValues } from './schemas.js';

/** `image` is an index into `images`: one drawing may stand in hundreds of fields. */
export type Value = { text: string } | { image: number };

export interface Values {
  version: 1;
  fields: Record<string, Value>;
  /** PNG files in base64. */
  images: string[];
  /** The files that the signer attached. */
  attachments: Attachment[];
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

export function readValues(fields: Field[], entered: EnteredValues, signerName: string): Values {
  const values: Values = { version: 1, fields: {}, images: [], attachments: [] };
  const known = new Set(fields.map(({ id }) => id));
  const errors: InputError[] = Object.keys(entered)
    .filter((id) => !known.has(id))
    .map((id) => ({ path: `values.${id}`, message: "Is not one of this signer's fields." }));

  for (const { id, request } of fields) {
    // The date is that of the recorded act, whatever is sent for it.
    if (request.type === 'signatureDate') continue;
    const reading =
      request.type === 'text'
        ? readText(entered[id], request)
        : readMark(entered[id], request.type === 'initials' ? initialsOf(signerName) : signerName, values.images);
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

function readText(entered: Entered, { required, defaultValue, maxLength, label }: Field['request']): Reading {
  if (typeof entered === 'object' && entered.image !== undefined) return { fault: 'Must be text, not an image.' };
  const text = (typeof entered === 'object' ? entered.text : entered) ?? defaultValue ?? '';
  if (text.trim() !== '') return checked(lines(maxLength), text);
  return required ? { fault: `${label === undefined ? 'This field' : `"${label}"`} must be filled in.` } : null;
}

function readMark(entered: Entered, fallback: string, images: string[]): Reading {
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
