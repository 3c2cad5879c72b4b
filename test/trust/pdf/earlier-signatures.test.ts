import { expect } from '@jest/globals';
import { createSigner, inspectPdf, prepareFields, signPdf } from '../../../trust/index.js';
import { textString } from '../../../trust/pdf/objects.js';
import { openPdf } from '../../../trust/pdf/reader/open.js';
import { Revision } from '../../../trust/pdf/writer/revision.js';
import { judgeWithPdfsig, judgeWithPyhanko, pdfText, qpdfJson } from '../../support/judges.js';
import { onePagePdf, plainPdf, signedPdf } from '../../support/pdfs.js';
import { testCredential } from '../../support/pki.js';
import {
  edit,
  expectValid,
  judged,
  NAMES,
  signAs,
  signer,
  signTwice,
  signWithPyhanko,
  slotFor,
  time,
} from './support.js';

const SHOWN = /Signed by Ada Example[^]*Signed by Bob Sample\s+1 March 2031\s+2 March 2031\s+AE\s+BS/;

judged.each([false, true])('two signers with dates both stay valid (object streams: %s)', async (objectStreams) => {
  const { bytes } = await signTwice(await plainPdf({ objectStreams }));
  await expectValid(bytes);
  expect(await pdfText(bytes)).toMatch(SHOWN);
  expect((await judgeWithPdfsig(bytes)).map(({ coversFile }) => coversFile)).toEqual([false, true]);
  expect(
    Buffer.from(bytes)
      .toString('latin1')
      .match(/\/Type \/XRef|^xref/gm),
  ).toEqual(Array(4).fill(objectStreams ? '/Type /XRef' : 'xref'));
});

judged.each([false, true])(
  'a file that pyHanko signed gains one signature a signer (object streams: %s)',
  async (objectStreams) => {
    const original = await signWithPyhanko(await plainPdf({ objectStreams }));
    expect(await inspectPdf(original)).toMatchObject({ signatures: 1, certification: null });
    const { bytes, hiddenFields } = await signTwice(original);
    await expectValid(bytes, ['Other Tool', ...NAMES]);
    expect(hiddenFields).toEqual([[], []]);
    expect(await pdfText(bytes)).toMatch(SHOWN);
    expect(await inspectPdf(bytes)).toMatchObject({ signatures: 3 });
  },
);

judged('another tool can sign between our signers, who sign in any order', async () => {
  const prepared = await prepareFields(await plainPdf(), [slotFor(0), slotFor(1)]);
  const between = await signWithPyhanko((await signAs(prepared, 1)).bytes);
  await expectValid((await signAs(between, 0)).bytes, [NAMES[1], 'Other Tool', NAMES[0]]);
});

judged('a signed download can be signed again in a new dossier, even under the same ids', async () => {
  const { bytes } = await signTwice((await signTwice(await plainPdf())).bytes);
  await expectValid(bytes, [...NAMES, ...NAMES]);
});

judged('fields left empty by an earlier dossier are not taken for boxes placed elsewhere', async () => {
  const halfSigned = await signAs(await prepareFields(await plainPdf({ pages: 2 }), [slotFor(0), slotFor(1)]), 0);
  const moved = slotFor(1);
  for (const field of moved.fields) field.boxes[0].page = 2;
  const { bytes } = await signAs(await prepareFields(halfSigned.bytes, [moved]), 1, moved);
  await expectValid(bytes);
  expect(await pdfText(bytes, { page: 1 })).not.toContain('Bob');
  expect(await pdfText(bytes, { page: 2 })).toContain('Signed by Bob Sample');
});

judged('a page is written again with every digit, name and string as it was', async () => {
  const page = String.raw`/CropBox [0 0 595.275590551181102362 +799.50] /Odd#2fName#23 (a\(\051\\ \r\376\
b) /Hex <4 1 4>`;
  await expectValid((await signTwice(await signedPdf({ page }))).bytes, ['Example Author', ...NAMES]);
});

judged('annotations written inside the page do not spoil a later signature', async () => {
  const original = onePagePdf({ page: '/Annots [<</Type /Annot /Subtype /Link /Rect [0 0 9 9]>> null]' });
  const first = await signPdf(original, { signer, time, name: NAMES[0] });
  await expectValid((await signPdf(first.bytes, { signer, time, name: NAMES[1] })).bytes);
});

judged('changing a value afterwards is caught, by overwriting or by appending', async () => {
  const { bytes } = await signAs(await plainPdf(), 0);
  expect(await judgeWithPyhanko(edit(bytes, '(1 March 2031)', '(9 March 2031)'))).toMatchObject([{ intact: false }]);

  const revision = new Revision(openPdf(bytes, {}));
  revision.update(
    revision.pdf.fields.find(({ type }) => type === 'Tx'),
    { V: textString('9 March 2031') },
  );
  expect(await judgeWithPyhanko(revision.write().bytes)).toMatchObject([{ intact: true, changesAllowed: false }]);
});

judged.each(['p256', 'rsa4096'] as const)('a %s key signs as PAdES, and text stays text', async (algorithm) => {
  const { credential } = await testCredential({ algorithm });
  const [name, reason] = ["Zoë O'Brien (CEO) 李", String.raw`) >> /ByteRange [1] /Contents <00> \ endobj`];
  const { bytes } = await signPdf(await plainPdf(), { signer: createSigner(credential), time, name, reason });
  await expectValid(bytes, [name]);
  const objects = Object.values((await qpdfJson(bytes)).qpdf[1]).map(({ value }) => value);
  expect(objects.find((value) => value?.['/Type'] === '/Sig')).toMatchObject({
    '/SubFilter': '/ETSI.CAdES.detached',
    '/Reason': `u:${reason}`,
    '/M': `u:D:${time.toISOString().replace(/\D/g, '').slice(0, 14)}Z`,
  });
});
