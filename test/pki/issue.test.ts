import { createPublicKey, createPrivateKey } from 'node:crypto';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { readTrustFiles, watchTrustFiles } from '../../cli/settings/trust.js';
import { withFailover } from '../../backends/trust/failover.js';
import { TrustError } from '../../trust/errors.js';
import { issueCrl } from '../../trust/revocation/issue-crl.js';
import { certificateIdsOf, issuerKeysOf, readOcspRequest } from '../../trust/revocation/issue-ocsp.js';
import { toPem } from '../../trust/x509/certificate.js';
import { createCsr } from '../../trust/x509/csr.js';
import { childrenOf, integer, octetString, oid, parse, sequence } from '../../trust/x509/der.js';
import { testAuthority } from '../support/authority.js';
import { testWith } from '../support/tools.js';
import { folder, openssl, put } from '../trust/openssl.js';

const authority = await testAuthority();
const seeded = { seed: 6, numRuns: 300 };

const csrOf = (key, subject, algorithm?) => {
  const privateKey = createPrivateKey({ key: Buffer.from(key.privateKey), format: 'der', type: 'pkcs8' });
  const publicKey = createPublicKey(privateKey).export({ format: 'der', type: 'spki' });
  return createCsr({ subject, publicKey, sign: key.sign, algorithm });
};

testWith('openssl')('OpenSSL verifies a request, and reads each part of its subject in the right type', async () => {
  const subject = Object.entries({ c: 'NL', O: 'Müller & Söhne', email: 'ada@example.com', CN: 'Ada Quill' }).map(
    ([attribute, value]) => ({ attribute, value }),
  );
  openssl('ecparam -genkey -name prime256v1 -out signing.pem');
  for (const [algorithm, asked, named] of [
    ['p384', { digest: 'sha384' }, 'ecdsa-with-SHA384'],
    ['rsa', { padding: 'pss' }, 'rsassaPss'],
  ] as const) {
    put('key.csr', await csrOf(await authority.issue({ algorithm }), subject, asked));
    // This one fails on a bad signature, where `req -verify` only says so.
    openssl('x509 -req -inform DER -in key.csr -key signing.pem');
    const text = String(openssl('req -inform DER -in key.csr -noout -text -nameopt utf8,show_type,sep_comma_plus'));
    expect(text).toContain(
      'C=PRINTABLESTRING:NL,O=UTF8STRING:Müller & Söhne,emailAddress=IA5STRING:ada@example.com,CN=UTF8STRING:Ada Quill',
    );
    expect(text).toContain(named);
  }
});

test.each([
  [[], /at least a CN/],
  [[{ attribute: 'constructor', value: 'x' }], /no attribute "constructor". Use one of CN, O/],
  [[{ attribute: 'c', value: 'Brazil' }], /C must be a country code/],
  [[{ attribute: 'cn', value: 'x'.repeat(65) }], /CN must be one line of 1 to 64/],
  [[{ attribute: 'cn', value: 'a\0b' }], /CN must be one line/],
])('the subject %j is refused', async (subject, message) => {
  await expect(csrOf(authority.keys.tsa, subject)).rejects.toMatchObject({
    code: 'option_invalid',
    message: expect.stringMatching(message),
  });
});

testWith('openssl')('a CRL keeps dates past 2049, and gives a reason only where there is one', async () => {
  const [at, nextUpdate] = [new Date('2049-12-31T23:59:59Z'), new Date('2050-01-02T00:00:00Z')];
  const revoked = [
    { serial: '4001', revocation: { at, reason: 'unspecified' } },
    { serial: '4002', revocation: { at, reason: 'privilegeWithdrawn' } },
  ] as const;
  put('late.crl', await issueCrl(authority.keys.root, { number: 200, thisUpdate: at, nextUpdate, revoked }));
  const text = String(openssl('crl -inform DER -in late.crl -noout -text')).replaceAll(/\s+/g, ' ');
  expect(text).toContain('Last Update: Dec 31 23:59:59 2049 GMT Next Update: Jan 2 00:00:00 2050 GMT');
  expect(text).toContain('CRL Number: 200');
  expect(text).toMatch(/4001 Revocation Date: [^S]+ Serial Number: 4002 .+ Privilege Withdrawn/);
});

const damaged = (good: Uint8Array) =>
  fc.oneof(
    fc.uint8Array(),
    fc.nat(good.length).map((length) => good.subarray(0, length)),
    fc.tuple(fc.nat(good.length - 1), fc.nat(255)).map(([at, byte]) => Uint8Array.from(good).with(at, byte)),
  );

test('any bytes are an OCSP request or are malformed', () => {
  const good = sequence(sequence(sequence(sequence(certificateIdsOf(authority.root)('40ff')))));
  expect(readOcspRequest(good)?.questions).toMatchObject([
    { serial: '40ff', issuerKey: issuerKeysOf(authority.root)[0] },
  ]);
  expect(readOcspRequest(Buffer.concat([good, Buffer.of(0)]))).toBeNull();
  fc.assert(
    fc.property(damaged(good), (bytes) => {
      for (const { id } of readOcspRequest(bytes)?.questions ?? []) expect(Buffer.from(bytes).includes(id)).toBe(true);
    }),
    seeded,
  );
});

