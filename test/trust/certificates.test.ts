import { X509Certificate } from 'node:crypto';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import {
  assertUsable,
  createIssuingAuthority,
  createRootAuthority,
  describeCertificate,
  issueSeal,
  toPem,
} from '../../trust/x509/index.js';
import { testWith } from '../support/tools.js';
import { AUTHORITY, makeCertificate, openssl, put } from './openssl.js';

const withOpenssl = testWith('openssl');
const refusal = (code, message) => expect.objectContaining({ code, message: expect.stringMatching(message) });
const now = new Date('2030-03-01T12:00:00Z');
const root = await createRootAuthority({ name: 'Example Root', now });
const issuer = await createIssuingAuthority(root, { name: 'Example CA', now });
const seal = (organization, at = now) => issueSeal(issuer, { organization, now: at, algorithm: 'ecdsa' });
const describe = ({ chain }) => describeCertificate(chain[0]);

withOpenssl.each([
  [undefined, 'RSA-2048'],
  ['ecdsa', 'ECDSA P-256'],
])('OpenSSL strictly accepts a seal (%s: %s) under its root', async (algorithm, description) => {
  const credential = await issueSeal(issuer, { organization: 'Example Ltd', now, algorithm });
  for (const [index, name] of ['seal', 'issuer', 'root'].entries()) put(`${name}.pem`, toPem(credential.chain[index]));
  const flags = `-x509_strict -check_ss_sig -purpose smimesign -attime ${now.getTime() / 1000}`;

  expect(openssl(`verify ${flags} -CAfile root.pem -untrusted issuer.pem seal.pem`).toString()).toBe('seal.pem: OK\n');
  expect(openssl('x509 -in seal.pem -noout -text').toString()).toMatch(
    /CA:FALSE[^]*critical\s+Digital Signature, Non Repudiation\n/,
  );
  expect(openssl('x509 -in issuer.pem -noout -text').toString()).toContain('CA:TRUE, pathlen:0');
  expect(describe(credential).algorithm).toBe(description);
});

test('the root lasts 30 years, the issuing CA 15 and a seal 3, each from a little before now', async () => {
  const terms = [root, issuer, await seal('Example Ltd')].map(describe);
  expect(terms.map(({ notAfter }) => notAfter)).toEqual(
    [2060, 2045, 2033].map((year) => new Date(`${year}-03-01T12:00Z`)),
  );
  expect(terms.map(({ notBefore }) => notBefore)).toEqual(Array(3).fill(new Date('2030-03-01T11:55Z')));
});

test('a seal never outlives its issuer, and an expired issuer makes none', async () => {
  expect(describe(await seal('Late Ltd', new Date('2044-06-01'))).notAfter).toEqual(describe(issuer).notAfter);
  await expect(seal('Late Ltd', new Date('2046-01-01'))).rejects.toEqual(
    refusal('certificate_expired', /"Example CA" expired on 2045-03-01/),
  );
});

test.each([
  '示例有限公司',
  '예시 주식회사',
  'Παράδειγμα',
  'ООО «Пример»',
  'דוגמה (2020) בע"מ',
  'شركة المثال',
  'บริษัท ตัวอย่าง',
  'उदाहरण',
  "O'Brien (CEO), CN=Other",
])('the name %s is kept as it is', async (name) => {
  const credential = await seal(name);
  expect(describe(credential).commonName).toBe(name);
  expect({ ...new X509Certificate(credential.chain[0]).toLegacyObject().subject }).toEqual({ O: name, CN: name });
});

test('a name that mixes directions is kept in pieces, and a long one is cut', async () => {
  expect(describe(await seal('דוגמה 123')).subject).toBe('CN=דוגמה, O=123, O=דוגמה');
  expect(describe(await seal('𠮷'.repeat(200))).commonName).toBe(`${'𠮷'.repeat(63)}…`);
});

test('any text gives a name within the bounds of X.520', async () => {
  const property = fc.asyncProperty(fc.string({ unit: 'binary', maxLength: 100, size: 'max' }), async (name) => {
    const { O, CN } = new X509Certificate((await seal(name)).chain[0]).toLegacyObject().subject;
    for (const value of [O, CN].flat()) expect(value).toMatch(/^\P{Cc}{1,64}$/u);
  });
  await fc.assert(property, { seed: 1, numRuns: 50 });
});

test('a certificate is usable only within its dates', async () => {
  const { chain } = await seal('Example Ltd');
  expect(() => assertUsable(chain, now)).not.toThrow();
  expect(() => assertUsable(chain, new Date('2030-02-01'))).toThrow(
    refusal('certificate_not_yet_valid', /until 2030-03-01 at 11:55 UTC/),
  );
  expect(() => assertUsable(chain, new Date('2033-03-01T12:00:01Z'))).toThrow(
    refusal('certificate_expired', /2033-03-01 at 12:00 UTC/),
  );
  expect(() => assertUsable([], now)).toThrow(refusal('certificate_unsuitable', /no certificate/));
  expect(() => assertUsable([Uint8Array.of(1, 2)], now)).toThrow(refusal('certificate_unsuitable', /damaged/));
});

withOpenssl('an expired issuer is named', () => {
  const short = makeCertificate('short-lived', { days: 1, extensions: AUTHORITY });
  const chain = [makeCertificate('leaf', { issuer: 'short-lived' }), short];
  expect(() => assertUsable(chain, new Date(Date.now() + 2 * 86_400_000))).toThrow(
    refusal('certificate_expired', /"short-lived" expired/),
  );
});

withOpenssl.each([
  [{ extensions: ['keyUsage=keyAgreement'] }, 'certificate_unsuitable', /neither digitalSignature nor nonRepudiation/],
  [{ extensions: ['extendedKeyUsage=serverAuth,clientAuth'] }, 'certificate_unsuitable', /is for TLS servers/],
  [{ key: 'rsa:1024' }, 'key_unsupported', /RSA-1024, which is too weak/],
  [{ key: 'ed25519' }, 'key_unsupported', /ED25519, which is not supported/],
  [{ key: 'ec -pkeyopt ec_paramgen_curve:secp256k1' }, 'key_unsupported', /secp256k1/],
])('refuses %j', (options, code, message) => {
  const chain = [makeCertificate('unfit', options)];
  expect(() => assertUsable(chain, new Date())).toThrow(refusal(code, message));
});

withOpenssl.each([
  'keyUsage=nonRepudiation',
  'extendedKeyUsage=clientAuth,emailProtection',
  'extendedKeyUsage=1.2.3.4',
])('accepts %s', (extension) => {
  const chain = [makeCertificate('fit', { extensions: [extension] })];
  expect(() => assertUsable(chain, new Date())).not.toThrow();
});
