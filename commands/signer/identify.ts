/** Each step stores what is personal beside the identification, and gives the workflow only ids and hashes. */
import type { z } from 'zod';
import { derivedId } from '../../domain/derived-id.js';
import { invalid, Refusal } from '../../domain/errors.js';
import type { Evidence } from '../../domain/signer/commands.js';
import { identificationLimits as limits } from '../../domain/signer/limits.js';
import type { Details } from '../../domain/signer/present.js';
import { type identificationRequest, submissionRequest, type verdictRequest } from '../../domain/signer/requests.js';
import { assertBorn, personAnswer, type Signer } from '../../domain/signer/signer.js';
import { type Identification, isOpen, type Reviewer, stateAt, type Terms } from '../../domain/signer/state.js';
import type { Part } from '../../prisma/signer/parts.js';
import type { Attempt, CallerAttempt } from '../context.js';
import { type Files, readImages } from './images.js';
import { submit } from './submit.js';

interface Offered {
  given: z.infer<typeof submissionRequest>;
  files: Files;
  consent?: Details['consent'];
}

async function evidenceOf(
  { seed }: Attempt,
  { given, files, consent = null }: Offered,
): Promise<{ evidence: Evidence; parts: Part[] }> {
  assertBorn(given.dateOfBirth, new Date().toISOString());
  const id = derivedId(seed, 'submission');
  const read = await readImages(files);
  const parts: Part[] = [
    { kind: 'details', name: id, content: { dateOfBirth: null, ...submissionRequest.parse(given), consent } },
    ...read.map(({ image, bytes }): Part => ({ kind: 'image', name: `${id}/${image.name}`, content: bytes })),
  ];
  return { evidence: { id, images: read.map(({ image }) => image) }, parts };
}

async function assertRoom({ records }: Attempt, signer: Signer): Promise<void> {
  const all = await records.identifications.ofSigner(signer);
  const now = new Date().toISOString();
  const open = all.find((one) => one.edition === signer.edition && isOpen(one) && stateAt(one, now) !== 'expired');
  if (open) throw new Refusal('wrong_state', `This signer's identification ${open.id} is still open. Cancel it first.`);
  if (all.length >= limits.perSigner)
    throw new Refusal('too_many', `A signer has at most ${limits.perSigner} identifications. Enter them anew.`);
}

export async function startIdentification(
  attempt: CallerAttempt,
  signer: Signer,
  request: z.infer<typeof identificationRequest>,
  files: Files,
): Promise<Identification> {
  const { records, seed, who } = attempt;
  const { method, channel = null, vouchedBy = null, ground = null, expiresIn = limits.linkSeconds } = request;
  const subject = { id: derivedId(seed, 'identification'), organizationId: signer.organizationId };
  const made = await records.identifications.find(subject);
  if (made) return made;

  const { keepImagesFor, provider } = await records.identificationSettings.of(signer.organizationId);
  const review = method === 'vouched' ? null : (request.review ?? 'staff');
  if (review === 'provider' && !provider)
    throw new Refusal('not_configured', 'No provider is set. POST /sign/v1/identification-settings/provider first.');
  if (channel && !signer.email) throw invalid([{ path: 'channel', message: 'This signer has no mail address.' }]);
  const [stray] = method === 'api' ? [] : Object.keys(files);
  if (stray) throw invalid([{ path: stray, message: `Has no use with the method ${method}. Leave it out.` }]);
  const offer = method === 'api' ? await evidenceOf(attempt, { given: submissionRequest.parse(request), files }) : null;
  await assertRoom(attempt, signer);

  const { id: signerId, edition, locale } = signer;
  const terms: Terms = { signerId, edition, method, review, channel, expiresIn, keepImagesFor, vouchedBy };
  const opening: Part = { kind: 'opening', name: '', content: { person: personAnswer.parse(signer), locale, ground } };
  return submit(
    attempt,
    null,
    { type: 'create', subject, terms, evidence: offer?.evidence ?? null, keyId: who.keyId },
    () => records.identificationParts.add({ id: subject.id, signerId }, [opening, ...(offer?.parts ?? [])]),
  );
}

/** A `keyId` of null is the person, on their page. */
export async function submitEvidence(
  attempt: Attempt,
  identification: Identification,
  keyId: string | null,
  offered: Offered,
): Promise<Identification> {
  const { evidence, parts } = await evidenceOf(attempt, offered);
  return submit(attempt, identification, { type: 'submit', evidence, keyId }, () =>
    attempt.records.identificationParts.add(identification, parts),
  );
}

export function giveVerdict(
  attempt: Attempt,
  identification: Identification,
  by: Reviewer,
  { submission, decision, reasons, note }: z.infer<typeof verdictRequest> & { submission: number },
): Promise<Identification> {
  const verdict = { id: derivedId(attempt.seed, 'verdict'), decision, reasons: [...new Set(reasons)], by };
  const parts: Part[] = note ? [{ kind: 'note', name: verdict.id, content: note }] : [];
  return submit(attempt, identification, { type: 'judge', submission, verdict }, () =>
    attempt.records.identificationParts.add(identification, parts),
  );
}
