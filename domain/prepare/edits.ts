/** What can be done to a field in the editor. Each edit gives a new field, so that undoing is keeping the old one. */
import type { FieldRequest, FieldType } from '../dossier/fields/schemas.js';
import { limits } from '../limits.js';
import { beside, type Box, inside, type Size } from './geometry.js';
import type { PlacedField } from './schemas.js';

export interface EditedField {
  key: string;
  /** Of a field that the caller placed. */
  id: string | undefined;
  inviteeId: string;
  request: FieldRequest;
  fromPdf?: PlacedField['fromPdf'];
  boxes: Box[];
}

export const NEW_SIZES: Record<FieldType, Size> = {
  signature: { width: 160, height: 50 },
  initials: { width: 60, height: 30 },
  signatureDate: { width: 110, height: 20 },
  text: { width: 160, height: 20 },
  textarea: { width: 240, height: 64 },
  label: { width: 160, height: 20 },
  checkbox: { width: 16, height: 16 },
  radio: { width: 16, height: 16 },
  dropdown: { width: 140, height: 20 },
  attachment: { width: 160, height: 24 },
};

export const newRequest = (type: FieldType, file: string): FieldRequest => ({
  type,
  file,
  tagRequired: true,
  maxLength: limits.textLength,
});

/** A field of the PDF's own stays where the PDF has it. */
export const isFixed = ({ request }: EditedField): boolean => request.name !== undefined;

export const withRequest = (field: EditedField, changes: Partial<FieldRequest>): EditedField => ({
  ...field,
  request: { ...field.request, ...changes },
});

/** Until this is done to it, a field keeps the caller's tag, ranges and units. */
export function withBoxes(field: EditedField, boxes: Box[]): EditedField {
  const locations = boxes.map(({ page, ...box }) => ({ range: String(page), unit: 'point' as const, ...box }));
  return { ...withRequest(field, { tag: undefined, locations }), boxes };
}

export function withBox(field: EditedField, index: number, box: Box): EditedField {
  const boxes = field.boxes.map((old, at) => (at === index ? box : old));
  return JSON.stringify(boxes) === JSON.stringify(field.boxes) ? field : withBoxes(field, boxes);
}

/** A default follows its option through a renaming, and goes with it. */
export function withOptions(field: EditedField, options: string[]): EditedField {
  const { options: before = [], defaultValue } = field.request;
  const chosen = String(defaultValue);
  if (defaultValue === undefined || options.includes(chosen)) return withRequest(field, { options });
  const renamed = options.length === before.length ? options[before.indexOf(chosen)] : undefined;
  return withRequest(field, { options, defaultValue: renamed });
}

/** Gives a radio one more option, with its box next to the last. */
export function withChoice(field: EditedField, nameOf: (number: number) => string, pages: Size[]): EditedField {
  const { options = [] } = field.request;
  const last = field.boxes.at(-1);
  const page = last && pages[last.page - 1];
  if (!last || !page) return field;
  let number = options.length + 1;
  while (options.includes(nameOf(number))) number++;
  const below = beside(last, [last], page);
  const isTaken = field.boxes.some((box) => box.page === below.page && box.x === below.x && box.y === below.y);
  const box = isTaken ? inside({ ...last, y: 2 * last.y - below.y }, page) : below;
  return withOptions(withBoxes(field, [...field.boxes, box]), [...options, nameOf(number)]);
}

/** Null when nothing is left of the field. */
export function withoutBox(field: EditedField, index: number): EditedField | null {
  if (field.boxes.length <= 1 || isFixed(field)) return null;
  const others = <Item>(items: Item[]): Item[] => items.filter((_item, at) => at !== index);
  const rest = withBoxes(field, others(field.boxes));
  return field.request.type === 'radio' ? withOptions(rest, others(field.request.options ?? [])) : rest;
}

export const onEveryPage = (field: EditedField, box: Box, pages: Size[]): EditedField =>
  withBoxes(
    field,
    pages.map((page, at) => inside({ ...box, page: at + 1 }, page)),
  );

export function copyOf(field: EditedField, key: string, pages: Size[]): EditedField {
  const boxes = field.boxes.map((box) => beside(box, field.boxes, pages[box.page - 1] ?? box));
  return { ...withBoxes(field, boxes), key, id: undefined };
}
