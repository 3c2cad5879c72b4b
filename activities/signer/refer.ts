import { isSuccess } from '../../backends/http/client.js';
import { derivedId } from '../../domain/derived-id.js';
import { Refusal } from '../../domain/errors.js';
import { sha256 } from '../../domain/sha256.js';
import { callbackPathOf } from '../../domain/signer/callback.js';
import { identificationLimits as limits } from '../../domain/signer/limits.js';
import { type Identification, isUnderReview, returnsLeft } from '../../domain/signer/state.js';
import { plusSeconds } from '../../domain/time.js';
import { signatureHeaders } from '../../domain/webhook/signature.js';
import type { Dependencies } from '../dependencies.js';

/** Hands a submission to the provider. Each attempt has the same id, and fresh addresses for the images. */
export async function referToProvider(
  { records, http, publicUrl }: Dependencies,
  identification: Identification,
  submission: number,
): Promise<void> {
  const { id, organizationId, signerId, submissions } = identification;
  const particulars = await records.identificationParts.particularsOf(identification);
  const latest = submissions.at(-1);
  const details = latest && particulars?.details[latest.id];
  const sentAt = new Date();
  const timestamp = sentAt.toISOString();
  if (!details || !isUnderReview(identification, submission, timestamp)) return;
  const { provider } = await records.identificationSettings.of(organizationId);
  if (!provider) throw new Refusal('not_configured', 'None is set any more. Set one, or have your staff review this.');

  const expiresAt = plusSeconds(timestamp, limits.imageAddressSeconds);
  const images = latest.images.map((image) => {
    const ticket = records.identificationParts.ticketFor({
      id,
      organizationId,
      submission,
      image: image.name,
      provider: sha256(provider.url),
      expiresAt,
    });
    return { ...image, url: `${publicUrl}/identification-images/${ticket}`, expiresAt };
  });
  const { consent: _consent, ...document } = details;
  const data = {
    identificationId: id,
    signerId,
    submission,
    returnsLeft: returnsLeft(identification),
    person: { name: particulars?.person.name, dateOfBirth: particulars?.person.dateOfBirth },
    details: document,
    images,
    callbackUrl: publicUrl + callbackPathOf(organizationId),
  };
  const body = JSON.stringify({ type: 'identification.reviewRequested', timestamp, data });
  const signed = signatureHeaders([provider.key], derivedId(id, `referral/${submission}`), sentAt, body);
  const answer = await http.send({
    method: 'POST',
    url: provider.url,
    headers: { 'content-type': 'application/json', ...signed },
    body,
    seconds: limits.providerAnswerSeconds,
    answerBytes: 0,
  });
  // Its answer's text may repeat what it was sent, so none of it is kept.
  if ('fault' in answer) throw new Refusal('unavailable', `It cannot be reached: ${answer.fault}. It is tried again.`);
  if (!isSuccess(answer.status))
    throw new Refusal('provider_refused', `It answered ${answer.status}. It is tried again.`);
}
