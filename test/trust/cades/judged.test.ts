// What OpenSSL and pyHanko say of our files, and what we say of OpenSSL's.
import { createPrivateKey } from 'node:crypto';
import { fileURLToPath } from 'node:url';
import { expect } from '@jest/globals';
import { hashOf } from '../../../trust/algorithms.js';
import { extendCades, extractContent, readCades } from '../../../trust/cms/cades.js';
import { openCades } from '../../../trust/cms/cades-file.js';
import { ATTRIBUTE } from '../../../trust/cms/oids.js';
import { parseSignedData, parseSignerInfo, valuesOf } from '../../../trust/cms/structure.js';
import { createTimestamper } from '../../../trust/timestamp/client.js';
import { readTimestampFile, timestampAs } from '../../../trust/timestamp/files.js';
import { digests, levels } from '../../../trust/types.js';
import { validate } from '../../../trust/validate.js';
import { toPem } from '../../../trust/x509/certificate.js';
import { testAuthority } from '../../support/authority.js';
import { runTool } from '../../support/judges.js';
import { testWith } from '../../support/tools.js';
import { get, openssl, put } from '../openssl.js';
import { CONTENT, flipped, refusal, signCades, stampsOf } from './making.js';

const authority = await testAuthority();
const online = { trustAnchors: authority.trustAnchors, revocation: authority.revocation };
const [rsa, ec] = [await authority.issue({ algorithm: 'rsa' }), await authority.issue()];
const policy = { oid: '2.999.1', digest: 'sha256', hash: hashOf('sha256', CONTENT), url: 'https://example.com/policy' };
const claims = { name: 'Ada Quill', reason: 'Agreed', location: 'Malmö', fileName: 'a.txt', mimeType: 'text/plain' };

put('root.pem', authority.rootPem);
put('content', CONTENT);
for (const [name, { privateKey, chain }] of Object.entries({ rsa, ec, tsa: authority.keys.tsa })) {
  const key = createPrivateKey({ key: privateKey, format: 'der', type: 'pkcs8' });
  put(`${name}.pem`, key.export({ format: 'pem', type: 'pkcs8' }) + toPem(chain[0]));
}
put('issuers.pem', toPem(rsa.chain[1]));

function verifiedContent(bytes, flags = '-cades') {
  put('signature', bytes);
  return openssl(`cms -verify -binary -inform DER -in signature -CAfile root.pem -purpose any ${flags}`.trim());
}

const signedByOpenssl = (flags) => openssl(`cms -sign -binary -in content -certfile issuers.pem ${flags}`);

testWith('openssl').each([
  ['RSA', rsa, 'pkcs1'],
  ['RSA-PSS', rsa, 'pss'],
  ['ECDSA', ec, undefined],
])('OpenSSL verifies %s with each digest, packaging and level', async (_, signer, padding) => {
  for (const digest of digests) {
    for (const packaging of ['enveloping', 'detached']) {
      for (const level of levels) {
        const terms = { ...authority, ...claims, policy, profile: 'a/1', algorithm: { digest, padding } };
        const bytes = await signCades(CONTENT, signer, { ...terms, packaging, level });
        expect(verifiedContent(bytes, packaging === 'detached' ? '-cades -content content' : '-cades')).toEqual(
          CONTENT,
        );
        const verdict = await validate(bytes, { content: CONTENT, ...online });
        expect(verdict).toMatchObject({ valid: true, signatures: [{ level }] });
      }
    }
  }
  const changed = flipped(await signCades(CONTENT, signer, { algorithm: { padding } }), CONTENT);
  expect(() => verifiedContent(changed)).toThrow(/verif/);
});

testWith('openssl')('OpenSSL verifies parallel signatures, a countersignature and a signature timestamp', async () => {
  const options = { ...authority, level: 'LTA' };
  const first = await signCades(CONTENT, ec, options);
  const both = await signCades(CONTENT, rsa, { ...options, beside: first, algorithm: { digest: 'sha512' } });
  const bytes = await signCades(both, rsa, { ...options, countersign: 0 });
  expect(verifiedContent(bytes, '-cades -signer signers.pem')).toEqual(CONTENT);
  expect(get('signers.pem').toString().match(/BEGIN/g)).toHaveLength(2);

  const [{ signature, unsigned }] = parseSignedData(bytes).signers;
  put('value', signature);
  put('token', valuesOf(unsigned, ATTRIBUTE.signatureTimestamp)[0].bytes);
  expect(openssl('ts -verify -data value -token_in -in token -CAfile root.pem').toString()).toMatch(/OK/);

  // OpenSSL passes over countersignatures, so it is shown the parts.
  const counter = parseSignerInfo(valuesOf(unsigned, ATTRIBUTE.countersignature)[0]);
  const signed = Buffer.from(counter.signedSet.bytes).fill(0x31, 0, 1);
  expect(signed.includes(openssl('dgst -sha256 -binary value'))).toBe(true);
  put('attributes', signed);
  put('value', counter.signature);
  expect(openssl('dgst -sha256 -prverify rsa.pem -signature value attributes').toString()).toMatch(/OK/);
});

