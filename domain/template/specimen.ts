/** A template is checked by checking a dossier that could be made from it. */
import type { DossierRequest } from '../dossier/requests.js';
import { type InputError, invalid, type Refusal } from '../errors.js';
import { limits } from '../limits.js';
import { sameName } from '../names.js';
import type { TemplateTerms } from './schemas.js';

export const ANYONE = { name: 'Anyone', email: 'anyone@example.com', phoneNumber: '+12025550100' };

export function specimenOf(template: TemplateTerms): DossierRequest {
  const { roles, mandatoryMetadata: _keys, ...terms } = template;
  const invitees = roles.map(({ person = ANYONE, ...role }) => ({ ...role, ...person }));
  return { ...terms, invitees, prepare: false, rejectDuplicates: false };
}

/** Says what was found in the specimen of the template. */
export function aboutTemplate(refusal: Refusal): Refusal {
  if (refusal.errors.length === 0) return refusal;
  const errors = refusal.errors.map(({ path, message }) => ({
    path: path.replace(/^invitees/, 'roles').replace(/(?<=^roles\[\d+\]\.)(?=email|phoneNumber|signerId)/, 'person.'),
    message,
  }));
  return invalid(errors, refusal.code);
}

export const metadataKeysOf = ({ mandatoryMetadata, metadata }: TemplateTerms): string[] => [
  ...new Set([...mandatoryMetadata, ...Object.keys(metadata)]),
];

/** Each role and key must be one that a heading can name. */
export function checkNames(template: TemplateTerms): void {
  const keys = metadataKeysOf(template);
  const errors = [
    ...lookalikes(
      template.roles.map(({ name }) => name),
      (_name, index) => `roles[${index}].name`,
    ),
    ...lookalikes(keys, (key) => {
      const index = template.mandatoryMetadata.indexOf(key);
      return index === -1 ? `metadata.${key}` : `mandatoryMetadata[${index}]`;
    }),
  ];
  if (keys.length > limits.metadataKeys) {
    const message = `With those of metadata, these are more than the ${limits.metadataKeys} keys that a dossier can have.`;
    errors.push({ path: 'mandatoryMetadata', message });
  }
  if (errors.length > 0) throw invalid(errors);
}

const lookalikes = (names: string[], pathOf: (name: string, index: number) => string): InputError[] =>
  names.flatMap((name, index) => {
    const first = names.slice(0, index).find((other) => sameName(other, name));
    const message = `Is too like "${first}": letter case and separators do not count. Rename one.`;
    return first === undefined ? [] : [{ path: pathOf(name, index), message }];
  });
