import { createPrivateKey, X509Certificate } from 'node:crypto';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { TrustError } from '../../trust/errors.js';
import { childrenOf, integer, parse, sequence } from '../../trust/x509/der.js';
import { assertUsable, describeCertificate, readPkcs12 } from '../../trust/x509/index.js';
import { testCredential, testPkcs12, toPkcs12 } from '../support/pki.js';
import { testWith } from '../support/tools.js';
import { AUTHORITY, get, makeCertificate, openssl, put } from './openssl.js';

const withOpenssl = testWith('openssl');
const hex = (chain) => chain.map((der) => Buffer.from(der).toString('hex'));
const refusal = (code, message) => expect.objectContaining({ code, message: expect.stringMatching(message) });

let made;
function certificates() {
  if (made) return made;
  const root = makeCertificate('root', { extensions: AUTHORITY });
  const middle = makeCertificate('middle', { issuer: 'root', extensions: AUTHORITY });
  makeCertificate('stranger', { subject: '/CN=middle', extensions: AUTHORITY });
  put('others.pem', Buffer.concat([get('root.pem'), get('stranger.pem'), get('middle.pem')]));
  const subject = '/C=FR/O=Société Exemple/CN=Zoë Exemple';
  const leaf = (name, options = {}) => [makeCertificate(name, { subject, issuer: 'middle', ...options }), middle, root];
  return (made = { rsa: leaf('rsa', { key: 'rsa:2048' }), ec: leaf('ec') });
}

function exported(key, flags, password) {
  certificates();
  return openssl(
    `pkcs12 -export -inkey ${key}.key -in ${key}.pem -certfile others.pem ${flags}`,
    '-passout',
    `pass:${password}`,
  );
}

const AES = '-keypbe AES-256-CBC -certpbe AES-256-CBC -macalg sha256';
withOpenssl.each([
  ['AES-256', 'rsa', AES, 'secret'],
  ['AES-256', 'ec', AES, 'pässwörd 密码 🔑'],
  ['AES-256', 'ec', AES, ''],
  ['AES-128 and SHA-512', 'ec', '-keypbe AES-128-CBC -certpbe AES-128-CBC -macalg sha512', 'secret'],
  ['3DES and RC2-40', 'rsa', '-legacy', 'secret'],
  ['3DES and RC2-40', 'ec', '-legacy', 'pässwörd 密码 🔑'],
  ['3DES and RC2-40', 'ec', '-legacy', ''],
  ['2-key 3DES and RC2-128', 'ec', '-legacy -keypbe PBE-SHA1-2DES -certpbe PBE-SHA1-RC2-128', 'secret'],
  ['no encryption', 'ec', '-keypbe NONE -certpbe NONE', 'secret'],
  ['no MAC', 'ec', `${AES} -nomac`, 'secret'],
])('reads %s with an %s key (%s) and the password "%s", and puts the chain in order', (_, key, flags, password) => {
  const bytes = exported(key, flags, password);
  const { privateKey, chain } = readPkcs12(bytes, password);

  expect(hex(chain)).toEqual(hex(certificates()[key]));
  expect(hex([privateKey])).toEqual(
    hex([createPrivateKey(get(`${key}.key`)).export({ format: 'der', type: 'pkcs8' })]),
  );
  expect(() => readPkcs12(bytes, 'wrong')).toThrow(refusal('pkcs12_password_wrong', /does not open/));
});

withOpenssl('describes a certificate with accents in its subject as OpenSSL does', () => {
  const [der] = readPkcs12(exported('rsa', AES, 'secret'), 'secret').chain;
  const reference = new X509Certificate(get('rsa.pem'));
  expect(describeCertificate(der)).toEqual({
    subject: 'CN=Zoë Exemple, O=Société Exemple, C=FR',
    commonName: 'Zoë Exemple',
    issuer: 'CN=middle',
    serialNumber: reference.serialNumber.toLowerCase(),
    notBefore: new Date(reference.validFrom),
    notAfter: new Date(reference.validTo),
    fingerprint: reference.fingerprint256.replaceAll(':', '').toLowerCase(),
    algorithm: 'RSA-2048',
  });
});

