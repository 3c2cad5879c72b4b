import { X509Certificate } from 'node:crypto';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { createSigner, signPdf, TrustError, verifyPdf } from '../../trust/index.js';
import { openPdf } from '../../trust/pdf/reader/open.js';
import { textString } from '../../trust/pdf/objects.js';
import { Revision } from '../../trust/pdf/writer/revision.js';
import { encryptedPdf, plainPdf } from '../support/pdfs.js';
import { testCredential } from '../support/pki.js';
import { testWith } from '../support/tools.js';
import { AUTHORITY, get, makeCertificate, openssl, put } from '../trust/openssl.js';

const time = new Date(Math.floor(Date.now() / 1000) * 1000);

async function signed(bytes: Uint8Array, options: object = {}, algorithm: 'p256' | 'rsa' = 'p256') {
  const { credential } = await testCredential({ algorithm });
  return Buffer.from((await signPdf(bytes, { signer: createSigner(credential), time, ...options })).bytes);
}
const ourRoot = async () => [new X509Certificate((await testCredential({ algorithm: 'p256' })).rootPem).raw];
const gapOf = (pdf: Buffer) => /ByteRange \[0 (\d+) (\d+)/.exec(pdf.toString('latin1'))!.slice(1).map(Number);

test('two signatures on an encrypted file are told in order, and trusted only under their root', async () => {
  const password = 'open';
  const first = await signed(await encryptedPdf({ user: password }), { password, name: 'Ada Quill' }, 'rsa');
  const pdf = await signed(first, { password });
  const intact = { integrity: 'intact', signedAt: time.toISOString(), trusted: true };
  expect(verifyPdf(pdf, { password, trustAnchors: await ourRoot() })).toMatchObject({
    valid: true,
    signatures: [
      { ...intact, signerName: 'Ada Quill', coversFile: false },
      { ...intact, signerName: 'Example Test Seal', coversFile: true },
    ],
  });
  expect(verifyPdf(pdf, { password })).toMatchObject({ valid: true, signatures: [{ trusted: null }, {}] });
  expect(verifyPdf(pdf, { password, trustAnchors: [] })).toMatchObject({ valid: false });
});

test('no signature, bytes after the last, or a certificate that was not in force is not valid', async () => {
  const plain = await plainPdf();
  expect(verifyPdf(plain)).toMatchObject({ valid: false, signatures: [] });
  const longer = Buffer.concat([await signed(plain), Buffer.from('% more\n')]);
  expect(verifyPdf(longer)).toMatchObject({ valid: false, signatures: [{ integrity: 'intact', coversFile: false }] });
  const early = await signed(plain, { time: new Date('2001-01-01') });
  expect(verifyPdf(early, { trustAnchors: await ourRoot() }).problems).toEqual([expect.stringMatching(/not in force/)]);
});

test('no changed byte outside the signature value goes unnoticed', async () => {
  const pdf = await signed(await plainPdf());
  const [start, end] = gapOf(pdf);
  const check = fc.property(fc.nat(pdf.length - (end - start) - 1), fc.integer({ min: 1, max: 255 }), (at, mask) => {
    const changed = Buffer.from(pdf);
    changed[at < start ? at : at + end - start] ^= mask;
    try {
      return !verifyPdf(changed).valid;
    } catch (error) {
      return error instanceof TrustError;
    }
  });
  fc.assert(check, { seed: 4, numRuns: 50 });
});

test('a later revision can neither rename an earlier signer nor drop their signature unseen', async () => {
  const first = await signed(await plainPdf(), { name: 'Ada Quill' });
  const revised = (entries: (signature: any) => object) => {
    const revision = new Revision(openPdf(first, {}));
    const [{ ref, dict, signature }] = revision.pdf.fields;
    revision.update({ ref: ref!, dict }, { V: undefined, ...entries(signature) });
    return signed(revision.write().bytes);
  };
  const renamed = await revised((signature) => {
    signature.set(
      signature.keys().find((key) => String(key) === '/Name'),
      textString('Mallory'),
    );
    return { V: signature };
  });
  expect(verifyPdf(renamed).signatures[0].signerName).toBe('Ada Quill');
  expect(verifyPdf(await revised(() => ({})))).toMatchObject({
    valid: false,
    problems: [expect.stringMatching(/removed/)],
  });
});

testWith('openssl')("OpenSSL's signatures are judged by their algorithm and their chain", async () => {
  const root = makeCertificate('root', { extensions: AUTHORITY });
  makeCertificate('leaf', { issuer: 'root', key: 'rsa:2048' });
  makeCertificate('under-leaf', { issuer: 'leaf' });
  makeCertificate('odd', { issuer: 'root', extensions: ['1.2.3.4=critical,ASN1:NULL'] });
  const template = await signed(await plainPdf(), { time: new Date(Date.now() + 600_000) }, 'rsa');
  const [start, end] = gapOf(template);
  put('content', Buffer.concat([template.subarray(0, start), template.subarray(end)]));
  const judge = (signer: string, flags: string) => {
    const key = `-signer ${signer}.pem -inkey ${signer}.key`;
    openssl(`cms -sign -binary -nosmimecap -in content ${key} -outform DER -out cms ${flags}`);
    const pdf = Buffer.from(template);
    pdf.write(
      get('cms')
        .toString('hex')
        .padEnd(end - start - 2, '0'),
      start + 1,
    );
    const { valid, signatures } = verifyPdf(pdf, { trustAnchors: [root] });
    return [signatures[0].integrity, valid];
  };
  for (const flags of ['-md sha512', '-noattr', '-keyopt rsa_padding_mode:pss', '-cades']) {
    expect([flags, ...judge('leaf', flags)]).toEqual([flags, 'intact', true]);
  }
  expect(judge('leaf', '-md sha1')).toEqual(['unsupported', false]);
  expect(judge('leaf', '-nocerts')).toEqual(['broken', false]);
  expect(judge('under-leaf', '-certfile leaf.pem')).toEqual(['intact', false]);
  expect(judge('odd', '-md sha256')).toEqual(['intact', false]);
});
