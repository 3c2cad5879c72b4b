import { expect } from '@jest/globals';
import { completeCades, prepareCades } from '../../../trust/cms/cades.js';
import { encodeSignedData, withSigner } from '../../../trust/cms/edit.js';
import { parseSignedData } from '../../../trust/cms/structure.js';

export const CONTENT = Buffer.from('The parties agree.\r\n\0\xff', 'latin1');

/** `options` are those of both steps. */
export async function signCades(bytes, signer, options = {}) {
  const draft = prepareCades(bytes, { chain: signer.chain, time: new Date(), ...options });
  return completeCades(structuredClone(draft), await signer.sign(draft.toBeSigned, draft.algorithm), options);
}

/** The file with its first SignerInfo changed. */
export function withFirstSigner(bytes, change) {
  const cms = parseSignedData(bytes);
  return encodeSignedData(withSigner(cms, 0, change(cms.signers[0])));
}

/** The file with one bit changed at the end of the first `part` in it. */
export function flipped(bytes, part) {
  const copy = Buffer.from(bytes);
  const at = copy.indexOf(part);
  if (at === -1) throw new Error('The file has no such part.');
  copy[at + part.length - 1] ^= 1;
  return copy;
}

export const stampsOf = ({ timestamps }) => timestamps.map(({ kind, integrity }) => `${kind} ${integrity}`);
export const refusal = (code, words = /./) => ({ code, message: expect.stringMatching(words) });
