import { fileURLToPath } from 'node:url';
import { expect } from '@jest/globals';
import { createSigner, inspectPdf, prepareFields, signPdf, type Slot } from '../../../trust/index.js';
import { judgeWithPdfsig, judgeWithPyhanko, qpdfJson, qpdfProblems, runTool } from '../../support/judges.js';
import { testCredential, toPkcs12 } from '../../support/pki.js';
import { testWith } from '../../support/tools.js';

const { credential, rootPem } = await testCredential();
export const signer = createSigner(credential);
export const time = new Date();
export const judged = testWith('pyhanko', 'qpdf', 'pdfsig', 'pdftotext', 'pdftoppm', 'pdffonts');

export const NAMES = ['Ada Example', 'Bob Sample'];

/** A signature, a date and initials, in the signer's own column. */
export function slotFor(index: number, id = `signer-${index}`): Slot {
  const box = (y: number, width: number, height: number) => [{ page: 1, x: 50 + 250 * index, y, width, height }];
  return {
    id,
    fields: [
      { id: 'signature', kind: 'signature', boxes: box(500, 200, 60) },
      { id: 'date', kind: 'text', boxes: box(570, 120, 18) },
      { id: 'initials', kind: 'mark', boxes: box(600, 50, 30) },
    ],
  };
}

export const signAs = (bytes: Uint8Array, index: number, slot = slotFor(index), password?: string) =>
  signPdf(bytes, {
    signer,
    time,
    slot,
    password,
    name: NAMES[index],
    caption: [`Signed by ${NAMES[index]}`],
    values: {
      signature: { kind: 'handwriting', text: NAMES[index] },
      date: { kind: 'text', text: `${index + 1} March 2031` },
      initials: { kind: 'handwriting', text: NAMES[index].replace(/[^A-Z]/g, '') },
    },
  });

/** Takes a file the way a dossier does: upload, prepare, and two signers in turn. */
export async function signTwice(
  original: Uint8Array,
  { password, slots = [slotFor(0), slotFor(1)] }: { password?: string; slots?: Slot[] } = {},
) {
  await inspectPdf(original, { password });
  const first = await signAs(await prepareFields(original, slots, { password }), 0, slots[0], password);
  const second = await signAs(first.bytes, 1, slots[1], password);
  expect(Buffer.compare(second.bytes.subarray(0, original.length), original)).toBe(0);
  return { bytes: second.bytes, hiddenFields: [first.hiddenFields, second.hiddenFields] };
}

/** pyHanko and pdfsig find these signers and no fault, and qpdf finds no fault in the file. */
export async function expectValid(bytes: Uint8Array, names = NAMES, password?: string) {
  const [verdicts, poppler, problems] = await Promise.all([
    judgeWithPyhanko(bytes, { password, rootPem }),
    judgeWithPdfsig(bytes, { password }),
    qpdfProblems(bytes, { password }),
  ]);
  const valid = { intact: true, coversRevision: true, changesAllowed: true, trusted: true };
  expect(verdicts).toMatchObject(names.map((signerName) => ({ signerName, ...valid })));
  const byPoppler = poppler.filter((verdict) => verdict.valid).map(({ field }) => field);
  expect(new Set(byPoppler)).toEqual(new Set(verdicts.map(({ field }) => field)));
  expect(problems).toEqual([]);
  return verdicts;
}

export const edit = (bytes: Uint8Array, from: string | RegExp, to: string): Buffer => {
  const text = Buffer.from(bytes).toString('latin1');
  expect(text).toMatch(from);
  return Buffer.from(text.replace(from, to), 'latin1');
};

export async function signWithPyhanko(bytes: Uint8Array, password = '') {
  const script = fileURLToPath(new URL('../../support/pdfs-pyhanko.py', import.meta.url));
  return (await runTool('pyhanko', [script, bytes, password, toPkcs12(credential, 'test')])).stdout;
}

/** The document's XMP, as qpdf decodes it. */
export async function metadataOf(bytes: Uint8Array, password = '') {
  const objects = (await qpdfJson(bytes, { password })).qpdf[1];
  const ref = objects[`obj:${objects.trailer.value['/Root']}`].value['/Metadata'];
  if (!ref) return undefined;
  const show = [`--password=${password}`, `--show-object=${parseInt(ref)}`, '--filtered-stream-data'];
  return (await runTool('qpdf', [...show, bytes])).stdout.toString();
}
