// Jest starts the longest files first, so that no worker is left alone at the end. But on a fresh clone it has no
// times, and goes by size. What a file starts is a better guess.
import { readFileSync } from 'node:fs';
import Sequencer from '@jest/test-sequencer';

/** About how many seconds each mention stands for. */
const COSTS = [
  [/\b(startDev|startInfrastructure|startStack)\(|\.run\('|own: true|'demo'/g, 10],
  [/\buseBrowser\(/g, 25],
  [/\bsharedStack\(/g, 15],
];

function guessSeconds({ path }) {
  const source = readFileSync(path, 'utf8');
  return COSTS.reduce((sum, [pattern, seconds]) => sum + (source.match(pattern)?.length ?? 0) * seconds, 0);
}

export default class LongestFirst extends Sequencer {
  async sort(tests) {
    const sorted = await super.sort(tests);
    if (sorted.every(({ duration }) => duration !== undefined)) return sorted;
    const guesses = new Map(sorted.map((test) => [test, guessSeconds(test)]));
    return sorted.sort((a, b) => guesses.get(b) - guesses.get(a));
  }
}
