import { expect } from '@jest/globals';
import { cmsSizeBound } from '../../trust/cms/signed-data.js';
import { createSigner, readPkcs12, signPdf } from '../../trust/index.js';
import { judgeWithPdfsig, judgeWithPyhanko } from '../support/judges.js';
import { plainPdf } from '../support/pdfs.js';
import { testCredential } from '../support/pki.js';
import { testWith } from '../support/tools.js';
import { AUTHORITY, get, makeCertificate, openssl, put } from './openssl.js';

async function expectTrusted(signers, rootPem) {
  let bytes = await plainPdf();
  for (const signer of signers) ({ bytes } = await signPdf(bytes, { signer, time: new Date() }));
  expect(await judgeWithPyhanko(bytes, { rootPem })).toMatchObject(
    signers.map(() => ({ intact: true, trusted: true })),
  );
  expect(await judgeWithPdfsig(bytes)).toMatchObject(signers.map(() => ({ valid: true })));
}

testWith('pyhanko', 'pdfsig')('seals of every algorithm, with names in any script, are trusted', async () => {
  const names = [
    'Société Exemple',
    '示例 예시 บริษัท उदाहरण',
    'דוגמה 123',
    'شركة Example ١٢٣؟',
    'مُحَمَّدٌ',
    'Café 😀 \u202e',
    'مثال '.repeat(30),
    '\0',
  ];
  const algorithms = ['rsa', 'p256', 'p384', 'p521'];
  const seals = await Promise.all(
    names.map((name, index) => testCredential({ name, algorithm: algorithms[index % 4] })),
  );
  await expectTrusted(
    seals.map(({ credential }) => createSigner(credential)),
    seals[0].rootPem,
  );
});

testWith(
  'openssl',
  'pyhanko',
  'pdfsig',
)('an RSA-4096 chain that takes the signature past 32 KB signs', async () => {
  const key = 'rsa:4096';
  const bulk = `nsComment=${'x'.repeat(11_000)}`;
  makeCertificate('root', { key, extensions: [...AUTHORITY, bulk] });
  makeCertificate('middle', { key, issuer: 'root', extensions: [...AUTHORITY, bulk] });
  makeCertificate('leaf', { key, issuer: 'middle', extensions: ['keyUsage=digitalSignature,nonRepudiation', bulk] });
  put('chain.pem', Buffer.concat([get('root.pem'), get('middle.pem')]));
  const signer = createSigner(
    readPkcs12(
      openssl('pkcs12 -export -inkey leaf.key -in leaf.pem -certfile chain.pem -passout pass:secret'),
      'secret',
    ),
  );

  expect(cmsSizeBound(signer)).toBeGreaterThan(32 * 1024);
  await expectTrusted([signer], get('root.pem').toString());
});
