import { constants, generateKeyPairSync, sign, verify } from 'node:crypto';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { assertSigned, assertSignedHash, checkSignature, hashOf } from '../../trust/algorithms.js';
import { ecdsaToDer, ecdsaToRaw } from '../../trust/algorithms.js';
import { signBareHash, verifyBareHash } from '../../trust/algorithms/bare-hash.js';
import { signerOverHash } from '../../trust/signer.js';
import { digests } from '../../trust/types.js';
import { parseCertificate } from '../../trust/x509/certificate.js';
import { oid, sequence } from '../../trust/x509/der.js';
import { testAuthority } from '../support/authority.js';

const authority = await testAuthority();
const data = Buffer.from('The parties agree.');
const PSS = { padding: constants.RSA_PKCS1_PSS_PADDING, saltLength: constants.RSA_PSS_SALTLEN_DIGEST };
const refusal = (code) => expect.objectContaining({ code });

test.each([
  ['rsa', 'pkcs1'],
  ['rsa', 'pss'],
  ['p256', undefined],
  ['p384', undefined],
  ['p521', undefined],
])('a bare hash signed by %s (%s) verifies as a signature of its data', async (key, padding) => {
  const { chain, signer } = await authority.issue({ algorithm: key });
  const { publicKey } = parseCertificate(chain[0]);
  for (const digest of digests) {
    const [algorithm, hash] = [{ digest, padding }, hashOf(digest, data)];
    const overHash = await signerOverHash(chain, (...asked) => signer.signHash(...asked)).sign(data, algorithm);
    expect(verify(digest, data, { key: publicKey, ...(padding === 'pss' && PSS) }, overHash)).toBe(true);

    const overData = await signer.sign(data, algorithm);
    assertSignedHash(chain, hash, overData, algorithm);
    expect(() => assertSignedHash(chain, hashOf(digest), overData, algorithm)).toThrow(refusal('signature_invalid'));
    expect(() => assertSignedHash(chain, hash, overData.subarray(1), algorithm)).toThrow(refusal('signature_invalid'));
  }
});

test('PSS over a bare hash holds for a modulus that is one bit longer than whole bytes', () => {
  const { privateKey, publicKey } = generateKeyPairSync('rsa', { modulusLength: 1025 });
  const [hash, algorithm] = [hashOf('sha256', data), { padding: 'pss' }];
  expect(verify('sha256', data, { key: publicKey, ...PSS }, signBareHash(privateKey, hash, algorithm))).toBe(true);
  expect(verifyBareHash(publicKey, hash, sign('sha256', data, { key: privateKey, ...PSS }), algorithm)).toBe(true);
});

test('refuses a signature by another algorithm than was asked for, and a hash of the wrong length', async () => {
  const { chain, signer } = await authority.issue({ algorithm: 'rsa' });
  const signature = await signer.sign(data);
  for (const algorithm of [{ padding: 'pss' }, { digest: 'sha384' }]) {
    expect(() => assertSigned(chain, data, signature, algorithm)).toThrow(refusal('signature_invalid'));
  }
  await expect(signer.signHash(new Uint8Array(20))).rejects.toThrow(/SHA-256 hash has 32 bytes, not 20/);
  await expect(signer.sign(data, { digest: 'sha1' })).rejects.toEqual(refusal('option_invalid'));
  await expect(signer.sign(data, { padding: 'oaep' })).rejects.toEqual(refusal('option_invalid'));
});

test('an ECDSA value keeps its numbers between DER and side by side', () => {
  const { privateKey, publicKey } = generateKeyPairSync('ec', { namedCurve: 'P-521' });
  const raw = sign('sha512', data, { key: privateKey, dsaEncoding: 'ieee-p1363' });
  expect(verify('sha512', data, publicKey, ecdsaToDer(raw))).toBe(true);
  const number = fc
    .tuple(fc.uint8Array({ minLength: 66, maxLength: 66 }), fc.nat(66))
    .map(([bytes, zeros]) => bytes.fill(0, 0, zeros));
  fc.assert(
    fc.property(number, number, (r, s) => {
      const both = Buffer.concat([r, s]);
      return both.equals(ecdsaToRaw(ecdsaToDer(both), publicKey));
    }),
    { seed: 1 },
  );
  expect(() => ecdsaToRaw(raw, publicKey)).toThrow(refusal('signature_invalid'));
  expect(() => ecdsaToRaw(ecdsaToDer(new Uint8Array(140).fill(1)), publicKey)).toThrow(refusal('signature_invalid'));
});

test.each([
  ['rsa', { modulusLength: 1024 }, 'md5', '1.2.840.113549.1.1.4', 'RSA-1024 with MD5', [/MD5/, /too short/]],
  ['ec', { namedCurve: 'P-256' }, 'sha1', '1.2.840.10045.4.1', 'ECDSA P-256 with SHA-1', [/SHA-1/]],
  ['ec', { namedCurve: 'prime192v1' }, 'sha256', '1.2.840.10045.4.3.2', 'ECDSA prime192v1 with SHA-256', [/short/]],
  ['ec', { namedCurve: 'P-384' }, 'sha3-384', '2.16.840.1.101.3.4.3.11', 'ECDSA P-384 with SHA3-384', []],
  ['dsa', { modulusLength: 1024 }, 'sha1', '1.2.840.10040.4.3', 'DSA-1024 with SHA-1', [/SHA-1/, /too short/]],
  ['ed25519', {}, null, '1.3.101.112', 'ED25519', []],
])("verifies others' %s %j with %s, and names what is weak", (type, options, digest, id, algorithm, weaknesses) => {
  const { privateKey, publicKey } = generateKeyPairSync(type, options);
  const signed = { identifier: sequence(oid(id)), publicKey, data: [data], signature: sign(digest, data, privateKey) };
  expect(checkSignature(signed)).toEqual({
    integrity: 'intact',
    fault: null,
    algorithm,
    weaknesses: weaknesses.map((words) => expect.stringMatching(words)),
  });
  expect(checkSignature({ ...signed, data: [data, data] }).integrity).toBe('broken');
  expect(checkSignature({ ...signed, identifier: sequence(oid('1.3.101.113')) }).integrity).toBe('broken');
  expect(checkSignature({ ...signed, identifier: sequence(oid('2.999.1')) }).integrity).toBe('unsupported');
});
