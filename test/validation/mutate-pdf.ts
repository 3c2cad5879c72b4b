import { mutateBytes, pick, type Random } from '../support/fuzz.js';
import { revised } from './revise.js';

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
const TOKEN = /\b\d{1,7} 0 R|\/\w+|(?<=[\s[])-?[\d.]+(?=[\s\]])|\[[^[\]]{0,200}\]|\([^()]{0,50}\)/g;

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
export function mutatePdf(bytes: Buffer, random: Random): Uint8Array {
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
