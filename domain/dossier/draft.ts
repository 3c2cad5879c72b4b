/** Makes a dossier's terms from a caller's request. */
import { invalid, type InputError } from '../errors.js';
import { limits } from '../limits.js';
import { tooManyFields, type WantedField } from './layout.js';
import type { DossierRequest, InviteeRequest } from './requests.js';
import { type Details, type InviteeTerms, sameAddress } from './state.js';

export type NewId = () => string;

export function detailsOf(request: DossierRequest, defaultTimeZone: string, newId: NewId): Details {
  return {
    name: request.name,
    reference: request.reference ?? null,
    metadata: request.metadata,
    message: request.message || null,
    locale: request.locale,
    timeZone: request.timeZone ?? defaultTimeZone,
    reminderIn: request.reminderIn ?? null,
    expiresIn: request.expiresIn,
    owners: request.owners.map((owner) => ({ id: newId(), ...owner })),
  };
}

export function checkRound(fileIds: string[], invitees: InviteeRequest[]): void {
  if (fileIds.length > limits.files) {
    throw invalid([{ path: 'files', message: `A dossier has at most ${limits.files} files.` }], 'too_many_files');
  }
  if (invitees.length > limits.invitees) {
    const message = `A dossier has at most ${limits.invitees} invitees.`;
    throw invalid([{ path: 'invitees', message }], 'too_many_invitees');
  }
  if (invitees.flatMap(({ fields }) => fields).length > limits.placedFields) throw tooManyFields();

  const errors: InputError[] = [];
  for (const [index, id] of fileIds.entries()) {
    if (fileIds.indexOf(id) < index) errors.push({ path: `files[${index}].id`, message: 'Is listed twice.' });
  }
  for (const [index, { position, readOnly, fields }] of invitees.entries()) {
    if (position !== undefined && position > 1 && !invitees.some((other) => other.position === position - 1)) {
      const message = `Nobody has position ${position - 1}. Positions count from 1, with no gap.`;
      errors.push({ path: `invitees[${index}].position`, message });
    }
    if (readOnly && fields.length > 0) {
      const message = 'A reviewer has no fields. Remove them, or set readOnly to false.';
      errors.push({ path: `invitees[${index}].fields`, message });
    }
  }
  if (errors.length > 0) throw invalid(errors);
}

const sameness: ((request: InviteeRequest, present: InviteeTerms) => boolean)[] = [
  (request, present) => request.id === present.id,
  (request, present) => request.name === present.name && sameAddress(present.email, request.email ?? null),
  (request, present) => request.name === present.name && present.email === null && request.email === undefined,
];

/** Someone who stays on the dossier keeps their id. */
function keptIds(requests: InviteeRequest[], present: InviteeTerms[]): (string | undefined)[] {
  const ids: (string | undefined)[] = requests.map(() => undefined);
  for (const isSame of sameness) {
    for (const [index, request] of requests.entries()) {
      ids[index] ??= present.find((invitee) => !ids.includes(invitee.id) && isSame(request, invitee))?.id;
    }
  }
  return ids;
}

export function castOf(
  requests: InviteeRequest[],
  present: InviteeTerms[],
  defaultLocale: string,
  newId: NewId,
): { invitees: InviteeTerms[]; wanted: WantedField[] } {
  const kept = keptIds(requests, present);
  const wanted: WantedField[] = [];
  const invitees = requests.map((invitee, index): InviteeTerms => {
    // Drawn for everyone, so that a repeated request gives the same ids whoever is present by then.
    const fresh = newId();
    const id = kept[index] ?? fresh;
    for (const [place, request] of invitee.fields.entries()) {
      wanted.push({ id: newId(), inviteeId: id, request, path: `invitees[${index}].fields[${place}]` });
    }
    return {
      id,
      name: invitee.name,
      email: invitee.email ?? null,
      phoneNumber: invitee.phoneNumber ?? null,
      reference: invitee.reference ?? null,
      locale: invitee.locale ?? defaultLocale,
      position: invitee.position ?? null,
      readOnly: invitee.readOnly,
      redirectUrl: invitee.redirectUrl ?? null,
    };
  });
  return { invitees, wanted };
}