testWith('pyhanko')('pyHanko finds in LT and LTA, and not in T, all that it needs offline', async () => {
  const byCrl = await testAuthority({ name: 'Example Listing', publishes: 'crl' });
  const options = { ...authority, ...claims };
  const lta = await signCades(CONTENT, rsa, { ...options, level: 'LTA', algorithm: { padding: 'pss' } });
  const files = [
    await signCades(CONTENT, ec, { ...options, level: 'LT', algorithm: { digest: 'sha384' } }),
    await signCades(CONTENT, await byCrl.issue(), { ...byCrl, level: 'LT' }),
    lta,
    await signCades(CONTENT, ec, { ...options, level: 'T' }),
    flipped(lta, CONTENT),
  ];
  const judge = fileURLToPath(new URL('judge.py', import.meta.url));
  const { stdout } = await runTool('pyhanko', [judge, Buffer.from(authority.rootPem + byCrl.rootPem), ...files]);
  const verdicts = JSON.parse(stdout.toString());
  expect(verdicts).toEqual(['OK', 'OK', 'OK', expect.not.stringMatching(/^OK/), 'HASH_FAILURE']);
});

testWith('openssl').each([
  ['streamed as BER', '-signer rsa.pem -nodetach -stream -cades -outform DER', []],
  ['as PEM, by key id', '-signer ec.pem -nodetach -keyid -md sha384 -outform PEM', []],
  ['with no signed attributes', '-signer rsa.pem -noattr -outform DER', []],
  ['with the longest PSS salt', '-signer rsa.pem -keyopt rsa_padding_mode:pss -outform DER', []],
  ['with SHA-1', '-signer rsa.pem -md sha1 -outform DER', [expect.stringMatching(/SHA-1/)]],
])("reads OpenSSL's signature %s, and extends it with what was signed left as it was", async (_, flags, weaknesses) => {
  const theirs = signedByOpenssl(flags);
  const detached = !flags.includes('-nodetach');
  expect(readCades(theirs, { content: CONTENT }).signatures).toMatchObject([{ integrity: 'intact', weaknesses }]);

  const extended = await extendCades(theirs, { ...authority, level: 'LTA', content: CONTENT });
  expect(verifiedContent(extended, detached ? '-content content' : '')).toEqual(CONTENT);
  expect(stampsOf(readCades(extended, { content: CONTENT }).signatures[0])).toEqual([
    'signature intact',
    'archive intact',
  ]);
  const signedParts = ({ encapsulated, signers }) => Buffer.concat([encapsulated.bytes, ...signers[0].fields]);
  expect(signedParts(parseSignedData(extended))).toEqual(signedParts(openCades(theirs).cms));

  const changed = detached
    ? readCades(theirs, { content: CONTENT.subarray(1) })
    : readCades(flipped(extended, CONTENT));
  expect(changed.signatures[0].integrity).toBe('broken');
});

testWith('openssl')(
  'says what to do with an S/MIME message, and finds no signature among bare certificates',
  async () => {
    expect(() => extractContent(signedByOpenssl('-signer ec.pem -nodetach'))).toThrow(/S\/MIME.*-cmsout/);
    const certificates = openssl('crl2pkcs7 -nocrl -certfile root.pem');
    expect(await validate(certificates, online)).toMatchObject({ valid: false, signatures: [] });
    await expect(extendCades(certificates, authority)).rejects.toMatchObject(refusal('not_signed'));
  },
);

testWith('openssl')("OpenSSL verifies our TSR, and we take the tokens of OpenSSL's authority", async () => {
  const settings =
    'serial=serial\nsigner_cert=tsa.pem\nsigner_key=tsa.pem\nsigner_digest=sha256\ndigests=sha256,sha512';
  put('tsa.cnf', `[tsa]\ndefault_tsa=it\n[it]\n${settings}\ndefault_policy=2.999.1\nother_policies=2.999.2\n`);
  const reply = (request) => (put('request', request), openssl('ts -reply -config tsa.cnf -queryfile request'));
  const theirs = createTimestamper(async (request) => reply(request), { policy: '2.999.2' });

  for (const timestamper of [authority.timestamper, theirs]) {
    put('response', await timestampAs(CONTENT, { as: 'tsr', digest: 'sha512', timestamper }));
    expect(openssl('ts -verify -data content -in response -CAfile root.pem').toString()).toMatch(/OK/);
    expect(() => openssl('ts -verify -data root.pem -in response -CAfile root.pem')).toThrow(/imprint/);
  }
  await expect(theirs.stamp(new Uint8Array(48), 'sha384')).rejects.toMatchObject(
    refusal('timestamp_unavailable', /does not take this digest/),
  );

  const withoutCertificate = reply(openssl('ts -query -data content'));
  const integrity = (certificates) =>
    readTimestampFile(withoutCertificate, { content: CONTENT, certificates }).documentTimestamps[0].integrity;
  expect([integrity([]), integrity(authority.keys.tsa.chain)]).toEqual(['unsupported', 'intact']);
});
