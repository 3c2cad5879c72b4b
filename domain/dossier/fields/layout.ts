/** Turns the fields that a caller asks for into boxes on pages. */
import { invalid, type InputError, Refusal } from '../../errors.js';
import { limits } from '../../limits.js';
import { type Adopted, adopt, type Claim, conflictsAmong } from './by-name.js';
import { faultsOfRequest } from './check-request.js';
import { formLimits } from './limits.js';
import { parseRange } from './page-range.js';
import type { FieldRequest, Location, PdfField } from './schemas.js';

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
  /** What the PDF adds to the request of a field that is placed by name. */
  adopted?: Adopted;
  /** None for an optional tag that the file lacks, and for an attachment that has no place. */
  boxes: Box[];
}

export interface WantedField extends Omit<Field, 'boxes' | 'adopted'> {
  /** Names the field in an error. */
  path: string;
}

/** What placing needs to know of a file. */
export interface Surface {
  pages: Size[];
  tags: Map<string, Box[]>;
  /** Its own fields, if any is named. */
  form?: PdfField[];
}

const POINTS = { point: 1, mm: 72 / 25.4, inch: 72 };
const SMALLEST_SIDE = 4;

const TAGGED_SIZE: Record<FieldRequest['type'], Size> = {
  signature: { width: 160, height: 50 },
  initials: { width: 40, height: 30 },
  signatureDate: { width: 100, height: 16 },
  text: { width: 160, height: 16 },
  textarea: { width: 240, height: 60 },
  label: { width: 160, height: 16 },
  checkbox: { width: 12, height: 12 },
  radio: { width: 12, height: 12 },
  dropdown: { width: 160, height: 16 },
  attachment: { width: 160, height: 16 },
};

/** A field's request, as the PDF completes it. */
export const termsOf = ({ request, adopted }: Pick<Field, 'request' | 'adopted'>): FieldRequest => ({
  ...request,
  ...adopted,
});

/** Unless `signers` is 1, no field is given out whose signature would lock the file. */
export function placeFields(
  wanted: WantedField[],
  surfaces: Map<string, Surface>,
  before: Field[] = [],
  signers = Infinity,
): Field[] {
  const errors: InputError[] = [];
  let placed = before.flatMap(({ boxes }) => boxes).length;
  const fields = wanted.map(({ path, ...rest }): Field => {
    const field: Field = { ...rest, boxes: [] };
    const faults: InputError[] = [];
    for (const result of place(field.request, surfaces)) {
      if ('message' in result) faults.push(result);
      else if ('page' in result) field.boxes.push(result);
      else field.adopted = result;
      if (placed + field.boxes.length > limits.placedFields) throw tooManyFields();
    }
    placed += field.boxes.length;
    if (faults.length === 0) faults.push(...faultsOfRequest(termsOf(field)));
    if (faults.length === 0) faults.push(...faultsOfRadio(field));
    errors.push(...faults.map((fault) => ({ ...fault, path: `${path}.${fault.path}` })));
    return field;
  });
  const all = [...before.map((field) => ({ ...field, path: '' })), ...wanted];
  if (errors.length === 0) errors.push(...faultsTogether(all, surfaces, signers));
  if (errors.length > 0) throw invalid(errors, 'field_invalid');
  return [...before, ...fields];
}

function faultsOfRadio(field: Field): InputError[] {
  const { type, options = [], tag } = termsOf(field);
  const { length } = field.boxes;
  if (type !== 'radio' || length === 0 || length === options.length) return [];
  const message = `A radio has one box for each option, but this gives ${length} for ${options.length}.`;
  return [{ path: tag === undefined ? 'locations' : 'tag', message }];
}

function* faultsTogether(
  fields: WantedField[],
  surfaces: Map<string, Surface>,
  signers: number,
): Generator<InputError> {
  const attachments = new Map<string, number>();
  for (const { inviteeId, path } of fields.filter(({ request }) => request.type === 'attachment')) {
    const count = (attachments.get(inviteeId) ?? 0) + 1;
    attachments.set(inviteeId, count);
    if (count > formLimits.attachmentFields)
      yield { path, message: `An invitee has at most ${formLimits.attachmentFields} attachment fields.` };
  }
  for (const [file, { form = [] }] of surfaces) {
    const byName = new Map(form.map((own) => [own.name, own]));
    const claims = fields.flatMap(({ request, inviteeId, path }): Claim[] => {
      const own = request.file === file && request.name !== undefined && byName.get(request.name);
      return own ? [{ own, inviteeId, path: path && `${path}.name` }] : [];
    });
    yield* conflictsAmong(claims, signers);
  }
}

export const tooManyFields = (): Refusal =>
  new Refusal(
    'too_many_fields',
    `A dossier has at most ${limits.placedFields} placed fields, and a field counts once for each page that it is on. Place fewer.`,
  );

const isPlaceless = ({ type, locations = [], tag, name }: FieldRequest): boolean =>
  type === 'attachment' && locations.length === 0 && (tag ?? name) === undefined;

function* place(request: FieldRequest, surfaces: Map<string, Surface>): Generator<Box | Adopted | InputError> {
  const { locations = [], tag, name, file } = request;
  if (file === undefined && isPlaceless(request)) return;
  const surface = surfaces.get(file ?? '');
  if (!surface) {
    yield { path: 'file', message: "Must be the id of one of this dossier's files." };
  } else if (surface.pages.length === 0 && !isPlaceless(request)) {
    yield { path: 'file', message: 'Is no PDF, so it has no place for a field. Each signer signs it as a whole.' };
  } else if (name !== undefined) {
    const found = adopt(request, surface.form ?? []);
    if (tag !== undefined) yield { path: 'tag', message: 'A field has a name or a tag, not both.' };
    else yield* 'message' in found ? [found] : [found.adopted, ...found.own.boxes];
  } else if (tag === undefined) {
    if (locations.length === 0 && !isPlaceless(request))
      yield { path: 'locations', message: 'A field needs locations, a tag or a name.' };
    for (const [index, location] of locations.entries()) yield* placeAt(location, surface.pages, `locations[${index}]`);
  } else {
    // The tag wins: a field that was read back has both, and its locations may be those of another file.
    const found = surface.tags.get(tag) ?? [];
    if (found.length === 0 && request.tagRequired) {
      yield { path: 'tag', message: `The file has no text "${tag}". Add it, or set tagRequired to false.` };
    }
    for (const text of found) yield* placeOver(text, request.type, surface.pages);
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

/** The box stands on the tag's line, as a signature stands on its rule. A textarea starts there and runs down. */
function* placeOver(text: Box, type: FieldRequest['type'], pages: Size[]): Generator<Box> {
  const size = pages[text.page - 1];
  const { width, height } = TAGGED_SIZE[type];
  const y = type === 'textarea' ? text.y : text.y + text.height - height;
  const box = { ...text, y, width: width === height ? width : Math.max(width, text.width), height };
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
  layout.filter((field) => field.inviteeId === inviteeId && (field.boxes.length > 0 || isPlaceless(field.request)));
