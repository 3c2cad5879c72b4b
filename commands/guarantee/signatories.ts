import { idSequence } from '../../domain/derived-id.js';
import { checkRound } from '../../domain/dossier/check-round.js';
import { castOf, detailsOf } from '../../domain/dossier/draft.js';
import { placeFields, type Size } from '../../domain/dossier/fields/layout.js';
import { type DossierRequest, dossierRequest } from '../../domain/dossier/requests.js';
import type { IssueRequest } from '../../domain/guarantee/requests.js';
import type { CallerAttempt } from '../context.js';
import { assertCanSend } from '../dossier/checks.js';

/** The dossier in which the bank's own people sign a guarantee. */
export function signatoriesDossier(
  guaranteeId: string,
  file: string,
  { ref, signatories, signingExpiresIn }: IssueRequest,
): DossierRequest {
  return dossierRequest.parse({
    name: `Guarantee ${ref}`,
    reference: ref,
    metadata: { guaranteeId },
    files: [{ id: file }],
    invitees: signatories.map(({ locations, ...signatory }) => ({
      ...signatory,
      fields: locations?.length ? [{ type: 'signature', file, locations }] : [],
    })),
    expiresIn: signingExpiresIn,
    reminderIn: 2 * 86_400,
  });
}

/** Checks what that dossier will ask for, while the guarantor can still be told. */
export function checkSignatories(attempt: CallerAttempt, issue: IssueRequest, pages: Size[]): void {
  if (issue.signatories.length === 0) return;
  const newId = idSequence(attempt.seed);
  const file = newId();
  const request = signatoriesDossier(file, file, issue);
  const pathOf = (index: number): string => `signatories[${index}].`;
  const cast = castOf(request.invitees, [], detailsOf(request, attempt.who.organization, newId), newId, pathOf);
  checkRound({ ...cast, fileIds: [file], attachmentIds: [], groups: [], signatureLevel: 'ses', pathOf });
  const wanted = cast.wanted.map((field) => ({ ...field, path: field.path.replace(/\.fields\[0\]$/, '') }));
  placeFields(wanted, new Map([[file, { pages, tags: new Map() }]]));
  if (issue.signatories.some(({ authenticationMethods }) => authenticationMethods.includes('otp_sms')))
    assertCanSend(attempt, 'sms');
}
