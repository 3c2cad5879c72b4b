import { hash } from 'node:crypto';
import { expect, test } from '@jest/globals';
import { cmsSizeBound } from '../../trust/cms/signed-data.js';
import { createSigner } from '../../trust/signer.js';
import { createDetachedCms } from '../support/cms.js';
import { testCredential } from '../support/pki.js';
import { testWith } from '../support/tools.js';
import { openssl, put } from './openssl.js';

const content = Buffer.from('The parties agree.');
const digest = hash('sha256', content, 'buffer');

testWith('openssl').each(['rsa', 'p256', 'p384', 'p521'])(
  'OpenSSL verifies a %s signature as CAdES',
  async (algorithm) => {
    const { credential, rootPem } = await testCredential({ algorithm });
    put('signature.der', await createDetachedCms(digest, createSigner(credential)));
    put('root.pem', rootPem);
    const verify = (bytes) => {
      put('content', bytes);
      return openssl('cms -verify -cades -binary -inform DER -in signature.der -content content -CAfile root.pem');
    };
    expect(verify(content)).toEqual(content);
    expect(() => verify('The parties disagree.')).toThrow(/verif/);

    const printed = openssl('cms -cmsout -print -inform DER -in signature.der').toString();
    const attributes = [...printed.split('signedAttrs:')[1].matchAll(/object: (\S+)/g)].map(([, name]) => name);
    expect(attributes).toEqual(['contentType', 'messageDigest', 'id-smime-aa-signingCertificateV2']);
    expect(printed.match(/d\.certificate:/g)).toHaveLength(3);
  },
);

test.each(['rsa', 'p256', 'p384', 'p521'])('the size bound for %s holds, and is close', async (algorithm) => {
  const signer = createSigner((await testCredential({ algorithm })).credential);
  for (let round = 0; round < 30; round++) {
    const spare = cmsSizeBound(signer) - (await createDetachedCms(digest, signer)).length;
    expect(spare).toBeGreaterThanOrEqual(0);
    expect(spare).toBeLessThan(16);
  }
});

test("refuses a signature that is not by the certificate's key", async () => {
  const { credential } = await testCredential({ algorithm: 'p256' });
  const other = await testCredential({ algorithm: 'p384' });
  const signers = [
    createSigner({ ...other.credential, chain: credential.chain }),
    { chain: credential.chain, sign: async () => Uint8Array.of(1, 2, 3) },
  ];
  for (const signer of signers)
    await expect(createDetachedCms(digest, signer)).rejects.toMatchObject({ code: 'signature_invalid' });
});

test('refuses a key that it cannot read', () => {
  expect(() => createSigner({ privateKey: Uint8Array.of(1), chain: [] })).toThrow(/PKCS#8/);
});
