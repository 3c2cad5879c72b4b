import type { NewId } from '../dossier/draft.js';
import type { Field, WantedField } from '../dossier/fields/layout.js';
import type { InviteeTerms } from '../dossier/state.js';
import { type InputError, invalid } from '../errors.js';
import type { PrepareRequest } from './schemas.js';

/** Splits a save into the fields to place, and those of invitees whom it does not name, such as one added meanwhile. */
export function wantedBy(
  { invitees: named }: PrepareRequest,
  invitees: Pick<InviteeTerms, 'id' | 'readOnly'>[],
  layout: Field[],
  newId: NewId,
): { wanted: WantedField[]; kept: Field[] } {
  const isNamed = (field: Field): boolean => named.some(({ id }) => id === field.inviteeId);
  const unclaimed = new Set(layout.filter(isNamed).map(({ id }) => id));
  const errors: InputError[] = [];
  const wanted = named.flatMap(({ id: inviteeId, fields }, index) => {
    const refuse = (property: string, message: string): void =>
      void errors.push({ path: `invitees[${index}].${property}`, message });
    const invitee = invitees.find(({ id }) => id === inviteeId);
    if (!invitee) refuse('id', "Must be the id of one of this dossier's invitees.");
    else if (named.findIndex(({ id }) => id === inviteeId) < index) refuse('id', 'Is listed twice.');
    else if (invitee.readOnly && fields.length > 0) refuse('fields', 'A reviewer has no fields. Remove them.');

    return fields.map(({ id, ...request }, place): WantedField => {
      if (id !== undefined && !unclaimed.delete(id)) {
        refuse(
          `fields[${place}].id`,
          'Is not a field of these invitees, or is used twice. Leave it out for a new one.',
        );
      }
      return { id: id ?? newId(), inviteeId, request, path: `invitees[${index}].fields[${place}]` };
    });
  });
  if (errors.length > 0) throw invalid(errors);
  return { wanted, kept: layout.filter((field) => !isNamed(field)) };
}
