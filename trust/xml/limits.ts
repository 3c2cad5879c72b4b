// What one XML file may cost. Work is counted and not timed, so a file gets the same answer on every machine.
import { TrustError } from '../errors.js';

export const LIMITS = {
  depth: 256,
  nodes: 1_000_000,
  nameLength: 1000,
  signatures: 200,
  validationItems: 500,
  xpathTokens: 500,
};

/** In steps. A step is about one visit to a node. */
export const COST = {
  character: 1 / 4,
  hashedByte: 1 / 64,
  writtenByte: 1,
  parsedByte: 1,
  parsedNode: 30,
  publicKey: 10_000,
};

export const tooComplex = (cause: string, cure: string): TrustError =>
  new TrustError('file_too_complex', `The XML ${cause}. ${cure}`);

export type Spend = (steps: number) => void;

/** The work that `size` bytes of input may ask for: enough for dozens of signatures that each cover all of it. */
export function budgetFor(size: number): Spend {
  let left = Math.min(1_000_000 + 40 * size, Math.max(64_000_000, 6 * size));
  return (steps) => {
    left -= steps;
    if (left >= 0) return;
    throw tooComplex(
      'has signatures whose references and transforms take too much work for a file of its size',
      'Have it signed with fewer references and simpler XPath, or with detached signatures.',
    );
  };
}
