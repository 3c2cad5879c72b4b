import { expect, test } from '@jest/globals';
import { extendFile, listSignatureFields, signFile, timestampFile, validate } from '../../../trust/index.js';
import { octetString, oid, sequence } from '../../../trust/x509/der.js';
import { testAuthority } from '../../support/authority.js';
import { formPdf } from '../../support/forms.js';
import { judgeTimestampsWithPyhanko, judgeWithPdfsig, judgeWithPyhanko } from '../../support/judges.js';
import { pdfText, qpdfJson, qpdfProblems, runTool } from '../../support/judges.js';
import { certifiedPdf, encryptedPdf, lockedPdf, onePagePdf, plainPdf, signedPdf } from '../../support/pdfs.js';
import { toPkcs12 } from '../../support/pki.js';
import { judged } from './support.js';

const authority = await testAuthority();
const { rootPem, trustAnchors, timestamper, revocation } = authority;
const sources = { trustAnchors, timestamper, revocation };
const signer = await authority.issue({ name: 'Ada Example', algorithm: 'rsa' });
const SOUND = { intact: true, coversRevision: true, changesAllowed: true, trusted: true };

const sign = async (bytes, options = {}) =>
  (await signFile(bytes, { ...sources, signer, name: 'Ada Example', time: new Date(), ...options })).bytes;
const levelsOf = async (bytes, options = {}) =>
  (await validate(bytes, { trustAnchors, ...options })).signatures.map(({ level }) => level);
const refusal = (code, message = /./) => ({ code, message: expect.stringMatching(message) });

async function expectLongTerm(bytes, count, password?) {
  const verdicts = await judgeWithPyhanko(bytes, { rootPem, password, longTermDays: 3650 });
  expect(verdicts).toMatchObject(Array.from({ length: count }, () => ({ ...SOUND, longTerm: 'holds' })));
  expect(await validate(bytes, { trustAnchors, password })).toMatchObject({ valid: true, problems: [] });
}

/** pyHanko's long-term check knows no signature without a timestamp of its own, and no signer with only a CRL. */
async function expectArchived(bytes, count) {
  expect(await judgeWithPyhanko(bytes, { rootPem })).toMatchObject(Array.from({ length: count }, () => SOUND));
  expect((await judgeTimestampsWithPyhanko(bytes, { rootPem })).at(-1)).toMatchObject(SOUND);
  const verdict = await validate(bytes, { trustAnchors, at: new Date(Date.now() + 3650 * 86_400_000) });
  expect(verdict.problems).toEqual([]);
  expect(verdict.signatures.map(({ level }) => level)).toEqual(Array(count).fill('LTA'));
}

judged('each level adds to the last, with each kind of key and digest', async () => {
  const original = await plainPdf({ objectStreams: true });
  const terms = [
    { level: 'B', algorithm: { digest: 'sha384' } },
    { level: 'T', algorithm: { digest: 'sha512', padding: 'pss' } },
    { level: 'LT', algorithm: { digest: 'sha384' }, signer: await authority.issue({ algorithm: 'p384' }) },
  ];
  let bytes = original;
  for (const options of terms) {
    bytes = await sign(bytes, options);
    expect((await levelsOf(bytes)).at(-1)).toBe(options.level);
  }
  expect(await judgeWithPyhanko(bytes, { rootPem })).toMatchObject([SOUND, SOUND, SOUND]);
  bytes = (await extendFile(bytes, { ...sources, level: 'LTA' })).bytes;
  expect(Buffer.compare(bytes.subarray(0, original.length), original)).toBe(0);
  await expectArchived(bytes, 3);
  const verdicts = await judgeWithPyhanko(bytes, { rootPem, longTermDays: 3650 });
  expect(verdicts.slice(1)).toMatchObject([{ longTerm: 'holds' }, { longTerm: 'holds' }]);
  expect(await qpdfProblems(bytes)).toEqual([]);
});

judged('B-LTA is reached from CRLs alone', async () => {
  const byCrl = { ...revocation, ocsp: async () => null };
  await expectArchived(await sign(await plainPdf(), { level: 'LTA', revocation: byCrl }), 1);
});

