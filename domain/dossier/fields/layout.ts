/** Turns the fields that a caller asks for into boxes on pages. */
import { invalid, type InputError, Refusal } from '../../errors.js';
import { limits } from '../../limits.js';
import { parseRange } from './page-range.js';
import type { FieldRequest, Location } from './schemas.js';

export interface Size {
  width: number;
  height: number;
}

/** Points from the top left of the displayed page. Pages count from 1. */
export interface Box extends Size {
  page: number;
  x: number;
  y: number;
}

export interface Field {
  id: string;
  inviteeId: string;
  /** Kept so that a later round can place the field again, on a new file. */
  request: FieldRequest;
  /** None for an optional tag that the file lacks. */
  boxes: Box[];
}

export interface WantedField extends Omit<Field, 'boxes'> {
  /** Names the field in an error. */
  path: string;
}

/** What placing needs to know of a file. */
export interface Surface {
  pages: Size[];
  tags: Map<string, Box[]>;
}

const POINTS = { point: 1, mm: 72 / 25.4, inch: 72 };
const SMALLEST_SIDE = 4;

const TAGGED_SIZE: Record<FieldRequest['type'], Size> = {
  signature: { width: 160, height: 50 },
  initials: { width: 40, height: 30 },
  signatureDate: { width: 100, height: 16 },
  text: { width: 160, height: 16 },
};

export function placeFields(wanted: WantedField[], surfaces: Map<string, Surface>, before: Field[] = []): Field[] {
  const errors: InputError[] = [];
  let placed = before.flatMap(({ boxes }) => boxes).length;
  const fields = wanted.map(({ path, ...field }): Field => {
    const boxes: Box[] = [];
    for (const result of place(field.request, surfaces.get(field.request.file))) {
      if ('message' in result) errors.push({ path: `${path}.${result.path}`, message: result.message });
      else boxes.push(result);
      if (placed + boxes.length > limits.placedFields) throw tooManyFields();
    }
    placed += boxes.length;
    return { ...field, boxes };
  });
  if (errors.length > 0) throw invalid(errors, 'field_invalid');
  return [...before, ...fields];
}

export const tooManyFields = (): Refusal =>
  new Refusal(
    'too_many_fields',
    `A dossier has at most ${limits.placedFields} placed fields, and a field counts once for each page that it is on. Place fewer.`,
  );

function* place(request: FieldRequest, surface: Surface | undefined): Generator<Box | InputError> {
  const { locations = [], tag, defaultValue = '', maxLength } = request;
  if (defaultValue.length > maxLength) yield { path: 'defaultValue', message: 'Is longer than maxLength.' };
  if (!surface) {
    yield { path: 'file', message: "Must be the id of one of this dossier's files." };
  } else if (tag === undefined) {
    if (locations.length === 0) yield { path: 'locations', message: 'A field needs locations or a tag.' };
    for (const [index, location] of locations.entries()) yield* placeAt(location, surface.pages, `locations[${index}]`);
  } else {
    // The tag wins: a field that was read back has both, and its locations may be those of another file.
    const found = surface.tags.get(tag) ?? [];
    if (found.length === 0 && request.tagRequired) {
      yield { path: 'tag', message: `The file has no text "${tag}". Add it, or set tagRequired to false.` };
    }
    for (const text of found) yield* placeOver(text, TAGGED_SIZE[request.type], surface.pages);
  }
}

function placeAt(location: Location, pages: Size[], path: string): (Box | InputError)[] {
  const range = parseRange(String(location.range), pages.length);
  if ('fault' in range) return [{ path: `${path}.range`, message: range.fault }];
  const scale = POINTS[location.unit];
  const [x, y] = [location.x * scale, location.y * scale];
  const [width, height] = [location.width * scale, location.height * scale];
  if (Math.min(width, height) < SMALLEST_SIDE) {
    return [{ path, message: `Must be at least ${SMALLEST_SIDE} points wide and high. Check the unit.` }];
  }
  const boxes: Box[] = [];
  for (const page of range.pages) {
    const size = pages[page - 1] ?? { width: 0, height: 0 };
    if (x < 0 || y < 0 || x >= size.width || y >= size.height) {
      const shown = `${Math.round(size.width)} by ${Math.round(size.height)} points`;
      const start = `x ${location.x}, y ${location.y} (${location.unit})`;
      return [{ path, message: `Starts at ${start}, which is off page ${page}: that is ${shown}.` }];
    }
    boxes.push(moveInside({ page, x, y, width, height }, size));
  }
  return boxes;
}

/** The box stands on the tag's line, as a signature stands on its rule. */
function* placeOver(text: Box, { width, height }: Size, pages: Size[]): Generator<Box> {
  const size = pages[text.page - 1];
  const box = { ...text, y: text.y + text.height - height, width: Math.max(width, text.width), height };
  if (size) yield moveInside(box, size);
}

function moveInside(box: Box, page: Size): Box {
  const width = Math.min(box.width, page.width);
  const height = Math.min(box.height, page.height);
  const x = Math.max(0, Math.min(box.x, page.width - width));
  const y = Math.max(0, Math.min(box.y, page.height - height));
  return { page: box.page, x, y, width, height };
}

/** The fields that an invitee sees and fills. */
export const fieldsOf = (layout: Field[], inviteeId: string): Field[] =>
  layout.filter((field) => field.inviteeId === inviteeId && field.boxes.length > 0);
