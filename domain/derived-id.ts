import { sha256 } from './sha256.js';

/** A UUID that follows from its inputs, so that work which runs twice makes the same things. */
export function derivedId(seed: string, label: string): string {
  const hex = sha256(`${seed}\n${label}`);
  return `${hex.slice(0, 8)}-${hex.slice(8, 12)}-4${hex.slice(13, 16)}-8${hex.slice(17, 20)}-${hex.slice(20, 32)}`;
}

export function idSequence(seed: string): () => string {
  let count = 0;
  return () => derivedId(seed, String(count++));
}
