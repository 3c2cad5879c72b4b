import { randomBytes } from 'node:crypto';
import { derivedId, idSequence } from '../../domain/derived-id.js';
import type { Draft } from '../../domain/dossier/commands.js';
import { castOf, detailsOf } from '../../domain/dossier/draft.js';
import type { DossierRequest } from '../../domain/dossier/requests.js';
import type { Dossier, Parent } from '../../domain/dossier/state.js';
import { CODE_LENGTH, verificationCodeOf } from '../../domain/verification-code.js';
import type { CallerAttempt } from '../context.js';
import { checkNotSent } from './checks.js';
import { checkSignerIds } from './identified.js';
import { type PlannedRound, planRound } from './plan-round.js';
import { submit } from './submit.js';

export const idsOf = (items: { id: string }[]): string[] => items.map(({ id }) => id);

/** Checks a request in full, and stores nothing. */
export async function planDraft(
  attempt: CallerAttempt,
  request: DossierRequest,
  present: Dossier | null = null,
  { isSpecimen = false } = {},
): Promise<{ draft: Draft; store: PlannedRound['store'] }> {
  await checkSignerIds(attempt, request.invitees);
  const newId = idSequence(attempt.seed);
  const details = detailsOf(request, attempt.who.organization, newId);
  const { terms, store } = await planRound(attempt, {
    ...castOf(request.invitees, present?.invitees ?? [], details, newId),
    fileIds: idsOf(request.files),
    attachmentIds: idsOf(request.attachments),
    groups: request.groups,
    signatureLevel: request.signatureLevel,
    stamps: request.stamps ?? [],
    presentStamps: present?.round.stamps,
    isSpecimen,
  });
  if (request.rejectDuplicates) await checkNotSent(attempt, terms.files);
  const preparation = request.prepare ? { id: newId(), returnUrl: request.prepareReturnUrl ?? null } : null;
  return { draft: { details, terms, preparation }, store };
}

export async function createDossier(
  attempt: CallerAttempt,
  request: DossierRequest,
  parent: Parent | null = null,
): Promise<Dossier> {
  const { records, who, seed } = attempt;
  const subject = { id: derivedId(seed, 'dossier'), organizationId: who.organization.id };
  const made = await records.dossiers.find(subject);
  if (made) return made;
  const { draft, store } = await planDraft(attempt, request);
  const verificationCode = verificationCodeOf(randomBytes(CODE_LENGTH));
  return submit(
    attempt,
    null,
    { type: 'create', ...subject, ...draft, verificationCode, parent, keyId: who.keyId },
    store,
  );
}

export async function replaceDraft(
  attempt: CallerAttempt,
  dossier: Dossier,
  request: DossierRequest,
): Promise<Dossier> {
  const { draft, store } = await planDraft(attempt, request, dossier);
  return submit(attempt, dossier, { type: 'update', ...draft, keyId: attempt.who.keyId }, store);
}
