import { buffer } from 'node:stream/consumers';
import type { Context } from '../../commands/context.js';
import { keep, type Kept } from '../../commands/sign-stored.js';
import { openStampKey } from '../../commands/stamp/key.js';
import type { Stamping } from '../../domain/dossier/commands.js';
import type { Dossier } from '../../domain/dossier/state.js';
import { derivedId } from '../../domain/derived-id.js';
import type { Subject } from '../../domain/lifecycle.js';
import type { Organization } from '../../domain/organization/schemas.js';
import { isLastStamp, nextStamp } from '../../domain/stamp/queue.js';
import { goesOn, type Stamp } from '../../domain/stamp/state.js';
import { formatTimestamp } from '../../domain/time.js';
import { type EnrolledKey, wrongState } from '../../domain/trust/key.js';
import type { Content } from '../../trust/index.js';
import { type Dependencies, readDossier } from '../dependencies.js';
import { type Hand, jobFor, signatureOf } from '../dossier/signing-job.js';
import { explained } from '../explained.js';

/** A key that was deleted is followed by one of its name, or the contract could only be cancelled. */
async function keyOf({ records }: Context, organizationId: string, { key }: Stamp): Promise<EnrolledKey | null> {
  const { enrolledKeys } = records;
  if (!key) return enrolledKeys.sealOf(organizationId);
  const named = await enrolledKeys.find({ id: key.id, organizationId });
  const found = named && !named.deletedAt ? named : await enrolledKeys.named(organizationId, key.name);
  if (found) return found;
  throw wrongState(`The key "${key.name}" has been deleted. Enrol a key of that name.`);
}

async function handOf({ files }: Context, dossier: Dossier, organization: Organization, stamp: Stamp): Promise<Hand> {
  const { id, name, reason, image } = stamp;
  const at = new Date().toISOString();
  const content: Content = image
    ? { kind: 'image', png: await buffer(await files.open(image)) }
    : { kind: 'text', text: name, multiline: true };
  return {
    id,
    at,
    contentsOf: (fields) => Object.fromEntries(fields.map((field) => [field.id, content])),
    captionOf: () => (image ? [] : [formatTimestamp(at, dossier.timeZone)]),
    // The caller's words never stand alone: the same seal vouches for signers and for audit reports.
    reasonOf: () => `Stamped by ${organization.name}${reason === null ? '' : `: ${reason}`}`,
    isLastOn: (fileId) => isLastStamp(dossier, stamp, fileId),
  };
}

/** Null when the stamp is no longer wanted. Only a recorded result is built on, so running twice stamps once. */
export async function stampFiles(
  dependencies: Dependencies,
  subject: Subject,
  stampId: string,
): Promise<Stamping | null> {
  const { records, files: store, pdf } = dependencies;
  const { dossier, organization } = await readDossier(records, subject);
  const stamp = nextStamp(dossier);
  if (stamp?.id !== stampId) return null;
  const who = { organization, keyId: stamp.apiKeyId, scopes: null };

  return explained(`The stamp "${stamp.name}" is held up.`, async () => {
    const key = await keyOf(dependencies, organization.id, stamp);
    const job = await jobFor(
      dependencies,
      dossier.round,
      organization,
      await handOf(dependencies, dossier, organization, stamp),
    );
    const kept: (Kept & { id: string })[] = [];
    let chain: readonly Uint8Array[] = [];
    for (const file of dossier.round.files.filter(({ id }) => goesOn(stamp, id))) {
      // For each file, since a provider's authorization signs once. Its seed counts a repeat once.
      const attempt = { ...dependencies, who, seed: derivedId(stamp.id, file.id) };
      const { signer, algorithm, record } = await openStampKey(attempt, key, stamp.reason);
      chain = signer.chain;
      const input = { ...(await job.inputOf(file, chain, organization.name)), ...job.optionsOf(file), algorithm };
      const output = await pdf.run('sign', input, { ...job.sources, signer });
      await record([{ kind: input.format, hash: (file.signed ?? file).hash, digest: 'sha256' }]);
      kept.push({ id: file.id, ...(await keep(store, output)) });
    }
    return { key: key && { id: key.id, name: key.name }, signature: await signatureOf(store, chain, kept) };
  });
}
