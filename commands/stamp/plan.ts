/** Finds whatever would stop a stamp, while the caller is still there to mend it. */
import { ProviderError } from '../../backends/keys/csc-error.js';
import { derivedId, idSequence } from '../../domain/derived-id.js';
import type { WantedField } from '../../domain/dossier/fields/layout.js';
import { PNG_URL } from '../../domain/dossier/fields/values.js';
import type { FileTerms } from '../../domain/dossier/state.js';
import { invalid, Refusal } from '../../domain/errors.js';
import { allows } from '../../domain/organization/scopes.js';
import { sha256 } from '../../domain/sha256.js';
import { fieldsOfStamp } from '../../domain/stamp/place.js';
import type { StampRequest } from '../../domain/stamp/schemas.js';
import type { StampTerms } from '../../domain/stamp/state.js';
import { SEAL } from '../../domain/trust/schemas.js';
import { TrustError } from '../../trust/index.js';
import type { CallerAttempt } from '../context.js';
import { checkSeal } from '../dossier/checks.js';
import { keyNamed } from '../trust/keys.js';
import { openStampKey } from './key.js';

export interface PlannedStamps {
  stamps: StampTerms[];
  wanted: WantedField[];
  images: Uint8Array[];
}

async function checkedKey(attempt: CallerAttempt, request: StampRequest, path: string): Promise<StampTerms['key']> {
  const { key: reference = SEAL, reason = null } = request;
  if (reference === SEAL) return checkSeal(attempt).then(() => null);
  // Or a sender could have any of the organization's keys sign any file.
  if (!allows(attempt.who.scopes, 'trust:write')) {
    throw new Refusal('forbidden', 'A stamp names a key other than the seal. Use an API key with trust:write too.');
  }
  try {
    const key = await keyNamed(attempt, reference);
    await openStampKey(attempt, key, reason).catch((error: unknown) => {
      // A provider that is away says nothing against its key.
      if (!(error instanceof ProviderError && error.fault === 'unavailable')) throw error;
    });
    return { id: key.id, name: key.name };
  } catch (error) {
    if (!(error instanceof Refusal || error instanceof TrustError)) throw error;
    throw invalid([{ path, message: error.message }], error.code === 'not_found' ? 'not_found' : 'invalid_request');
  }
}

async function checkedImage({ pdf }: CallerAttempt, image: string, path: string): Promise<Uint8Array> {
  const refusal = (message: string): Error => invalid([{ path, message }], 'image_invalid');
  const text = image.replace(PNG_URL, '').replaceAll(/\s/g, '');
  if (!/^[\w+/-]+={0,2}$/.test(text)) throw refusal('Must be a PNG, in base64 or as a data URL.');
  const png = Buffer.from(text, 'base64');
  await pdf.run('checkImage', { png }).catch((error: unknown) => {
    throw error instanceof TrustError ? refusal(error.message) : error;
  });
  return png;
}

/** Stores nothing. `present` are the stamps that the dossier has, whose images a request may keep. */
export async function planStamps(
  attempt: CallerAttempt,
  requests: StampRequest[],
  files: FileTerms[],
  present: StampTerms[],
): Promise<PlannedStamps> {
  const { who, seed } = attempt;
  const newId = idSequence(derivedId(seed, 'stamps'));
  const plan: PlannedStamps = { stamps: [], wanted: [], images: [] };
  for (const [index, request] of requests.entries()) {
    const { when, name = who.organization.name, reason = null, file: fileId = null, imageHash = null } = request;
    const [id, path] = [newId(), `stamps[${index}]`];
    plan.wanted.push(...fieldsOfStamp(request, { id, path }, files, newId));
    const png = request.image === undefined ? null : await checkedImage(attempt, request.image, `${path}.image`);
    if (png) plan.images.push(png);
    else if (imageHash !== null && !present.some(({ image }) => image === imageHash)) {
      throw invalid([{ path: `${path}.imageHash`, message: 'This dossier has no such image. Send the PNG as image.' }]);
    }
    const key = await checkedKey(attempt, request, `${path}.key`);
    plan.stamps.push({
      id,
      name,
      when,
      key,
      reason,
      image: png ? sha256(png) : imageHash,
      fileId,
      apiKeyId: who.keyId,
    });
  }
  return plan;
}
