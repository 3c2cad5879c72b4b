import { expect, test } from '@jest/globals';
import { inspectPdf, signPdf } from '../../../trust/index.js';
import { judgeWithPdfsig, pdfText, qpdfJson, qpdfProblems, runTool } from '../../support/judges.js';
import { encryptedPdf, onePagePdf, plainPdf, stream } from '../../support/pdfs.js';
import { edit, expectValid, judged, metadataOf, NAMES, signer, signTwice, signWithPyhanko, time } from './support.js';

const SCHEMES = {
  'RC4-40, revision 2': ['40'],
  'RC4-128, revision 3': ['128', '--use-aes=n'],
  'RC4-128, revision 4': ['128', '--use-aes=n', '--force-V4'],
  'AES-128, revision 4, clear metadata': ['128', '--use-aes=y', '--cleartext-metadata'],
  'AES-256, revision 5': ['256', '--force-R5'],
  'AES-256, revision 6': ['256'],
};

const XMP = '<x:xmpmeta xmlns:x="adobe:ns:meta/">Lease</x:xmpmeta>';

async function encrypt(scheme: string[], user: string, objectStreams = 'generate') {
  const original = onePagePdf({
    catalog: '/Metadata 6 0 R',
    objects: [stream(`${XMP}\0`, '/Type /Metadata /Subtype /XML')],
    page: String.raw`/Note (kept \(as\) it \\ was)`,
  });
  const settings = [
    '--allow-weak-crypto',
    `--object-streams=${objectStreams}`,
    '--encrypt',
    user,
    'the owner',
    ...scheme,
  ];
  return (await runTool('qpdf', [...settings, '--', original, '-'])).stdout;
}

judged.each(Object.keys(SCHEMES))('%s: signed, and still encrypted', async (name) => {
  const password = 'open sesame';
  const original = await encrypt(SCHEMES[name], password, name.startsWith('RC4') ? 'disable' : 'generate');
  expect(await inspectPdf(original, { password: 'the owner' })).toMatchObject({ encrypted: true });
  await expect(inspectPdf(original)).rejects.toMatchObject({ code: 'password_required' });
  await expect(inspectPdf(original, { password: 'guess' })).rejects.toMatchObject({ code: 'password_wrong' });

  const { bytes } = await signTwice(original, { password });
  // pyHanko does not read revision 5, which never became part of the standard.
  if (!name.endsWith('revision 5')) await expectValid(bytes, NAMES, password);
  expect(await judgeWithPdfsig(bytes, { password })).toMatchObject([{ valid: true }, { valid: true }]);
  expect(await metadataOf(bytes, password)).toBe(XMP);
  expect(Buffer.from(bytes).includes(XMP, original.length)).toBe(name.endsWith('clear metadata'));
  expect(await pdfText(bytes, { password })).toMatch(/Example agreement[^]*1 March 2031/);
  expect(Buffer.from(bytes).toString('latin1')).not.toMatch(/March 2031|Ada Example|kept/);
  const after = await qpdfJson(bytes, { password });
  expect(after.encrypt).toEqual((await qpdfJson(original, { password })).encrypt);
  expect(after.qpdf[1][`obj:${after.pages[0].object}`].value['/Note']).toBe('u:kept (as) it \\ was');
});

judged('a file with only an owner password is signed without one, and keeps its restrictions', async () => {
  const { bytes } = await signTwice(await encrypt(['256', '--modify=none'], ''));
  await expectValid(bytes);
  expect((await qpdfJson(bytes)).encrypt).toMatchObject({ encrypted: true, capabilities: { modify: false } });
});

judged.each(['RC4-128, revision 3', 'AES-256, revision 6'])('%s: a password need not be ASCII', async (name) => {
  const original = await encrypt(SCHEMES[name], 'Grüße €');
  for (const form of ['NFC', 'NFD']) {
    expect(await inspectPdf(original, { password: 'Grüße €'.normalize(form) })).toMatchObject({ encrypted: true });
  }
});

judged('an encrypted file that another tool signed stays valid', async () => {
  const original = await signWithPyhanko(await encryptedPdf({ user: 'secret' }), 'secret');
  await expectValid((await signTwice(original, { password: 'secret' })).bytes, ['Other Tool', ...NAMES], 'secret');
});

judged('an encrypted file with a wrong startxref is repaired', async () => {
  const password = 'secret';
  const { bytes } = await signTwice(edit(await encrypt(['256'], password), /startxref\n\d+/, 'startxref\n7'), {
    password,
  });
  expect(await judgeWithPdfsig(bytes, { password })).toMatchObject([{ valid: true }, { valid: true }]);
  expect(await qpdfProblems(bytes, { password })).toEqual([]);
});

test('signing asks for the password too', async () => {
  const bytes = await encryptedPdf({ user: 'secret' });
  await expect(signPdf(bytes, { signer, time })).rejects.toMatchObject({ code: 'password_required' });
  const signed = await signPdf(bytes, { signer, time, password: 'secret' });
  expect(await inspectPdf(signed.bytes, { password: 'secret' })).toMatchObject({ encrypted: true, signatures: 1 });
});

test('a password that is not needed does no harm', async () => {
  expect(await inspectPdf(await plainPdf(), { password: 'spare' })).toMatchObject({ encrypted: false });
  expect(await inspectPdf(await encryptedPdf(), { password: 'spare' })).toMatchObject({ encrypted: true });
});

test.each(['/Filter /Adobe.PubSec /V 4 /R 4', '/Filter /Standard /V 6 /R 7'])(
  '%s is refused as unsupported',
  async (entries) => {
    const bytes = onePagePdf({ trailer: `/Encrypt <<${entries}>>` });
    await expect(inspectPdf(bytes)).rejects.toMatchObject({ code: 'encryption_unsupported' });
  },
);
