/** Changes to a dossier that is under way. Each is checked against the dossier as it stands, so a repeat is not. */
import { idSequence } from '../../domain/derived-id.js';
import type { RoundRequest } from '../../domain/dossier/check-round.js';
import { type Cast, castOf } from '../../domain/dossier/draft.js';
import { carryCredentials, carryFields, carryInvites, carryStamps } from '../../domain/dossier/next-round.js';
import type { InviteeRequest, ResubmitRequest } from '../../domain/dossier/requests.js';
import type { Dossier } from '../../domain/dossier/state.js';
import { termsOf } from '../../domain/dossier/turn.js';
import { invalid, Refusal } from '../../domain/errors.js';
import type { CallerAttempt } from '../context.js';
import { wasApplied } from '../submit.js';
import { checkSeal } from './checks.js';
import { idsOf } from './drafts.js';
import { checkSignerIds } from './identified.js';
import { planRound } from './plan-round.js';
import { findDossier, submit } from './submit.js';

function roundOf(dossier: Dossier, changes: ResubmitRequest = {}): Omit<RoundRequest, keyof Cast> {
  return {
    fileIds: idsOf(changes.files ?? dossier.round.files),
    attachmentIds: idsOf(changes.attachments ?? dossier.round.attachments),
    groups: changes.groups ?? dossier.groups,
    signatureLevel: dossier.signatureLevel,
    presentStamps: dossier.round.stamps,
  };
}

export async function resubmit(attempt: CallerAttempt, dossier: Dossier, request: ResubmitRequest): Promise<Dossier> {
  if (await wasApplied(attempt, dossier)) return dossier;
  const { who, records, seed } = attempt;
  const newId = idSequence(seed);
  const round = roundOf(dossier, request);
  const layout = await records.layouts.get(who.organization.id, dossier.round.layoutId);
  await checkSignerIds(attempt, request.invitees ?? []);
  const cast = request.invitees
    ? castOf(request.invitees, dossier.invitees, dossier, newId)
    : {
        invitees: dossier.invitees.map(termsOf),
        credentials: carryCredentials(dossier),
        wanted: carryFields(dossier, layout, round.fileIds),
      };
  const stamps = request.stamps ?? carryStamps(dossier, layout, round.fileIds);
  const { terms, store } = await planRound(attempt, { ...round, ...cast, stamps });
  await checkSeal(attempt);
  const [after, message] = [dossier.round.number, request.message || null];
  const invites = carryInvites(dossier, terms.invitees, message !== null, newId);
  return submit(attempt, dossier, { type: 'resubmit', after, terms, invites, message, keyId: who.keyId }, store);
}

export async function addInvitee(
  attempt: CallerAttempt,
  dossier: Dossier,
  request: InviteeRequest,
): Promise<{ dossier: Dossier; inviteeId: string }> {
  const { who, records, seed } = attempt;
  const pathOf = (): string => '';
  const {
    invitees: [invitee],
    ...cast
  } = castOf([request], [], dossier, idSequence(seed), pathOf);
  if (!invitee) throw invalid([{ path: '', message: 'Must be one invitee.' }]);
  if (await wasApplied(attempt, dossier)) return { dossier, inviteeId: invitee.id };

  await checkSignerIds(attempt, [request], pathOf);
  const after = dossier.round.layoutId;
  const placed = await records.layouts.get(who.organization.id, after);
  const invitees = [...dossier.invitees.map(termsOf), invitee];
  const settled = idsOf(dossier.invitees);
  const { terms, store } = await planRound(
    attempt,
    { ...roundOf(dossier), ...cast, invitees, settled, pathOf },
    placed,
  );
  const added = terms.invitees.at(-1) ?? invitee;
  const command = { type: 'addInvitee', invitee: added, after, layoutId: terms.layoutId, keyId: who.keyId } as const;
  try {
    return { dossier: await submit(attempt, dossier, command, store), inviteeId: invitee.id };
  } catch (error) {
    // Someone else was added first. Each such loss is another's gain, so this ends.
    const present = await findDossier(attempt, dossier);
    if (error instanceof Refusal && error.code === 'wrong_state' && present.round.layoutId !== after)
      return addInvitee(attempt, present, request);
    throw error;
  }
}
