import { readFile } from '../../backends/files/file-store.js';
import { getValues } from '../../backends/files/values.js';
import { firstToLapse, keep, type Kept, longTermFor } from '../../commands/sign-stored.js';
import type { Signature } from '../../domain/dossier/commands.js';
import { fieldsOf } from '../../domain/dossier/fields/layout.js';
import { roundOf } from '../../domain/dossier/state.js';
import { isLastSignature, nextSignings } from '../../domain/dossier/turn.js';
import type { Subject } from '../../domain/lifecycle.js';
import { formatTimestamp } from '../../domain/time.js';
import { assertUsable, describeCertificate, toPem } from '../../trust/index.js';
import { type Dependencies, readDossier } from '../dependencies.js';
import { explained } from '../explained.js';
import { contentsOf, slotsOn } from './contents.js';

/** Signs each file as the record has it. Only a recorded result is built on, so running twice signs once. */
export async function signFiles(
  dependencies: Dependencies,
  subject: Subject,
  roundNumber: number,
  inviteeId: string,
): Promise<Signature | null> {
  const { records, files: store, keys, pdf } = dependencies;
  const { dossier, organization } = await readDossier(records, subject);
  const signing = nextSignings(dossier).find((next) => next.round === roundNumber && next.inviteeId === inviteeId);
  const round = roundOf(dossier, roundNumber);
  if (!round || !signing) return null;

  return explained(`The signature of ${signing.name} is held up.`, async () => {
    const isPersonal = dossier.signatureLevel === 'aes';
    const [layout, uploads, values, longTerm, signer] = await Promise.all([
      records.layouts.get(organization.id, round.layoutId),
      records.uploads.find(
        organization.id,
        round.files.map(({ id }) => id),
      ),
      getValues(store, signing.values),
      longTermFor(dependencies, organization.id),
      isPersonal ? keys.signerFor(signing.name) : keys.sealOf(organization).then((seal) => seal.signer),
    ]);
    assertUsable([...signer.chain], new Date());
    const { subject: holder, fingerprint, notBefore } = describeCertificate(signer.chain[0] ?? new Uint8Array());
    const statement = {
      ...longTerm.options,
      // Each signature gets its revocation data at once: a signer's own certificate may not live to see the last one.
      level: isLastSignature(dossier, signing) ? ('LTA' as const) : ('LT' as const),
      name: signing.name,
      reason: `Signed by ${signing.name}, ${isPersonal ? 'at the request' : 'under the seal'} of ${organization.name}`,
      // A certificate that was issued while the signature waited cannot have signed before it existed.
      time: new Date(Math.max(Date.parse(signing.at), notBefore.getTime())),
    };
    const shown = {
      caption: [signing.name, formatTimestamp(signing.at, dossier.timeZone)],
      values: contentsOf(fieldsOf(layout, inviteeId), values, signing, dossier.timeZone),
    };

    const kept: (Kept & { id: string })[] = [];
    for (const file of round.files) {
      const { format = 'pades', name: fileName, contentType: mimeType, signed } = file;
      const slots = slotsOn(layout, file.id);
      const placing =
        format === 'pades'
          ? { ...shown, prepare: signed ? [] : slots, slot: slots.find(({ id }) => id === inviteeId) }
          : { fileName, mimeType, joins: format === 'cades' && signed !== null };
      const stored = { bytes: await readFile(store, file), password: uploads.get(file.id)?.password };
      const input = { ...statement, ...placing, ...stored, format, uploadSize: file.size } as const;
      const output = await pdf.run('sign', input, { ...longTerm.sources, signer });
      kept.push({ id: file.id, ...(await keep(store, output)) });
    }
    const chain = await store.put(signer.chain.map((certificate) => Buffer.from(toPem(certificate))));
    const files = kept.map(({ id, revision, hiddenFields }) => ({ id, revision, hiddenFields }));
    return { files, certificate: { subject: holder, fingerprint, chain }, protectedUntil: firstToLapse(kept) };
  });
}
