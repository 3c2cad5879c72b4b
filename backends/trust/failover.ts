/** Several timestamp authorities as one. */
import { TrustError } from '../../trust/errors.js';
import type { Timestamper } from '../../trust/types.js';

/** A TSA, and what this process has learnt of it. */
export interface Candidate {
  name: string;
  timestamper: Timestamper;
  /** Until then it is asked last. */
  downUntil: number;
  largestToken: number;
}

const DOWN_MS = 30_000;
/** For a TSA that has not been asked yet. A token may cost money, so a spare one is not asked for its size. */
const USUAL_TOKEN_BYTES = 16_384;

export function withFailover(candidates: Candidate[]): Timestamper {
  async function firstAnswer<T>(ask: (candidate: Candidate) => Promise<T>): Promise<T> {
    const now = Date.now();
    const causes: string[] = [];
    for (const candidate of candidates.toSorted((a, b) => Number(a.downUntil > now) - Number(b.downUntil > now))) {
      try {
        return await ask(candidate);
      } catch (error) {
        if (!(error instanceof TrustError)) throw error;
        candidate.downUntil = Date.now() + DOWN_MS;
        causes.push(`"${candidate.name}": ${error.message}`);
      }
    }
    throw new TrustError('timestamp_unavailable', `No timestamp authority gave a timestamp. ${causes.join(' ')}`);
  }

  return {
    stamp: (hash, digest) =>
      firstAnswer(async (candidate) => {
        const token = await candidate.timestamper.stamp(hash, digest);
        candidate.downUntil = 0;
        // Its next may be a few bytes longer.
        candidate.largestToken = Math.max(candidate.largestToken, token.length + 256);
        return token;
      }),
    tokenSize: () =>
      firstAnswer(async (asked) => {
        const others = candidates.filter((candidate) => candidate !== asked);
        const sizes = others.map(({ largestToken }) => largestToken || USUAL_TOKEN_BYTES);
        return Math.max(await asked.timestamper.tokenSize(), ...sizes);
      }),
  };
}
