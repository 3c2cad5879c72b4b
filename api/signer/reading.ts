import { Readable } from 'node:stream';
import type { Context } from '../../commands/context.js';
import { notFound, Refusal } from '../../domain/errors.js';
import type { Subject } from '../../domain/lifecycle.js';
import type { Caller } from '../../domain/organization/caller.js';
import { identificationLimits } from '../../domain/signer/limits.js';
import { type IdentificationAnswer, present } from '../../domain/signer/present.js';
import type { Signer } from '../../domain/signer/signer.js';
import { type Identification, imageNames } from '../../domain/signer/state.js';
import { type Call, Download } from '../http/route.js';
import { callerIn } from '../organization/access.js';
import { allows } from '../../domain/organization/scopes.js';

export const access = callerIn('signers');

export const IMAGE_TYPES = ['image/jpeg', 'image/png'];

/** For a route that takes a submission. Even a hash would give a document's number away. */
export const withImages = {
  parts: {
    names: imageNames,
    filesPerPart: 1,
    fileBytes: identificationLimits.imageBytes,
    requestBytes: (imageNames.length + 1) * identificationLimits.imageBytes,
  },
  secrets: ['documentNumber', 'ground'],
};

/** The signer that the path names, erased or not. Another organization's is not found. */
export async function subjectOf(call: Call<Caller>): Promise<Subject> {
  const subject = { id: call.idOf('signerId'), organizationId: call.who.organization.id };
  if (!(await call.records.signers.has(subject))) throw notFound('signer');
  return subject;
}

export async function signerOf(call: Call<Caller>, id = call.idOf('signerId')): Promise<Signer> {
  const signer = await call.records.signers.find({ id, organizationId: call.who.organization.id });
  if (!signer) throw notFound('signer');
  return signer;
}

export async function identificationOf(call: Call<Caller>): Promise<Identification> {
  const subject = { id: call.idOf('identificationId'), organizationId: call.who.organization.id };
  const identification = await call.records.identifications.find(subject);
  if (identification?.signerId !== call.idOf('signerId')) throw notFound('identification');
  return identification;
}

/** A document's details are given only when asked for, and so never lie in a stored answer. */
export async function answerWith(
  { records, looks, publicUrl, who }: Call<Caller>,
  identification: Identification,
  withDetails = false,
): Promise<IdentificationAnswer> {
  const { id, organizationId, method } = identification;
  const found = await records.identificationParts.particularsOf(identification);
  const particulars = found && (withDetails ? found : { ...found, details: {} });
  const wording = await looks.wordingOf(organizationId, found?.locale ?? undefined);
  // Whoever has the link can submit, which a key that only reads must not.
  const hasLink = method === 'hosted' && found !== null && allows(who.scopes, 'signers:write');
  const url = hasLink ? publicUrl + (await records.links.pathOf(identification, 'identification', id)) : null;
  return present(identification, particulars, { wording, publicUrl, url });
}

export async function imageOf(
  { records }: Context,
  identification: Identification,
  number: number,
  name: unknown,
): Promise<Download> {
  const submission = identification.submissions[number - 1];
  const image = submission?.images.find((one) => one.name === name);
  if (!submission || !image) throw notFound('image');
  const bytes = await records.identificationParts.image(identification, submission.id, image.name);
  if (!bytes) throw new Refusal('erased', 'This image has been deleted. Only its hash is kept.');
  return new Download(Readable.from([bytes]), { type: image.type, size: bytes.length });
}
