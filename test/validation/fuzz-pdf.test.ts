import { deflateSync } from 'node:zlib';
import { expect, test } from '@jest/globals';
import { signPdf } from '../../trust/index.js';
import { testAuthority } from '../support/authority.js';
import { formPdf } from '../support/forms.js';
import { fuzz, mutateBytes, pick, type Random } from '../support/fuzz.js';
import { encryptedPdf, onePagePdf, plainPdf, signedPdf, stream } from '../support/pdfs.js';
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

const VALUES = [
  'null',
  '-1',
  '0',
  '1e9',
  '4294967296',
  '99999999999999999999',
  '[]',
  '<<>>',
  '()',
  '/Sig',
  '/Page',
  'true',
  '[[]]',
];
const KEYS = 'Kids Parent Annots V AP Fields Length Prev Contents Type T Rect Filter Reference DSS Lock Root'.split(
  ' ',
);
const TOKEN = /\d+ 0 R|\/\w+|(?<=[\s[])-?[\d.]+(?=[\s\]])|\[[^[\]]{0,200}\]|\([^()]{0,50}\)/g;

function withToken(text: string, random: Random, keepsLength: boolean): string {
  const tokens = [...text.matchAll(TOKEN)];
  if (tokens.length === 0) return text;
  const { 0: old, index } = pick(tokens, random);
  const other = pick(
    [pick(VALUES, random), `${1 + random(40)} 0 R`, `/${pick(KEYS, random)}`, pick(tokens, random)[0]],
    random,
  );
  const fitted = !keepsLength ? other : other.length > old.length ? old : other.padEnd(old.length);
  return text.slice(0, index) + fitted + text.slice(index + old.length);
}

/** Noise mostly ends at the cross-reference, so most changes swap a token and leave the file well-formed. */
function mutatePdf(bytes: Buffer, random: Random): Uint8Array {
  const way = random(5);
  if (way === 0) return mutateBytes(bytes, random);
  let text = bytes.toString('latin1');
  if (way < 3) {
    for (let count = 1 + random(4); count > 0; count--) text = withToken(text, random, true);
    return Buffer.from(text, 'latin1');
  }
  const all = [...text.matchAll(/\n(\d+) 0 obj\s([^]*?)\sendobj/g)];
  const objects = Array.from({ length: 1 + random(3) }, () => {
    const [, number, object] = pick(all, random);
    return [
      number,
      random(10) === 0 ? null : withToken(random(10) === 0 ? pick(all, random)[2] : object, random, false),
    ];
  });
  return revised(
    bytes,
    Object.fromEntries(objects),
    /\/Encrypt \d+ 0 R[^]*?\/ID\s*\[[^\]]*\]/.exec(text.slice(-600))?.[0],
  );
}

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
    runs: 150,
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
  expect(tally.results).toBeGreaterThan(100);
});

test('a mutated PDF is refused with a typed error, or takes two signatures that hold', async () => {
  const { privateKey, chain } = signer;
  const tally = await fuzz({
    module: '../test/validation/sign-and-read.js',
    exportName: 'signAndRead',
    seeds: [...unsigned, approved],
    extremes,
    runs: 75,
    mutate: mutatePdf,
    args: (input) => [input, { privateKey, chain }],
    check(signatures) {
      const ours = signatures.filter(({ certificate }) => certificate?.commonName === 'Example Test Seal');
      const told = ours.map(({ integrity, changesAfter, changes }) => [
        integrity,
        changesAfter === 'suspicious' ? changes : [],
      ]);
      expect(told).toEqual([0, 1].map(() => ['intact', []]));
    },
  });
  expect(tally.results).toBeGreaterThan(25);
});
