/** What a resubmission carries over from the round that was returned. */
import { invalid } from '../errors.js';
import { requestFor } from '../stamp/present.js';
import type { StampRequest } from '../stamp/schemas.js';
import type { Cast, NewId } from './draft.js';
import type { Field, WantedField } from './fields/layout.js';
import { addressOf, type Dossier, type InviteeTerms, type InviteTerms } from './state.js';
import { invitesOf, isKept } from './turn.js';

/** What stood on a file that was dropped moves to the new file that took its place. */
function successors({ round }: Dossier, fileIds: string[], what: 'fields' | 'a stamp'): (id: string) => string {
  const before = round.files.map(({ id }) => id);
  const dropped = before.filter((id) => !fileIds.includes(id));
  const added = fileIds.filter((id) => !before.includes(id));
  return (id) => {
    if (!dropped.includes(id)) return id;
    const successor = added.length === dropped.length ? added[dropped.indexOf(id)] : undefined;
    if (successor !== undefined) return successor;
    const cure = `Send ${what === 'fields' ? 'invitees' : 'stamps'} too.`;
    const message = `File ${id} has ${what}, and it is not clear which file takes its place. ${cure}`;
    throw invalid([{ path: 'files', message }]);
  };
}

export function carryStamps(dossier: Dossier, layout: Field[], fileIds: string[]): StampRequest[] {
  const successorOf = successors(dossier, fileIds, 'a stamp');
  return (dossier.round.stamps ?? [])
    .map((stamp) => requestFor(stamp, layout))
    .map((request) => ({ ...request, file: request.file && successorOf(request.file) }));
}

export function carryFields(dossier: Dossier, layout: Field[], fileIds: string[]): WantedField[] {
  const successorOf = successors(dossier, fileIds, 'fields');
  return dossier.invitees.flatMap(({ id: inviteeId }, index) =>
    layout
      .filter((field) => field.inviteeId === inviteeId)
      .map(({ id, request }, place) => ({
        id,
        inviteeId,
        request: { ...request, file: request.file && successorOf(request.file) },
        path: `invitees[${index}].fields[${place}]`,
      })),
  );
}

/**
 * Everyone gets a new link, so that a page or a call from the last round cannot sign files that its signer never saw.
 * Each is invited as before; a newcomer as the others were.
 */
export function carryInvites(
  dossier: Dossier,
  invitees: InviteeTerms[],
  hasNewMessage: boolean,
  newId: NewId,
): InviteTerms[] {
  return invitees.flatMap((invitee): InviteTerms[] => {
    const inviteeId = invitee.id;
    const id = newId();
    const isNewcomer = !dossier.invitees.some((present) => present.id === inviteeId);
    const earlier = (isNewcomer ? dossier.invites : invitesOf(dossier, inviteeId)).filter(isKept);
    const sent = earlier.findLast(({ channel }) => channel !== null && addressOf(invitee, channel) !== null);
    const model = sent ?? earlier.at(-1);
    if (!model) return [];
    const expiresIn = isNewcomer ? dossier.expiresIn : model.expiresIn;
    return [
      {
        id,
        inviteeId,
        channel: sent?.channel ?? null,
        message: isNewcomer || hasNewMessage ? null : model.message,
        expiresIn,
      },
    ];
  });
}

/** They are looked up again: time has passed, and there may be more files. */
export const carryCredentials = ({ invitees }: Dossier): Cast['credentials'] =>
  new Map(
    invitees.flatMap(({ id, credential }) =>
      credential ? [[id, { provider: credential.provider, id: credential.id }]] : [],
    ),
  );
