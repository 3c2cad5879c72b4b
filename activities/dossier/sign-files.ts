import { keep, type Kept } from '../../commands/sign-stored.js';
import type { Signature, SigningRefusal } from '../../domain/dossier/commands.js';
import { roundOf } from '../../domain/dossier/state.js';
import { nextSignings } from '../../domain/dossier/turn.js';
import type { Subject } from '../../domain/lifecycle.js';
import { assertUsable } from '../../trust/index.js';
import { type Dependencies, readDossier } from '../dependencies.js';
import { explained } from '../explained.js';
import { signAtProvider } from './sign-at-provider.js';
import { signatureOf, signingJob, type Turn } from './signing-job.js';

async function signHere(dependencies: Dependencies, turn: Turn): Promise<Signature> {
  const { files: store, keys, pdf } = dependencies;
  const { dossier, organization, round, signing } = turn;
  const { name, identifier } = signing.certified ?? { name: signing.name, identifier: undefined };
  const [job, signer] = await Promise.all([
    signingJob(dependencies, turn),
    dossier.signatureLevel === 'aes'
      ? keys.signerFor(name, organization.id, identifier)
      : keys.sealOf(organization).then((seal) => seal.signer),
  ]);
  assertUsable([...signer.chain], new Date());
  const kept: (Kept & { id: string })[] = [];
  for (const file of round.files) {
    const input = { ...(await job.inputOf(file, signer.chain, name)), ...job.optionsOf(file) };
    kept.push({ id: file.id, ...(await keep(store, await pdf.run('sign', input, { ...job.sources, signer }))) });
  }
  return signatureOf(store, signer.chain, kept);
}

/** Signs each file as the record has it. Only a recorded result is built on, so running twice signs once. */
export async function signFiles(
  dependencies: Dependencies,
  subject: Subject,
  roundNumber: number,
  inviteeId: string,
): Promise<Signature | SigningRefusal | null> {
  const { dossier, organization } = await readDossier(dependencies.records, subject);
  const signing = nextSignings(dossier).find((next) => next.round === roundNumber && next.inviteeId === inviteeId);
  const round = roundOf(dossier, roundNumber);
  if (!round || !signing) return null;
  const sign = dossier.signatureLevel === 'qes' ? signAtProvider : signHere;
  return explained(`The signature of ${signing.name} is held up.`, () =>
    sign(dependencies, { dossier, organization, round, signing }),
  );
}
