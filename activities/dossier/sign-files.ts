import { ApplicationFailure } from '@temporalio/activity';
import { readFile } from '../../backends/files/file-store.js';
import { getValues } from '../../backends/files/values.js';
import type { Signature, SignedFile } from '../../domain/dossier/commands.js';
import { type Field, fieldsOf } from '../../domain/dossier/layout.js';
import { roundOf, type Signing } from '../../domain/dossier/state.js';
import type { Values } from '../../domain/dossier/values.js';
import { KNOWN_FAILURE, type Subject } from '../../domain/lifecycle.js';
import { formatDate, formatTimestamp } from '../../domain/time.js';
import { assertUsable, type Content, describeCertificate, type Slot, TrustError } from '../../trust/index.js';
import { type Dependencies, readDossier } from '../dependencies.js';

const KINDS = { signature: 'signature', initials: 'mark', signatureDate: 'text', text: 'text' } as const;

/** Signs each file as the record has it. Only a recorded result is built on, so running twice signs once. */
export async function signFiles(
  { records, files: store, keys, pdf }: Dependencies,
  subject: Subject,
  roundNumber: number,
  inviteeId: string,
): Promise<Signature | null> {
  const { dossier, organization } = await readDossier(records, subject);
  const [signing] = dossier.signings;
  const round = roundOf(dossier, roundNumber);
  if (!round || signing?.round !== roundNumber || signing.inviteeId !== inviteeId) return null;

  const fileIds = round.files.map(({ id }) => id);
  const [layout, uploads, values, { signer }] = await Promise.all([
    records.layouts.get(organization.id, round.layoutId),
    records.uploads.find(organization.id, fileIds),
    getValues(store, signing.values),
    keys.sealOf(organization),
  ]);
  const { subject: holder, fingerprint, notBefore } = describeCertificate(signer.chain[0] ?? new Uint8Array());
  const appearance = {
    name: signing.name,
    reason: `Signed by ${signing.name}, under the seal of ${organization.name}`,
    caption: [signing.name, formatTimestamp(signing.at, dossier.timeZone)],
    values: contentsOf(fieldsOf(layout, inviteeId), values, signing, dossier.timeZone),
    // A seal that was replaced while the signature waited cannot have signed before it existed.
    time: new Date(Math.max(Date.parse(signing.at), notBefore.getTime())),
  };

  try {
    assertUsable([...signer.chain], new Date());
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
    return { files, certificate: { subject: holder, fingerprint } };
  } catch (error) {
    if (!(error instanceof TrustError)) throw error;
    const failure = { code: error.code, detail: `The signature of ${signing.name} is held up. ${error.message}` };
    throw ApplicationFailure.create({ type: KNOWN_FAILURE, message: failure.detail, details: [failure] });
  }
}

function slotsOn(layout: Field[], fileId: string): Slot[] {
  const onFile = layout.filter(({ request, boxes }) => request.file === fileId && boxes.length > 0);
  return [...new Set(onFile.map(({ inviteeId }) => inviteeId))].map((inviteeId) => ({
    id: inviteeId,
    fields: fieldsOf(onFile, inviteeId).map(({ id, request, boxes }) => ({ id, kind: KINDS[request.type], boxes })),
  }));
}

function contentsOf(fields: Field[], values: Values, signing: Signing, timeZone: string): Record<string, Content> {
  const images = values.images.map((base64): Content => ({ kind: 'image', png: Buffer.from(base64, 'base64') }));
  const contentOf = ({ id, request: { type } }: Field): Content | undefined => {
    if (type === 'signatureDate') return { kind: 'text', text: formatDate(signing.at, signing.locale, timeZone) };
    const value = values.fields[id];
    if (!value || 'image' in value) return value && images[value.image];
    return { kind: type === 'text' ? 'text' : 'handwriting', text: value.text };
  };
  const contents: Record<string, Content> = {};
  for (const field of fields) {
    const content = contentOf(field);
    if (content) contents[field.id] = content;
  }
  return contents;
}
