/** What one signature of a round's files is made of, wherever the key is. */
import { type FileStore, readFile } from '../../backends/files/file-store.js';
import { getValues } from '../../backends/files/values.js';
import type { SignInput } from '../../backends/pdf/stored-jobs.js';
import { firstToLapse, type Kept, type LongTerm, longTermFor } from '../../commands/sign-stored.js';
import type { Signature } from '../../domain/dossier/commands.js';
import { type Field, fieldsOf } from '../../domain/dossier/fields/layout.js';
import type { Dossier, DossierFile, Round, Signing } from '../../domain/dossier/state.js';
import { isLastSignature } from '../../domain/dossier/turn.js';
import type { Organization } from '../../domain/organization/schemas.js';
import { goesOn, stampsLeft } from '../../domain/stamp/state.js';
import { formatTimestamp, type Instant } from '../../domain/time.js';
import { type Content, describeCertificate, type LevelOptions, toPem } from '../../trust/index.js';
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

/** Whose signature it is, an invitee's or a stamp's, and what it shows. */
export interface Hand {
  /** What the layout knows them by. */
  id: string;
  at: Instant;
  contentsOf(fields: Field[]): Record<string, Content>;
  captionOf(name: string): string[];
  reasonOf(name: string): string;
  isLastOn(fileId: string): boolean;
}

export async function jobFor(
  dependencies: Dependencies,
  round: Round,
  organization: Organization,
  hand: Hand,
): Promise<SigningJob> {
  const { records, files: store } = dependencies;
  const [layout, uploads, { options, sources }] = await Promise.all([
    records.layouts.get(organization.id, round.layoutId),
    records.uploads.find(
      organization.id,
      round.files.map(({ id }) => id),
    ),
    longTermFor(dependencies, organization.id),
  ]);
  const values = hand.contentsOf(fieldsOf(layout, hand.id));

  return {
    sources,
    optionsOf: ({ id, size }) => ({
      ...options,
      // Each signature gets its revocation data at once: a signer's own certificate may not live to see the last one.
      level: hand.isLastOn(id) ? 'LTA' : 'LT',
      password: uploads.get(id)?.password,
      uploadSize: size,
    }),
    async inputOf(file, chain, name) {
      const { format = 'pades', name: fileName, contentType: mimeType, signed } = file;
      const slots = slotsOn(layout, file.id);
      const shown = { caption: hand.captionOf(name), values };
      return {
        ...(format === 'pades'
          ? { ...shown, prepare: signed ? [] : slots, slot: slots.find(({ id }) => id === hand.id) }
          : { fileName, mimeType, joins: format === 'cades' && signed !== null }),
        format,
        bytes: await readFile(store, file),
        password: uploads.get(file.id)?.password,
        name,
        reason: hand.reasonOf(name),
        // A certificate that was issued while the signature waited cannot have signed before it existed.
        time: new Date(Math.max(Date.parse(hand.at), describeCertificate(leafOf(chain)).notBefore.getTime())),
      };
    },
  };
}

export async function signingJob(dependencies: Dependencies, turn: Turn): Promise<SigningJob> {
  const { dossier, organization, round, signing } = turn;
  const values = await getValues(dependencies.files, signing.values);
  const how = dossier.signatureLevel === 'ses' ? 'under the seal' : 'at the request';
  const isLast = isLastSignature(dossier, signing);
  return jobFor(dependencies, round, organization, {
    id: signing.inviteeId,
    at: signing.at,
    contentsOf: (fields) => contentsOf(fields, values, signing, dossier.timeZone),
    captionOf: (name) => [name, formatTimestamp(signing.at, dossier.timeZone)],
    reasonOf: (name) => `Signed by ${name}, ${how} of ${organization.name}`,
    isLastOn: (fileId) => isLast && !stampsLeft(round, 'after').some((stamp) => goesOn(stamp, fileId)),
  });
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