withOpenssl('says what is wrong with a file that it cannot use', () => {
  const read =
    (bytes, password = 'secret') =>
    () =>
      readPkcs12(bytes, password);
  const good = exported('ec', AES, 'secret');
  expect(read(good, '')).toThrow(refusal('pkcs12_password_wrong', /needs a password/));
  expect(read(get('ec.pem'))).toThrow(refusal('pkcs12_invalid', /is PEM.*openssl pkcs12 -export/));
  expect(read(certificates().ec[0])).toThrow(refusal('pkcs12_invalid', /not PKCS#12/));
  expect(read(good.subarray(0, 500))).toThrow(refusal('pkcs12_invalid', /damaged/));
  expect(read(new Uint8Array())).toThrow(refusal('pkcs12_invalid', /empty/));
  expect(read(new Uint8Array(1024 * 1024 + 1))).toThrow(refusal('pkcs12_invalid', /over 1 MB/));
  expect(read(exported('ec', '-nokeys', 'secret'))).toThrow(refusal('pkcs12_invalid', /no private key/));
  expect(read(exported('ec', '-keypbe CAMELLIA-256-CBC', 'secret'))).toThrow(
    refusal('pkcs12_invalid', /not supported/),
  );
});

test('refuses a key that matches no certificate', async () => {
  const [one, other] = [await testCredential({ algorithm: 'p256' }), await testCredential({ algorithm: 'p384' })];
  const bytes = toPkcs12({ privateKey: one.credential.privateKey, chain: other.credential.chain }, 'secret');
  expect(() => readPkcs12(bytes, 'secret')).toThrow(
    refusal('pkcs12_invalid', /No certificate .* belongs to its private key/),
  );
});

test('takes the renewed certificate where the old one is in the file too', async () => {
  const old = await testPkcs12({ algorithm: 'p256', password: '', expired: true });
  const { credential } = await testCredential({ algorithm: 'p256' });
  const chain = [old.credential.chain[0], ...credential.chain.toReversed()];
  expect(hex(readPkcs12(toPkcs12({ ...credential, chain }, ''), '').chain)).toEqual(hex(credential.chain));
});

test('refuses a certificate that expired yesterday, and says when', async () => {
  const { chain } = readPkcs12((await testPkcs12({ password: 'secret', expired: true })).bytes, 'secret');
  const day = new Date(new X509Certificate(chain[0]).validTo).toISOString().slice(0, 10);
  expect(() => assertUsable(chain, new Date())).toThrow(
    refusal('certificate_expired', `"Example Test Seal" expired on ${day} at .* UTC`),
  );
});

test.each([0, -1, 3_000_001, 2 ** 31 - 1])(
  'refuses an iteration count of %d before it does the work',
  async (count) => {
    const raw = (value) => value.valueBeforeDecodeView;
    const [version, safes, mac] = childrenOf(
      parse((await testPkcs12({ algorithm: 'p256', password: 'secret' })).bytes),
    );
    const bytes = sequence(raw(version), raw(safes), sequence(...childrenOf(mac).map(raw), integer(count)));
    expect(() => readPkcs12(bytes, 'secret')).toThrow(refusal('pkcs12_invalid', /iteration counts/));
  },
);

test('a changed byte gives the same chain or a TrustError', async () => {
  const { bytes, credential } = await testPkcs12({ algorithm: 'p256', password: 'secret' });
  const outcome = (at, value) => {
    try {
      return hex(readPkcs12(Uint8Array.from(bytes).with(at, value), 'secret').chain);
    } catch (error) {
      return error instanceof TrustError ? 'refused' : error;
    }
  };
  const places = fc.oneof(fc.nat(40), fc.nat(bytes.length - 1), fc.integer({ min: -45, max: -1 }));
  const allowed = ['refused', hex(credential.chain)];
  fc.assert(
    fc.property(places, fc.nat(255), (at, value) => expect(allowed).toContainEqual(outcome(at, value))),
    { seed: 1, numRuns: 150 },
  );
});
