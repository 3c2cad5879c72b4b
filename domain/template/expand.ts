/** Lays a caller's request over a template. What is not the template's business passes on to the dossier's checks. */
import { type InputError, invalid } from '../errors.js';
import { isObject } from '../is-object.js';
import { fold, isNear, quoteAll, sameName } from '../names.js';
import { prefill } from './prefill.js';
import { personProperties, type Role, type TemplateTerms } from './schemas.js';

type Given = Record<string, unknown>;

const isBlank = (value: unknown): boolean => value == null || (typeof value === 'string' && value.trim() === '');

/** `null` means absent here too, so it hides nothing of the template's. */
const present = (given: Given): Given =>
  Object.fromEntries(Object.entries(given).filter(([, value]) => !isBlank(value)));

const merged = (ours: object, theirs: unknown = {}): unknown =>
  isObject(theirs) ? { ...ours, ...present(theirs) } : theirs;

export function expand(template: TemplateTerms, request: Given): Given {
  const given = present(request);
  const errors: InputError[] = [];
  const { roles, mandatoryMetadata, ...defaults } = onFiles(template, given.files, errors);
  const invitees = cast(roles, given.invitees ?? [], errors);
  const metadata = merged(defaults.metadata, given.metadata);
  for (const key of isObject(metadata) ? mandatoryMetadata : []) {
    if (Object.hasOwn(metadata as Given, key)) continue;
    errors.push({ path: `metadata.${key}`, message: 'Is required by the template.' });
  }
  if (errors.length > 0) throw invalid(errors);
  return {
    ...defaults,
    ...given,
    invitees,
    metadata,
    notifications: merged(defaults.notifications, given.notifications),
  };
}

/** Another file in the place of one of the template's takes over its fields and stamps. */
function onFiles(template: TemplateTerms, files: unknown, errors: InputError[]): TemplateTerms {
  const { roles, stamps, files: ours } = template;
  if (!Array.isArray(files)) return template;
  if (files.length < ours.length) {
    errors.push({ path: 'files', message: `The template has ${ours.length}. List one for each, in its order.` });
  }
  const ids = files.map((file) => (isObject(file) ? file.id : undefined));
  const moved = <Placed extends { file?: string | undefined }>(placed: Placed): Placed => {
    const other = ids[ours.findIndex(({ id }) => id === placed.file)];
    return ids.includes(placed.file) || typeof other !== 'string' ? placed : { ...placed, file: other };
  };
  return {
    ...template,
    roles: roles.map((role) => ({ ...role, fields: role.fields.map(moved) })),
    ...(stamps && { stamps: stamps.map(moved) }),
  };
}

/** The caller's invitees keep their places, so that the path of any later error points into the caller's request. */
function cast(roles: Role[], given: unknown, errors: InputError[]): Given[] {
  if (!Array.isArray(given)) throw invalid([{ path: 'invitees', message: 'Must be an array.' }]);
  const left = new Set(roles);
  const known = `The template's roles are ${quoteAll(roles.map(({ name }) => name))}.`;
  const invitees: Given[] = [];
  for (const [index, entry] of given.slice(0, roles.length + 10).entries()) {
    const path = `invitees[${index}]`;
    const { role: named, ...rest } = isObject(entry) ? present(entry) : {};
    const role = roles.find(({ name }) => typeof named === 'string' && sameName(name, named));
    if (role && left.delete(role)) {
      invitees.push(inviteeOf(role, rest, path, errors));
    } else if (role) {
      errors.push({ path: `${path}.role`, message: `"${role.name}" is given twice. A role is one person.` });
    } else {
      errors.push({
        path: `${path}.role`,
        message: `${named === undefined ? 'Is required' : 'Is not known'}. ${known}`,
      });
    }
  }
  for (const role of left) {
    if (role.person) invitees.push(inviteeOf(role, {}, '', errors));
    else errors.push({ path: 'invitees', message: `Nobody has the role "${role.name}". Add an invitee with it.` });
  }
  return invitees;
}

function inviteeOf(role: Role, { values, ...given }: Given, path: string, errors: InputError[]): Given {
  const { name, person, ...terms } = role;
  for (const key of Object.keys(given)) {
    if (isNear(fold(key), 'values')) {
      errors.push({ path: `${path}.${key}`, message: 'Is not known: did you mean "values"?' });
    } else if (person && Object.hasOwn(personProperties, key) && given[key] !== Reflect.get(person, key)) {
      errors.push({ path: `${path}.${key}`, message: `The template gives "${name}" to ${person.name}. Leave it out.` });
    }
  }
  if (values === undefined) return { ...terms, ...person, ...given };
  if (!isObject(values) || 'fields' in given) {
    const message = isObject(values) ? 'Send either values or fields, with their defaultValue.' : 'Must be an object.';
    errors.push({ path: `${path}.values`, message });
    return given;
  }
  const refuse = (label: string, message: string): void =>
    void errors.push({ path: `${path}.values.${label}`, message });
  return { ...terms, ...person, ...given, fields: prefill(role, present(values), refuse) };
}
