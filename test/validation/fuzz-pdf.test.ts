import { deflateSync } from 'node:zlib';
import { expect, test } from '@jest/globals';
import { signPdf } from '../../trust/index.js';
import { testAuthority } from '../support/authority.js';
import { formPdf } from '../support/forms.js';
import { fuzz } from '../support/fuzz.js';
import { encryptedPdf, onePagePdf, plainPdf, signedPdf, stream } from '../support/pdfs.js';
import { mutatePdf } from './mutate-pdf.js';
import { extended, revised } from './revise.js';

const authority = await testAuthority();
const signer = await authority.issue();
const sign = async (bytes: Uint8Array) =>
  (await signPdf(bytes, { ...authority, signer, time: new Date(), level: 'LTA', allowMissingRevocation: true })).bytes;

const unsigned = [
  onePagePdf(),
  await formPdf(),
  await plainPdf({ pages: 3, objectStreams: true }),
  await encryptedPdf(),
];
const approved = await signedPdf({ certification: 3, fields: ['/FT /Tx /T (amount) /Rect [50 50 150 70]'] });

const chain = (length: number, link: (next: string) => string) =>
  Object.fromEntries(Array.from({ length }, (_, index) => [20 + index, link(`${21 + index} 0 R`)]));
const bomb = stream(
  deflateSync(deflateSync(Buffer.alloc(2 ** 24))).toString('latin1'),
  '/Filter [/FlateDecode /FlateDecode]',
);
const extremes = [
  revised(approved, { 4: '['.repeat(100_000) }),
  revised(approved, { 4: '20 0 R', 20: '4 0 R' }),
  revised(approved, { 4: '20 0 R', ...chain(5000, (next) => next) }),
  revised(approved, {
    8: extended(approved, 8, '/Kids [20 0 R]'),
    ...chain(5000, (next) => `<</T (a) /Kids [${next} ${next}]>>`),
  }),
  revised(approved, { 2: '<</Type /Pages /Kids [2 0 R 2 0 R]>>' }),
  revised(approved, {
    1: extended(approved, 1, `/DSS <</Certs [${Object.keys(chain(20, String)).join(' 0 R ')} 0 R]>>`),
    ...chain(20, () => bomb),
  }),
];

test('validating a mutated PDF ends in a verdict or a typed error, and changed signed bytes are never intact', async () => {
  const seeds = await Promise.all([approved, ...unsigned].map(async (bytes) => sign(await sign(bytes))));
  const { trustAnchors } = authority;
  const tally = await fuzz({
    module: 'trust/validate.js',
    exportName: 'validate',
    seeds,
    extremes,
    runs: 100,
    mutate: mutatePdf,
    args: (input) => [input, { trustAnchors }],
    check({ signatures }, input, index) {
      for (const { integrity, covers } of signatures) {
        if (integrity !== 'intact') continue;
        const end = Number(/^bytes 0 to (\d+)/.exec(covers[0].what)![1]);
        const signed = (bytes: Uint8Array) =>
          Buffer.from(bytes)
            .toString('latin1', 0, end)
            .replace(/<[\da-f\s]{1000,}>/gi, '');
        expect(signed(input) === signed(seeds[index])).toBe(true);
      }
    },
  });
  expect(tally.results).toBeGreaterThan(70);
});

test('a mutated PDF is refused with a typed error, or takes two intact signatures', async () => {
  const { privateKey, chain } = signer;
  let doubted = 0;
  const tally = await fuzz({
    module: '../test/validation/sign-and-read.js',
    exportName: 'signAndRead',
    seeds: [...unsigned, approved],
    extremes: extremes.slice(0, -1),
    runs: 50,
    mutate: mutatePdf,
    args: (input) => [input, { privateKey, chain }],
    check(signatures) {
      const ours = signatures.filter(({ certificate }) => certificate?.commonName === 'Example Test Seal');
      expect(ours.map(({ integrity }) => integrity)).toEqual(['intact', 'intact']);
      if (ours[0].changesAfter === 'suspicious') doubted++;
    },
  });
  expect(tally.results).toBeGreaterThan(25);
  // A page whose content is said to be the catalog does change when a field is added.
  expect(doubted).toBeLessThan(tally.results / 10);
});
