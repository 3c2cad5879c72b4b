import { expect, test } from '@jest/globals';
import { inspectPdf, prepareFields, signPdf } from '../../../trust/index.js';
import { pdfText, qpdfJson } from '../../support/judges.js';
import { certifiedPdf, lockedPdf, signedPdf } from '../../support/pdfs.js';
import { expectValid, judged, NAMES, signer, signTwice, slotFor, time } from './support.js';

const EVERYONE = ['Example Author', ...NAMES];
const ALL_FIELDS = ['signature', 'date', 'initials'];
/** Empty signature fields under the first and the second signer's box, and one elsewhere. */
const LEFT = '/FT /Sig /T (Left) /Rect [40 230 240 290]';
const RIGHT = '/FT /Sig /T (Right) /Rect [310 230 510 290]';
const WITNESS = '/FT /Sig /T (Witness) /Rect [40 30 240 90]';

test.each([
  ['certified against changes', () => certifiedPdf(1), 'pdf_certified'],
  ['locked against changes', lockedPdf, 'pdf_locked'],
  [
    'locked against changes by a lock on one field',
    () => signedPdf({ lock: '/Action /Include /Fields [(x)] /P 1' }),
    'pdf_locked',
  ],
  ['locked in all its fields', () => signedPdf({ lock: '/Action /All', fields: [LEFT] }), 'pdf_locked'],
])('a file that is %s is refused at every step', async (_, make, code) => {
  const bytes = await make();
  await expect(inspectPdf(bytes)).rejects.toMatchObject({ code });
  await expect(prepareFields(bytes, [slotFor(0)])).rejects.toMatchObject({ code });
  await expect(signPdf(bytes, { signer, time })).rejects.toMatchObject({ code });
});

judged.each([2, 3] as const)('after a level %i certification signers sign invisibly, and are told', async (level) => {
  const original = await certifiedPdf(level, { fields: [WITNESS] });
  expect(await inspectPdf(original)).toMatchObject({ certification: level, signatures: 1 });
  const { bytes, hiddenFields } = await signTwice(original);
  const verdicts = await expectValid(bytes, EVERYONE);
  expect(verdicts.map(({ field }) => field)).not.toContain('Witness');
  expect(hiddenFields).toEqual([ALL_FIELDS, ALL_FIELDS]);
  expect(await pdfText(bytes)).not.toContain('Signed by');
});

judged("a signature placed on a certified file's own field is shown in it", async () => {
  const { bytes, hiddenFields } = await signTwice(await certifiedPdf(2, { fields: [WITNESS, RIGHT, LEFT] }));
  expect((await expectValid(bytes, EVERYONE)).map(({ field }) => field)).toEqual(['Author', 'Left', 'Right']);
  expect(hiddenFields).toEqual([
    ['date', 'initials'],
    ['date', 'initials'],
  ]);
  expect(await pdfText(bytes)).toMatch(/Signed by Ada Example[^]*Signed by Bob Sample/);
});

judged('a field that is locked, or whose lock would shut out the next signer, is left alone', async () => {
  const fields = [`${LEFT} /Lock <</Action /All>>`, RIGHT];
  const original = await certifiedPdf(2, { fields, lock: '/Action /Include /Fields [(Right)]' });
  const { bytes, hiddenFields } = await signTwice(original);
  await expectValid(bytes, EVERYONE);
  expect(hiddenFields).toEqual([ALL_FIELDS, ALL_FIELDS]);
});

judged('a lock on some fields lets signers sign visibly, under names that it does not lock', async () => {
  const { bytes, hiddenFields } = await signTwice(
    await signedPdf({ lock: '/Action /Include /Fields [(Signature signer-0)]' }),
  );
  await expectValid(bytes, EVERYONE);
  expect(hiddenFields).toEqual([[], []]);
});

judged('a lock that allows only form filling counts as a certification does', async () => {
  const { bytes, hiddenFields } = await signTwice(await signedPdf({ lock: '/Action /Include /Fields [] /P 2' }));
  await expectValid(bytes, EVERYONE);
  expect(hiddenFields).toEqual([ALL_FIELDS, ALL_FIELDS]);
});

judged('a lock on all but two signature fields leaves room for two, and the closing one is signed last', async () => {
  const fields = [`${LEFT} /Lock <</Action /All>>`, WITNESS];
  const original = await signedPdf({ fields, lock: '/Action /Exclude /Fields [(Left) (Witness)]' });
  expect(await inspectPdf(original)).toMatchObject({ signaturesLeft: 2 });
  const three = ['a', 'b', 'c'].map((id) => slotFor(0, id));
  await expect(prepareFields(original, three)).rejects.toMatchObject({ code: 'pdf_locked' });

  const { bytes } = await signTwice(original);
  expect((await expectValid(bytes, EVERYONE)).map(({ field }) => field)).toEqual(['Author', 'Witness', 'Left']);
  const objects = Object.values((await qpdfJson(bytes)).qpdf[1]).map(({ value }) => value);
  expect(objects.find((value) => value?.['/Name'] === `u:${NAMES[1]}`)['/Reference']).toMatchObject([
    { '/TransformMethod': '/FieldMDP', '/TransformParams': { '/Action': '/All' } },
  ]);
  await expect(inspectPdf(bytes)).rejects.toMatchObject({ code: 'pdf_locked' });
});
