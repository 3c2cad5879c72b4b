import { expect, test } from '@jest/globals';
import { hashOf } from '../../../trust/algorithms.js';
import { attribute } from '../../../trust/cms/claims.js';
import { encodeSignedData, encodeSignerInfo, withAttribute } from '../../../trust/cms/edit.js';
import { ATTRIBUTE, CONTENT as TYPES } from '../../../trust/cms/oids.js';
import { parseSignedData } from '../../../trust/cms/structure.js';
import { timestampAs } from '../../../trust/timestamp/files.js';
import { itemsOf, readBer } from '../../../trust/x509/ber.js';
import { context, integer, octetString, oid, sequence, tagged } from '../../../trust/x509/der.js';
import { testAuthority } from '../../support/authority.js';
import { indefinite, mutateBer, nested } from '../../support/fuzz-ber.js';
import { fuzz } from '../../support/fuzz.js';
import { CONTENT, signCades } from './making.js';

const authority = await testAuthority();
const { trustAnchors, timestamper, revocation } = authority;
const [signer, rsa] = [await authority.issue(), await authority.issue({ algorithm: 'rsa' })];
const policy = { oid: '2.999.1', digest: 'sha256', hash: new Uint8Array(32), url: 'https://example.com' };
const claims = { policy, name: 'Ada Quill', reason: 'Agreed', location: 'Example', profile: 'a/1' };
const plain = await signCades(CONTENT, rsa, { ...claims, algorithm: { padding: 'pss' } });

function hostileFiles() {
  const cms = parseSignedData(plain);
  const holding = (content) =>
    encodeSignedData({ ...cms, encapsulated: readBer(sequence(oid(TYPES.data), context(0, content))) });
  let [deep] = cms.signers;
  for (let depth = 0; depth < 150; depth++) {
    deep = withAttribute(cms.signers[0], ATTRIBUTE.countersignature, encodeSignerInfo(deep));
  }
  const archives = Array(400).fill({ whole: readBer(attribute(ATTRIBUTE.archiveTimestampV2, sequence())) });
  const costly = { ...cms.signers[0], unsigned: archives };
  return [
    encodeSignedData({ ...parseSignedData(holding(octetString(Buffer.alloc(2 ** 22)))), signers: [costly] }),
    holding(nested(200_000, 0x24)),
    holding(indefinite(0x24, Buffer.alloc(300_000, Uint8Array.of(4, 1, 7)))),
    sequence(oid(TYPES.signedData), context(0, nested(200_000))),
    sequence(oid(TYPES.signedData), Buffer.from('a088ffffffffffffffff', 'hex')),
    encodeSignedData({ ...cms, certificates: readBer(context(0, Buffer.alloc(400_000, sequence()))) }),
    encodeSignedData({ ...cms, signers: Array(101).fill(cms.signers[0]) }),
    encodeSignedData({ ...cms, signers: [deep] }),
  ];
}

test('a damaged signature or timestamp ends in a verdict or a typed error, and never vouches for other content', async () => {
  const seeds = [
    plain,
    Buffer.from(`-----BEGIN CMS-----\n${plain.toString('base64')}\n-----END CMS-----\n`),
    await signCades(CONTENT, signer, { ...authority, level: 'LT', packaging: 'detached' }),
    await signCades(plain, signer, { ...authority, level: 'LTA', countersign: 0 }),
    await timestampAs(CONTENT, { as: 'tsr', timestamper }),
    await timestampAs(CONTENT, { as: 'tsd', name: 'a.txt', timestamper }),
    await timestamper.stamp(hashOf('sha256', CONTENT), 'sha256'),
  ];
  const enclosing = [0, 1, 3, 5];
  const covered = new Set();
  const { results, refusals } = await fuzz({
    module: 'trust/validate.js',
    exportName: 'validate',
    seeds,
    extremes: hostileFiles(),
    runs: 400,
    mutate: mutateBer,
    args: (input, seed) => [input, { trustAnchors, content: enclosing.includes(seed) ? undefined : CONTENT }],
    check({ signatures, documentTimestamps }) {
      const [first] = [...signatures, ...documentTimestamps];
      if (first?.integrity === 'intact') covered.add(first.covers[0].sha256);
    },
  });
  expect([...covered]).toEqual([hashOf('sha256', CONTENT).toString('hex')]);
  expect(results).toBeGreaterThan(seeds.length);
  expect(refusals.asn1_invalid).toBeGreaterThanOrEqual(3);
  expect(refusals.file_too_complex).toBeGreaterThanOrEqual(4);
});

/** The certificate with other bits for its key. */
function withKey(certificate, bits) {
  const [body, ...rest] = itemsOf(readBer(certificate));
  const fields = itemsOf(body);
  const key = sequence(itemsOf(fields[6])[0].bytes, tagged(0x03, new Uint8Array(1), bits));
  return sequence(sequence(...fields.map(({ bytes }) => bytes).with(6, key)), ...rest.map(({ bytes }) => bytes));
}

test('so does a damaged certificate, CRL or OCSP response, and none that was changed is good', async () => {
  const [leaf, issuer] = signer.chain;
  authority.revoke(rsa.certificate);
  const seeds = [leaf, issuer, ...(await revocation.crls(leaf, issuer)), await revocation.ocsp(leaf, issuer)];
  const rootCrls = await revocation.crls(issuer, authority.root);
  const basic = itemsOf(itemsOf(itemsOf(readBer(seeds[3]))[1], 0xa0)[0])[1].content;
  const signedParts = seeds.with(3, basic).map((der) => itemsOf(readBer(der))[0].bytes);
  const infinity = new Uint8Array(1);
  const longExponent = sequence(integer(77), tagged(0x02, Buffer.alloc(1_000_000, 0x55)));
  const statuses = new Set();
  await fuzz({
    module: 'trust/path/validate-certificate.js',
    exportName: 'validateCertificate',
    seeds,
    extremes: [nested(200_000), withKey(leaf, infinity), withKey(rsa.certificate, longExponent)],
    runs: 400,
    mutate: mutateBer,
    args(input, seed) {
      const [certificate, intermediate, crl, ocsp] = seeds.with(seed, input);
      const data = seed === 3 ? { crls: rootCrls, ocsps: [ocsp] } : { crls: [...rootCrls, crl] };
      return [certificate, { trustAnchors, intermediates: [intermediate], requireRevocation: true, ...data }];
    },
    check({ status }, input, seed) {
      statuses.add(status);
      expect(status !== 'GOOD' || Buffer.from(input).includes(signedParts[seed])).toBe(true);
    },
  });
  expect(statuses).toContain('GOOD');
  expect(statuses.size).toBeGreaterThan(2);
});