test('any bytes get a timestamp response, with a token exactly when it is granted', async () => {
  const good = sequence(integer(1), sequence(sequence(oid('2.16.840.1.101.3.4.2.1')), octetString(Buffer.alloc(32))));
  const seen = new Set();
  await fc.assert(
    fc.asyncProperty(damaged(good), async (bytes) => {
      const [info, token] = childrenOf(parse(await authority.exchange(bytes)));
      const status = childrenOf(info)[0].valueBeforeDecodeView.at(-1);
      expect(status).toBe(token ? 0 : 2);
      seen.add(status);
    }),
    seeded,
  );
  expect(seen.size).toBe(2);
});

test('room is kept for a spare TSA without asking it, and for more once it has given more', async () => {
  let isUp = true;
  const candidate = (name, size, works) => ({
    name,
    downUntil: 0,
    largestToken: 0,
    timestamper: {
      tokenSize: async () => size,
      stamp: async () => (works() ? new Uint8Array(size) : Promise.reject(new TrustError('timestamp_invalid', 'No.'))),
    },
  });
  const candidates = [candidate('small', 2000, () => isUp), candidate('large', 40_000, () => true)];
  const timestamper = withFailover(candidates);
  expect(await withFailover(candidates.slice(0, 1)).tokenSize()).toBe(2000);
  expect(await timestamper.tokenSize()).toBe(16_384);
  isUp = false;
  await timestamper.stamp(new Uint8Array(32), 'sha256');
  candidates[0].downUntil = 0;
  expect(await timestamper.tokenSize()).toBeGreaterThan(40_000);
});

const [root, issuing] = [authority.root, authority.keys.issuing.certificate].map((der) => Buffer.from(der));
const both = toPem(root) + toPem(issuing);
const read = (content) => {
  put('roots', content);
  return readTrustFiles([join(folder, 'roots')]).map((der) => Buffer.from(der as Uint8Array));
};

test('trust roots are read however they were saved', () => {
  const windows = `\ufeffsubject=Example\n${both}`.replaceAll('\n', '\r\n');
  for (const content of [both, windows, Buffer.from(windows, 'utf16le')])
    expect(read(content)).toEqual([root, issuing]);
  for (const content of [root, root.toString('base64')]) expect(read(content)).toEqual([root]);

  mkdirSync(join(folder, 'trusted'));
  expect(() => readTrustFiles([join(folder, 'trusted')])).toThrow(/trusted has no \.pem/);
  for (const [name, content] of Object.entries({
    'a.CER': root,
    'b.pem': toPem(issuing),
    README: 'Ours',
    '._a.cer': '',
  }))
    put(`trusted/${name}`, content);
  expect(readTrustFiles([join(folder, 'trusted')])).toHaveLength(2);
});

test.each([
  ['', /roots is empty/],
  ['Ask the bank', /roots cannot be read.*Give certificates as PEM or DER/],
  [both.slice(0, -200), /cut short/],
  [both.slice(3), /BEGIN line is damaged/],
  ['<html><body>Not found</body></html>', /roots is not a trusted list/],
])('a bad file of roots is named: %#', (content, message) => {
  expect(() => read(content)).toThrow(message);
  expect(() => readTrustFiles([join(folder, 'gone.pem')])).toThrow(/gone\.pem does not exist/);
});

test('a running service takes up a changed file, and stops trusting a list that has lapsed', () => {
  let now = Date.now();
  const identity = `<DigitalId><X509Certificate>${root.toString('base64')}</X509Certificate></DigitalId>`;
  put(
    'list.xml',
    `<TrustServiceStatusList xmlns="http://uri.etsi.org/02231/v2#">
      <SchemeInformation>
        <SchemeTerritory>NL</SchemeTerritory>
        <NextUpdate><dateTime>${new Date(now + 3_600_000).toISOString()}</dateTime></NextUpdate>
      </SchemeInformation>
      <TrustServiceProviderList><TrustServiceProvider><TSPServices><TSPService><ServiceInformation>
        <ServiceTypeIdentifier>http://uri.etsi.org/TrstSvc/Svctype/CA/QC</ServiceTypeIdentifier>
        <ServiceDigitalIdentity>${identity}</ServiceDigitalIdentity>
        <ServiceStatus>http://uri.etsi.org/TrstSvc/TrustedList/Svcstatus/granted</ServiceStatus>
        <StatusStartingTime>2020-01-01T00:00:00Z</StatusStartingTime>
      </ServiceInformation></TSPService></TSPServices></TrustServiceProvider></TrustServiceProviderList>
    </TrustServiceStatusList>`,
  );
  put('own.pem', toPem(issuing));
  const warnings: string[] = [];
  const paths = ['list.xml', 'own.pem'].map((name) => join(folder, name));
  const watch = () =>
    watchTrustFiles(
      paths,
      (message) => warnings.push(message),
      () => now,
    );
  const anchors = watch();
  const afterMinutes = (minutes) => ((now += minutes * 60_000), anchors().length);
  expect(anchors()).toMatchObject([{ terms: [{ kind: 'ca', qualified: true }] }, issuing]);
  put('own.pem', both);
  expect([0, 2, 60, 2].map(afterMinutes)).toEqual([2, 3, 2, 2]);
  expect(warnings).toEqual([expect.stringMatching(/list\.xml .* Download the current one/)]);
  expect(watch).toThrow(/Download the current one/);
});
