/** What passes between a dossier and the directory of signers. */
import { derivedId } from '../../domain/derived-id.js';
import { inviteePath } from '../../domain/dossier/draft.js';
import { identificationKeys, unidentifiedIn } from '../../domain/dossier/identification.js';
import { refusalFor } from '../../domain/dossier/link.js';
import type { Dossier, Invitee } from '../../domain/dossier/state.js';
import { invalid } from '../../domain/errors.js';
import type { Identified } from '../../domain/signer/identified.js';
import type { Attempt, CallerAttempt, Context } from '../context.js';
import { identifiedAs, stillHolds } from '../signer/identified.js';
import { submit } from './submit.js';

/** Call it once the approval is on record, and again if it fails. Each dossier then reads the directory itself. */
export async function tellWaitingDossiers(
  context: Context,
  organizationId: string,
  identified: Identified,
): Promise<void> {
  const failures: unknown[] = [];
  for await (const dossier of context.records.dossiers.awaitingAny(organizationId, identificationKeys(identified))) {
    const attempt = { ...context, seed: derivedId(identified.identificationId, dossier.id) };
    await submit(attempt, dossier, { type: 'lookAgain', outdated: null }).catch((error) => failures.push(error));
  }
  if (failures.length > 0) throw failures[0];
}

/** By invitee: those whom the dossier waits for, and the directory has identified. */
export async function lookUpInvitees(context: Context, dossier: Dossier): Promise<Record<string, Identified>> {
  const found: Record<string, Identified> = {};
  for (const invitee of unidentifiedIn(dossier)) {
    const identified = await identifiedAs(context, dossier.organizationId, invitee);
    if (identified) found[invitee.id] = identified;
  }
  return found;
}

/** Nobody signs on an identification that was taken back, or ended by a change of their data, since the dossier copied it. */
export async function assertStillIdentified(attempt: Attempt, dossier: Dossier, invitee: Invitee): Promise<void> {
  const { identified } = invitee;
  if (!identified || (await stillHolds(attempt, dossier.organizationId, identified))) return;
  const outdated = identified.identificationId;
  await submit({ ...attempt, seed: derivedId(attempt.seed, outdated) }, dossier, { type: 'lookAgain', outdated });
  throw refusalFor('unidentified', dossier);
}

export async function checkSignerIds(
  { records, who }: CallerAttempt,
  invitees: { signerId?: string | undefined }[],
  pathOf = inviteePath,
): Promise<void> {
  for (const [index, { signerId: id }] of invitees.entries()) {
    if (id === undefined || (await records.signers.find({ id, organizationId: who.organization.id }))) continue;
    const message = 'There is no such signer. Use an id from GET /sign/v1/signers.';
    throw invalid([{ path: `${pathOf(index)}signerId`, message }], 'not_found');
  }
}
