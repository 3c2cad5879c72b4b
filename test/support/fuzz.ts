// Feeds mutated files to the built library, in a thread with a memory limit. Each must end in a result or a TrustError.
// FUZZ_RUNS and FUZZ_SEED make a longer or another run: FUZZ_RUNS=100000 FUZZ_SEED=7 npm test -- fuzz --testTimeout 9999999
import { once } from 'node:events';
import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';

const MEMORY_MB = 512;
/** For one input. It tells a hang from a busy machine, and measures nothing. */
const DEADLINE_MS = 60_000;

/** A whole number from 0 up to, but not including, `bound`. */
export type Random = (bound: number) => number;

export interface FuzzOptions {
  /** Under dist/, such as `trust/validate.js`. */
  module: string;
  exportName: string;
  /** Each is also run as it is. */
  seeds: Uint8Array[];
  runs: number;
  /** Gets a copy of a seed, which it may change. `mutateBytes` by default. */
  mutate?: (bytes: Buffer, random: Random) => Uint8Array;
  /** The call's arguments, as plain data. By default the input alone. */
  args?: (input: Uint8Array, seedIndex: number) => unknown[];
  /** Hostile files that are run once, and not mutated. */
  extremes?: Uint8Array[];
  /** Asserts on each result. */
  check?: (result: any, input: Uint8Array, seedIndex: number) => void;
}

const THREAD = `
const { parentPort, workerData: { url, exportName, wantsResult } } = require('node:worker_threads');
import(url).then(({ [exportName]: call }) => {
  parentPort.on('message', async (args) => {
    let outcome;
    try {
      const result = await call(...args);
      outcome = { result: wantsResult ? result : null };
    } catch (error) {
      outcome = error?.name === 'TrustError' ? { code: error.code } : { crash: String(error?.stack ?? error) };
    }
    parentPort.postMessage({ ...outcome, buffers: process.memoryUsage().arrayBuffers });
  });
});`;

/** Xorshift. */
export function seededRandom(seed: number): Random {
  let state = Math.imul(seed, 0x9e3779b1) | 1;
  return (bound) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return Math.floor(((state >>> 0) / 2 ** 32) * bound);
  };
}

export const pick = <T>(items: readonly T[], random: Random): T => items[random(items.length)]!;

/** One to three changes that know nothing of the format. */
export function mutateBytes(seed: Buffer, random: Random): Buffer {
  let bytes = seed;
  for (let changes = 1 + random(3); changes > 0 && bytes.length > 0; changes--) {
    const [at, from, size] = [random(bytes.length), random(bytes.length), 1 + random(1 << random(9))];
    const splice = (removed: number, ...added: Uint8Array[]) =>
      Buffer.concat([bytes.subarray(0, at), ...added, bytes.subarray(at + removed)]);
    const choices = [
      () => splice(1, Uint8Array.of(bytes[at]! ^ (1 << random(8)))),
      () => splice(1, Uint8Array.of(random(256))),
      () => splice(1, Uint8Array.of(pick([0, 0x7f, 0x80, 0x84, 0xff], random))),
      () => splice(size, bytes.subarray(from, from + size)),
      () => splice(size),
      () => splice(0, bytes.subarray(from, from + size)),
      () => splice(bytes.length),
    ];
    bytes = pick(choices, random)();
  }
  return bytes;
}

/** Gives how many inputs had a result, and how many were refused with each code. Throws at the first that did neither. */
export async function fuzz(options: FuzzOptions) {
  const { module, exportName, seeds, extremes = [], mutate = mutateBytes, args = (input) => [input], check } = options;
  const runs = Number(process.env.FUZZ_RUNS ?? options.runs);
  const random = seededRandom(Number(process.env.FUZZ_SEED ?? 1));
  const worker = new Worker(THREAD, {
    eval: true,
    workerData: { url: new URL(`../../dist/${module}`, import.meta.url).href, exportName, wantsResult: !!check },
    resourceLimits: { maxOldGenerationSizeMb: MEMORY_MB },
  });
  const tally = { results: 0, refusals: {} as Record<string, number> };

  async function run(bytes: Uint8Array, seedIndex: number) {
    // A Buffer would take its whole pool to the thread.
    const input = new Uint8Array(bytes);
    const deadline = new AbortController();
    const timer = setTimeout(() => deadline.abort('It did not end.'), DEADLINE_MS);
    try {
      worker.postMessage(args(input, seedIndex));
      const [{ crash, code, result, buffers }] = await once(worker, 'message', { signal: deadline.signal });
      if (crash) throw new Error(crash);
      if (buffers > MEMORY_MB * 2 ** 20) throw new Error(`It holds ${buffers} bytes of buffers.`);
      if (code) tally.refusals[code] = (tally.refusals[code] ?? 0) + 1;
      else tally.results++;
      if (!code) check?.(result, input, seedIndex);
    } catch (error: any) {
      const path = join(mkdtempSync(join(tmpdir(), 'countersign-fuzz-')), 'input');
      writeFileSync(path, input);
      throw new Error(`${exportName} failed on ${path}: ${deadline.signal.reason ?? error.message}`, { cause: error });
    } finally {
      clearTimeout(timer);
    }
  }

  try {
    for (const [index, seed] of seeds.entries()) await run(seed, index);
    for (const extreme of extremes) await run(extreme, 0);
    for (let round = 0; round < runs; round++) {
      const index = round % seeds.length;
      await run(mutate(Buffer.from(seeds[index]!), random), index);
    }
  } finally {
    await worker.terminate();
  }
  return tally;
}
