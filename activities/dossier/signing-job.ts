/** What one invitee's signature of a round's files is made of, wherever the key is. */
import { type FileStore, readFile } from '../../backends/files/file-store.js';
import { getValues } from '../../backends/files/values.js';
import type { SignInput } from '../../backends/pdf/stored-jobs.js';
import { firstToLapse, type Kept, type LongTerm, longTermFor } from '../../commands/sign-stored.js';
import type { Signature } from '../../domain/dossier/commands.js';
import { fieldsOf } from '../../domain/dossier/fields/layout.js';
import type { Dossier, DossierFile, Round, Signing } from '../../domain/dossier/state.js';
import { isLastSignature } from '../../domain/dossier/turn.js';
import type { Organization } from '../../domain/organization/schemas.js';
import { formatTimestamp } from '../../domain/time.js';
import { describeCertificate, type LevelOptions, toPem } from '../../trust/index.js';
import { leafOf } from '../../trust/x509/certificate.js';
import type { Dependencies } from '../dependencies.js';
import { contentsOf, slotsOn } from './contents.js';

export interface Turn {
  dossier: Dossier;
  organization: Organization;
  round: Round;
  signing: Signing;
}

export interface SigningJob {
  sources: LongTerm['sources'];
  /** What finishes the signature of a file. */
  optionsOf(file: DossierFile): LevelOptions & { password: string | undefined; uploadSize: number };
  /** What begins it, in the name of this person. */
  inputOf(file: DossierFile, chain: readonly Uint8Array[], name: string): Promise<SignInput>;
}

export async function signingJob(dependencies: Dependencies, turn: Turn): Promise<SigningJob> {
  const { records, files: store } = dependencies;
  const { dossier, organization, round, signing } = turn;
  const [layout, uploads, values, { options, sources }] = await Promise.all([
    records.layouts.get(organization.id, round.layoutId),
    records.uploads.find(
      organization.id,
      round.files.map(({ id }) => id),
    ),
    getValues(store, signing.values),
    longTermFor(dependencies, organization.id),
  ]);
  // Each signature gets its revocation data at once: a signer's own certificate may not live to see the last one.
  const level = isLastSignature(dossier, signing) ? 'LTA' : 'LT';
  const contents = contentsOf(fieldsOf(layout, signing.inviteeId), values, signing, dossier.timeZone);
  const how = dossier.signatureLevel === 'ses' ? 'under the seal' : 'at the request';

  return {
    sources,
    optionsOf: ({ id, size }) => ({ ...options, level, password: uploads.get(id)?.password, uploadSize: size }),
    async inputOf(file, chain, name) {
      const { format = 'pades', name: fileName, contentType: mimeType, signed } = file;
      const slots = slotsOn(layout, file.id);
      const shown = { caption: [name, formatTimestamp(signing.at, dossier.timeZone)], values: contents };
      return {
        ...(format === 'pades'
          ? { ...shown, prepare: signed ? [] : slots, slot: slots.find(({ id }) => id === signing.inviteeId) }
          : { fileName, mimeType, joins: format === 'cades' && signed !== null }),
        format,
        bytes: await readFile(store, file),
        password: uploads.get(file.id)?.password,
        name,
        reason: `Signed by ${name}, ${how} of ${organization.name}`,
        // A certificate that was issued while the signature waited cannot have signed before it existed.
        time: new Date(Math.max(Date.parse(signing.at), describeCertificate(leafOf(chain)).notBefore.getTime())),
      };
    },
  };
}

export async function signatureOf(
  store: FileStore,
  chain: readonly Uint8Array[],
  kept: (Kept & { id: string })[],
): Promise<Signature> {
  const { subject, fingerprint } = describeCertificate(leafOf(chain));
  const pem = await store.put(chain.map((certificate) => Buffer.from(toPem(certificate))));
  const files = kept.map(({ id, revision, hiddenFields }) => ({ id, revision, hiddenFields }));
  return { files, certificate: { subject, fingerprint, chain: pem }, protectedUntil: firstToLapse(kept) };
}