judged('an encrypted file reaches B-LTA, and stays encrypted', async () => {
  const bytes = await sign(await encryptedPdf({ user: 'open' }), { level: 'LTA', password: 'open' });
  await expectLongTerm(bytes, 1, 'open');
  expect((await qpdfJson(bytes, { password: 'open' })).encrypt.encrypted).toBe(true);
});

judged('an RSA-4096 chain and a timestamp take a signature past 32 KB', async () => {
  const padding = sequence(oid('2.999.1'), octetString(octetString(new Uint8Array(33_000))));
  const large = await authority.issue({ algorithm: 'rsa4096', extensions: [padding] });
  const bytes = await sign(await plainPdf(), { level: 'LTA', signer: large });
  const [, start, end] = /\/ByteRange \[0 (\d+) (\d+)/.exec(Buffer.from(bytes).toString('latin1'))!;
  expect((Number(end) - Number(start)) / 2).toBeGreaterThan(32 * 1024);
  await expectLongTerm(bytes, 1);
  expect(await judgeWithPdfsig(bytes)).toMatchObject([{ valid: true }]);
});

judged('a token that is larger than the TSA said costs no second signature', async () => {
  let uses = 0;
  const counted = { chain: signer.chain, sign: (data, algorithm) => (uses++, signer.sign(data, algorithm)) };
  const understated = { ...timestamper, tokenSize: async () => 100 };
  const bytes = await sign(await plainPdf(), { level: 'LTA', signer: counted, timestamper: understated });
  expect(uses).toBe(1);
  await expectArchived(bytes, 1);
});

judged("another tool's signature is extended, and then renewed by another TSA", async () => {
  const script = new URL('../../support/pdfs-pyhanko.py', import.meta.url).pathname;
  const theirs = (await runTool('pyhanko', [script, await plainPdf(), '', toPkcs12(signer, 'test')])).stdout;
  const stamped = (await extendFile(theirs, { ...sources, level: 'T' })).bytes;
  expect(await levelsOf(stamped)).toEqual(['T']);
  expect((await extendFile(stamped, { ...sources, level: 'T' })).bytes).toEqual(stamped);
  const archived = (await extendFile(stamped, { ...sources, level: 'LTA' })).bytes;
  await expectArchived(archived, 1);

  const other = await testAuthority({ name: 'Other' });
  const both = {
    trustAnchors: [...trustAnchors, other.root],
    revocation: {
      ocsp: async (...args) => (await revocation.ocsp(...args)) ?? other.revocation.ocsp(...args),
      crls: async () => [],
    },
  };
  const renewed = await timestampFile(archived, { ...both, timestamper: other.timestamper, as: 'pdf' });
  const verdict = await validate(renewed, { trustAnchors: both.trustAnchors, requireRevocation: true });
  expect(verdict).toMatchObject({ valid: true, documentTimestamps: [{}, {}, { authority: 'Other TSA' }] });
  expect(await judgeTimestampsWithPyhanko(renewed, { rootPem })).toMatchObject([SOUND, SOUND, { intact: true }]);
});

judged('a file that is closed to all changes still takes a timestamp', async () => {
  for (const closed of [await certifiedPdf(1), await lockedPdf(), await signedPdf({ lock: '/Action /All' })]) {
    const bytes = await timestampFile(closed, { ...sources, as: 'pdf' });
    expect(await judgeWithPyhanko(bytes)).toMatchObject([{ intact: true, changesAllowed: true }]);
    expect((await validate(bytes)).signatures).toMatchObject([{ changesAfter: 'allowed' }]);
  }
});

judged('a certification decides what may follow', async () => {
  const closed = await sign(await plainPdf(), { certification: 1, level: 'LTA' });
  await expectLongTerm(closed, 1);
  await expect(sign(closed)).rejects.toMatchObject(refusal('pdf_certified'));

  const open = await sign(await plainPdf(), { certification: 2 });
  const twice = await sign(open);
  expect(await judgeWithPyhanko(twice, { rootPem })).toMatchObject([SOUND, SOUND]);
  expect((await validate(twice)).signatures.map(({ certification }) => certification)).toEqual([2, null]);
  await expect(sign(open, { certification: 3 })).rejects.toMatchObject(refusal('option_invalid', /first signature/));
});

const fieldsPdf = () =>
  onePagePdf({
    catalog: '/AcroForm <</Fields [6 0 R 7 0 R 8 0 R 9 0 R]>>',
    page: '/Annots [6 0 R 7 0 R 8 0 R 9 0 R]',
    objects: [
      '/FT /Sig /T (Tenant) /Rect [50 100 250 160]',
      '/FT /Sig /T (Landlord) /Rect [300 100 500 160]',
      '/FT /Sig /T (Witness) /Rect [0 0 0 0]',
      '/FT /Tx /T (Rent) /V (900) /DA (/Helv 10 Tf) /Rect [50 200 250 220]',
    ].map((entries) => `<</Type /Annot /Subtype /Widget /F 4 /P 3 0 R ${entries}>>`),
  });

judged("a file's own fields are listed, signed by name and locked", async () => {
  const first = await sign(fieldsPdf(), { field: 'Tenant', lock: { action: 'include', fields: ['Rent'] } });
  const second = await sign(first, { field: 'Witness', name: 'Bo Example' });
  expect(listSignatureFields(second)).toMatchObject([
    { name: 'Tenant', holds: 'signature', signable: false, locks: ['Rent'], boxes: [{ x: 50, y: 640 }] },
    { name: 'Landlord', holds: null, signable: true, signerName: null },
    { name: 'Witness', holds: 'signature', signerName: 'Bo Example', boxes: [] },
  ]);
  const last = await sign(second, { field: 'Landlord', appearance: { text: 'Cy Example' }, lock: { action: 'all' } });
  const verdicts = await judgeWithPyhanko(last, { rootPem });
  expect(verdicts).toMatchObject(['Tenant', 'Witness', 'Landlord'].map((field) => ({ field, ...SOUND })));
  expect((await validate(last, sources)).problems).toEqual([]);
  expect(await pdfText(last)).toMatch(/Ada Example[^]*Cy Example|Cy Example[^]*Ada Example/);
  await expect(sign(last)).rejects.toMatchObject(refusal('pdf_locked'));
  expect(listSignatureFields(last)).toHaveLength(3);

  await expect(sign(first, { field: 'Tenant' })).rejects.toMatchObject(refusal('field_invalid', /signed already/));
  await expect(sign(first, { field: 'Rent' })).rejects.toMatchObject(refusal('field_invalid', /no signature field/));
  await expect(sign(first, { field: 'Agent' })).rejects.toMatchObject(refusal('field_invalid', /not in the PDF/));
});

test('validation data that came after the last timestamp does not make B-LTA', async () => {
  const bare = await timestampFile(await sign(await plainPdf(), { level: 'T' }), { ...sources, as: 'pdf' });
  const { bytes } = await extendFile(bare, { ...sources, level: 'LT' });
  expect(await levelsOf(bytes)).toEqual(['LT']);
  expect(await levelsOf(await timestampFile(bytes, { ...sources, as: 'pdf' }))).toEqual(['LTA']);
});

test('what cannot be done is refused with its reason', async () => {
  const pdf = await plainPdf();
  const revoked = await authority.issue();
  authority.revoke(revoked.certificate);
  const silent = { ocsp: async () => null, crls: async () => [] };
  const refusals = [
    [{ level: 'T', timestamper: undefined }, 'option_invalid'],
    [{ level: 'LT', signer: revoked }, 'certificate_revoked'],
    [{ level: 'LT', revocation: silent }, 'revocation_missing'],
    [{ packaging: 'detached' }, 'option_invalid'],
    [{ format: 'cades', certification: 2 }, 'option_invalid'],
    [{ appearance: { page: 1, x: 5 } }, 'option_invalid'],
    [{ lock: { action: 'include', fields: ['Nothing'] } }, 'field_invalid'],
  ] as const;
  for (const [options, code] of refusals) await expect(sign(pdf, options)).rejects.toMatchObject(refusal(code));

  await expect(extendFile(await formPdf(), { ...sources, level: 'T' })).rejects.toMatchObject(refusal('not_signed'));
  const broken = Buffer.from(await sign(pdf));
  broken[broken.indexOf('(Ada Example)') + 1] = 0x45;
  await expect(extendFile(broken, { ...sources, level: 'T' })).rejects.toMatchObject(refusal('signature_invalid'));
  const lacking = await sign(pdf, { level: 'LTA', trustAnchors: [], allowMissingRevocation: true });
  expect(await levelsOf(lacking)).toEqual(['T']);
});
