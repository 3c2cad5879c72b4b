/** Placement on the fields that a PDF came with. */
import { closest, distance } from 'fastest-levenshtein';
import type { InputError } from '../../errors.js';
import { faultsOfRequest, isChoice } from './check-request.js';
import { formLimits } from './limits.js';
import type { FieldRequest, FieldType, PdfField } from './schemas.js';

/** The terms that a field takes from the PDF. */
export type Adopted = Partial<Pick<FieldRequest, 'label' | 'options' | 'defaultValue' | 'maxLength'>>;

const WRITTEN: FieldType[] = ['text', 'textarea', 'signatureDate', 'label', 'attachment'];

const TYPES: Record<PdfField['type'], FieldType[]> = {
  text: WRITTEN,
  textarea: WRITTEN,
  checkbox: ['checkbox'],
  radio: ['radio'],
  dropdown: ['dropdown'],
  signature: ['signature', 'initials'],
};

const OBSTACLES: Record<NonNullable<PdfField['obstacle']>, string> = {
  readOnly: 'is read-only. Choose another field',
  locked: 'is locked by a signature. Choose another field, or use a copy that is not signed',
  signed: 'is signed already. Choose another field',
  hidden: 'is not shown on any page. Choose another field',
  unsupported:
    'cannot be filled so that every signature is valid. Place the field by locations, or use a copy that is not signed',
};

export function adopt(request: FieldRequest, form: PdfField[]): { own: PdfField; adopted: Adopted } | InputError {
  const { name = '', type, options = [] } = request;
  const own = form.find((field) => field.name === name);
  if (!own) return { path: 'name', message: `The PDF has no field "${name}". ${hintFor(name, form, request.file)}` };
  if (own.obstacle) return { path: 'name', message: `The PDF's field "${name}" ${OBSTACLES[own.obstacle]}.` };
  if (!TYPES[own.type].includes(type)) {
    return { path: 'type', message: `The PDF's field "${name}" cannot be a ${type}: did you mean "${own.type}"?` };
  }
  if (own.options.length > formLimits.options) {
    return { path: 'name', message: `"${name}" has more than ${formLimits.options} options. Choose another field.` };
  }
  if (isChoice(type) && options.length > 0 && options.join('\n') !== own.options.join('\n')) {
    return { path: 'options', message: `The PDF gives "${name}" its options. Leave these out.` };
  }

  const adopted: Adopted = { maxLength: Math.min(request.maxLength, own.maxLength ?? Infinity) };
  if (isChoice(type)) adopted.options = own.options;
  if (type === 'label') return { own, adopted };
  if (request.label === undefined && own.label !== null) adopted.label = own.label;
  // A value that the field would refuse, such as the hint "DD/MM/YYYY", is no default.
  if (request.defaultValue === undefined && own.value !== null) {
    const preset = { ...adopted, defaultValue: own.value };
    if (faultsOfRequest({ ...request, ...preset }).length === 0) return { own, adopted: preset };
  }
  return { own, adopted };
}

function hintFor(name: string, form: PdfField[], file = ''): string {
  if (form.length === 0) return 'It has no fields at all: place this one by locations or by a tag.';
  const byPlain = new Map(form.flatMap((field) => plainNames(field.name).map((plain) => [plain, field.name])));
  const [given = ''] = plainNames(name);
  const nearest = closest(given, [...byPlain.keys()]);
  const isNear = distance(given, nearest) <= Math.max(2, given.length / 3);
  const list = `GET /sign/v1/files/${file}/fields lists them.`;
  return isNear ? `Did you mean "${byPlain.get(nearest)}"? ${list}` : list;
}

/** The full name and its last part, which is all that some editors show. */
const plainNames = (name: string): string[] =>
  [name, name.slice(name.lastIndexOf('.') + 1)].map((part) =>
    part
      .slice(-200)
      .toLowerCase()
      .replaceAll(/\[\d+\]|[\s_-]/g, ''),
  );

export interface Claim {
  inviteeId: string;
  path: string;
  own: PdfField;
}

/** What the fields of one file that are placed by name would do to each other. */
export function* conflictsAmong(claims: Claim[], signers: number): Generator<InputError> {
  const first = new Map<string, Claim>();
  for (const claim of claims) {
    const { name } = claim.own;
    const other = first.get(name);
    const whom = other?.inviteeId === claim.inviteeId ? 'this invitee' : 'another invitee';
    if (other) yield { path: claim.path, message: `"${name}" is given to ${whom} already. Give each field out once.` };
    else first.set(name, claim);
  }
  const signatures = [...first.values()].filter(({ own }) => own.type === 'signature');
  for (const { own, inviteeId, path } of signatures) {
    const victim = own.locks
      .flatMap((name) => first.get(name) ?? [])
      .find((other) => other.inviteeId !== inviteeId || other.own.type === 'signature');
    const cure = 'Place this signature by locations, or take the lock out of the PDF.';
    if (own.closes && (signers !== 1 || signatures.length > 1)) {
      yield { path, message: `Signing "${own.name}" locks the PDF against the other signatures. ${cure}` };
    } else if (victim) {
      yield {
        path,
        message: `Signing "${own.name}" locks "${victim.own.name}", which may not be filled by then. ${cure}`,
      };
    }
  }
}
