import { derivedId } from '../../domain/derived-id.js';
import { checkRound, type RoundRequest } from '../../domain/dossier/check-round.js';
import type { RoundTerms } from '../../domain/dossier/commands.js';
import type { Field } from '../../domain/dossier/fields/layout.js';
import type { CallerAttempt } from '../context.js';
import { planStamps } from '../stamp/plan.js';
import { withWaysIn } from './assurance.js';
import { assertCanSend } from './checks.js';
import { withCredentials } from './credentials.js';
import { checkOneSignatureEach, placeOnUploads, stampsOn } from './place-fields.js';
import { attachmentOf, checkSignable, fileTermsOf, findUploads } from './uploads.js';

export interface PlannedRound {
  terms: RoundTerms;
  store(this: void): Promise<void>;
}

/** Checks what a round asks for against the uploads, and places its fields beside those that are `placed` already. */
export async function planRound(
  attempt: CallerAttempt,
  round: RoundRequest,
  placed: Field[] = [],
): Promise<PlannedRound> {
  const { records, who, seed } = attempt;
  const { groups, wanted } = round;
  checkRound(round);
  for (const { authenticationMethods } of round.invitees)
    if (authenticationMethods.includes('otp_sms')) assertCanSend(attempt, 'sms');
  const guarded = await withWaysIn(attempt, round);

  const uploads = await findUploads(attempt, 'files', round.fileIds);
  const attachments = await findUploads(attempt, 'attachments', round.attachmentIds);
  const signers = round.invitees.filter(({ readOnly }) => !readOnly).length;
  const files = uploads.map(fileTermsOf);
  const { presentStamps = [] } = round;
  const stamping = await planStamps(attempt, round.stamps ?? [], files, presentStamps);
  const stamps = round.stamps ? stamping.stamps : presentStamps;
  for (const [index, upload] of uploads.entries()) {
    checkSignable(upload, signers + stampsOn(stamps, upload), `files[${index}].id`);
  }
  const layout = await placeOnUploads(attempt, uploads, [...wanted, ...stamping.wanted], placed, signers, stamps);
  if (round.signatureLevel === 'qes') await checkOneSignatureEach(attempt, uploads, layout, round.invitees);
  const invitees = await withCredentials(attempt, { ...round, invitees: guarded });
  // A repeat may find other fields placed than the first attempt did.
  const layoutId = derivedId(seed, JSON.stringify(layout));
  const terms = { layoutId, files, attachments: attachments.map(attachmentOf), invitees, groups };
  return {
    terms: { ...terms, ...(stamps.length > 0 && { stamps }) },
    async store() {
      for (const png of stamping.images) await attempt.files.put([png]);
      await records.layouts.create(who.organization.id, layoutId, layout);
    },
  };
}
