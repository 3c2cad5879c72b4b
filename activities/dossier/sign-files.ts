import { readFile } from '../../backends/files/file-store.js';
import { getValues } from '../../backends/files/values.js';
import type { Signature, SignedFile } from '../../domain/dossier/commands.js';
import { fieldsOf } from '../../domain/dossier/fields/layout.js';
import { roundOf } from '../../domain/dossier/state.js';
import { nextSignings } from '../../domain/dossier/turn.js';
import type { Subject } from '../../domain/lifecycle.js';
import { formatTimestamp } from '../../domain/time.js';
import { assertUsable, describeCertificate, toPem } from '../../trust/index.js';
import { type Dependencies, readDossier } from '../dependencies.js';
import { explained } from '../explained.js';
import { contentsOf, slotsOn } from './contents.js';

/** Signs each file as the record has it. Only a recorded result is built on, so running twice signs once. */
export async function signFiles(
  { records, files: store, keys, pdf }: Dependencies,
  subject: Subject,
  roundNumber: number,
  inviteeId: string,
): Promise<Signature | null> {
  const { dossier, organization } = await readDossier(records, subject);
  const signing = nextSignings(dossier).find((next) => next.round === roundNumber && next.inviteeId === inviteeId);
  const round = roundOf(dossier, roundNumber);
  if (!round || !signing) return null;

  return explained(`The signature of ${signing.name} is held up.`, async () => {
    const isPersonal = dossier.signatureLevel === 'aes';
    const [layout, uploads, values, signer] = await Promise.all([
      records.layouts.get(organization.id, round.layoutId),
      records.uploads.find(
        organization.id,
        round.files.map(({ id }) => id),
      ),
      getValues(store, signing.values),
      isPersonal ? keys.signerFor(signing.name) : keys.sealOf(organization).then((seal) => seal.signer),
    ]);
    assertUsable([...signer.chain], new Date());
    const { subject: holder, fingerprint, notBefore } = describeCertificate(signer.chain[0] ?? new Uint8Array());
    const appearance = {
      name: signing.name,
      reason: `Signed by ${signing.name}, ${isPersonal ? 'at the request' : 'under the seal'} of ${organization.name}`,
      caption: [signing.name, formatTimestamp(signing.at, dossier.timeZone)],
      values: contentsOf(fieldsOf(layout, inviteeId), values, signing, dossier.timeZone),
      // A certificate that was issued while the signature waited cannot have signed before it existed.
      time: new Date(Math.max(Date.parse(signing.at), notBefore.getTime())),
    };

    const files: SignedFile[] = [];
    for (const file of round.files) {
      const slots = slotsOn(layout, file.id);
      const input = {
        ...appearance,
        bytes: await readFile(store, file),
        password: uploads.get(file.id)?.password,
        prepare: file.signed ? [] : slots,
        slot: slots.find(({ id }) => id === inviteeId),
        uploadSize: file.size,
      };
      const { tail, hash, hiddenFields } = await pdf.sign(input, signer);
      const revision = { hash, size: file.size + tail.length, tail: await store.put([tail]) };
      files.push({ id: file.id, revision, hiddenFields });
    }
    const chain = await store.put(signer.chain.map((certificate) => Buffer.from(toPem(certificate))));
    return { files, certificate: { subject: holder, fingerprint, chain } };
  });
}
