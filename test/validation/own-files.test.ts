import { createSign } from 'node:crypto';
import { expect, test } from '@jest/globals';
import { extendFile, prepareFields, signFile, signPdf, timestampFile, validate } from '../../trust/index.js';
import { octetString } from '../../trust/x509/der.js';
import { testAuthority } from '../support/authority.js';
import { formPdf } from '../support/forms.js';
import { encryptedPdf, onePagePdf, plainPdf, signedPdf } from '../support/pdfs.js';
import { slotFor } from '../trust/pdf/support.js';

const authority = await testAuthority();
const signer = await authority.issue();
const { trustAnchors } = authority;
const terms = { ...authority, signer, time: new Date(), level: 'LTA' as const };

const drawn = { kind: 'handwriting', text: 'Ada' } as const;
const values = { signature: drawn, initials: drawn, date: { kind: 'text', text: '1 March 2031' } } as const;
const placed = [0, 1].map((index) => ({ slot: slotFor(index), values }));
const named = (id: string, contents: Record<string, any>) => ({
  slot: { id, fields: [], named: Object.keys(contents).map((name) => ({ id: name, name })) },
  values: contents,
});
const filling = [
  named('tenant', {
    'tenant.name': { kind: 'text', text: 'Ada Quill' },
    reference: { kind: 'text', text: 'LEASE-42' },
    tenantSignature: drawn,
    tenantInitials: drawn,
  }),
  named('landlord', {
    pets: { kind: 'check', checked: true },
    term: { kind: 'option', index: 1 },
    floor: { kind: 'option', index: 2 },
    landlordSignature: drawn,
  }),
];
/** The numbers that new objects would get. */
const MISSING = Array.from({ length: 60 }, (_, index) => `${6 + index} 0 R`).join(' ');
const signedForm = async () => (await signPdf(await formPdf(), terms)).bytes;

test.each([
  ['placed fields', () => plainPdf({ pages: 3 }), placed],
  ['object streams', () => plainPdf({ objectStreams: true }), placed],
  ['an encrypted file', () => encryptedPdf({ user: 'open', objectStreams: true }), placed],
  ['named fields', formPdf, filling],
  ['named fields of a signed upload', signedForm, filling],
  ['a signed upload', signedPdf, placed],
  ['a page with no type', async () => onePagePdf({ page: '/Type null' }), placed],
  ['references to objects that are missing', async () => onePagePdf({ page: `/Group [${MISSING}]` }), placed],
  ['a certified upload', () => signedPdf({ certification: 2 }), placed],
])('two signers and a renewal leave only allowed changes: %s', async (_, make, signers) => {
  const password = 'open';
  let bytes = await prepareFields(
    await make(),
    signers.map(({ slot }) => slot),
    { password },
  );
  const options = { ...terms, password, allowMissingRevocation: true };
  for (const filled of signers) ({ bytes } = await signPdf(bytes, { ...options, ...filled }));
  ({ bytes } = await extendFile(bytes, options));

  const { signatures, documentTimestamps } = await validate(bytes, { password, trustAnchors, requireRevocation: true });
  expect(signatures.flatMap(({ changesAfter, changes }) => (changesAfter === 'allowed' ? [] : changes))).toEqual([]);
  expect(signatures.slice(-2)).toMatchObject([0, 1].map(() => ({ valid: true, level: 'LTA' })));
  expect(signatures.at(-1)!.coversFile).toBe(true);
  expect(documentTimestamps.slice(-2)).toMatchObject(
    ['allowed', 'none'].map((changesAfter) => ({ valid: true, changesAfter })),
  );
});

test('a file that is closed to all changes still takes validation data and a timestamp', async () => {
  const { bytes } = await signPdf(await plainPdf(), { ...terms, certification: 1 });
  expect(await validate(bytes, { trustAnchors })).toMatchObject({
    valid: true,
    signatures: [{ certification: 1, level: 'LTA', changesAfter: 'allowed' }],
  });
});

test('the format is told from the bytes, also of a PDF in an envelope', async () => {
  const [pdf, xml] = [await plainPdf(), Buffer.from('<Order>12</Order>')];
  const files = [
    (await signFile(pdf, { ...terms, format: 'cades' })).bytes,
    (await signFile(xml, terms)).bytes,
    await timestampFile(pdf, { ...authority, as: 'tsd' }),
  ];
  const verdicts = await Promise.all(files.map((bytes) => validate(bytes, authority)));
  expect(verdicts).toMatchObject(['cades', 'xades', 'timestamp'].map((format) => ({ format, valid: true })));
  await expect(validate(Buffer.from('Dear Ada'))).rejects.toMatchObject({ code: 'format_unknown' });
  await expect(validate(new Uint8Array())).rejects.toMatchObject({ code: 'file_empty' });
  await expect(validate(pdf, { content: xml })).rejects.toMatchObject({ code: 'option_invalid' });
});

test('a bare RSA value of the oldest kind is verified, and its digest flagged', async () => {
  const { privateKey, certificate } = await authority.issue({ algorithm: 'rsa' });
  const text = Buffer.from(await signedPdf()).toString('latin1');
  const [gap] = /<[\da-f]{16000}>/.exec(text)!;
  // The certificate takes the place of the value's second half, so that no offset moves.
  const [start, entry] = [text.indexOf(gap), ` /Cert <${Buffer.from(certificate).toString('hex')}>`.padEnd(8000)];
  const [before, after] = [text.slice(0, start), entry + text.slice(start + gap.length)];
  const head = before
    .replace('ETSI.CAdES.detached', 'adbe.x509.rsa_sha1 ')
    .replace(
      /(?<=ByteRange )\[.*?\]/,
      (range) => `${`[0 ${start} ${start + 8002} ${after.length}`.padEnd(range.length - 1)}]`,
    );
  const key = { key: Buffer.from(privateKey), format: 'der', type: 'pkcs8' } as const;
  const value = Buffer.from(
    octetString(
      createSign('sha1')
        .update(head + after, 'latin1')
        .sign(key),
    ),
  ).toString('hex');
  const verdictOn = async (tail: string) =>
    (await validate(Buffer.from(`${head}<${value.padEnd(8000, '0')}>${tail}`, 'latin1'))).signatures[0];
  expect(await verdictOn(after)).toMatchObject({ integrity: 'intact', warnings: [expect.stringMatching(/SHA-1/)] });
  expect((await verdictOn(after.replace('/F 4', '/F 6'))).integrity).toBe('broken');
});
