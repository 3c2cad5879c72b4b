import { availableParallelism } from 'node:os';
import type { TransferListItem } from 'node:worker_threads';
import { Piscina } from 'piscina';
import { Refusal } from '../../domain/errors.js';
import { TrustError } from '../../trust/errors.js';
import type { Report } from '../../trust/report/types.js';
import type { Jobs, Outcome } from './jobs.js';
import { offer, type Sources } from './sources.js';

type Input<Job extends keyof Jobs> = Omit<Parameters<Jobs[Job]>[0], keyof Sources>;
type Output<Job extends keyof Jobs> = Awaited<ReturnType<Jobs[Job]>>;

const REPORT_JOB = new URL('report-job.js', import.meta.url).href;
const TIME_LIMIT_MS = 120_000;
/** pdf-lib keeps every name that it has seen, so a thread must not live for ever. */
const JOBS_A_POOL = 2000;

function startPool(): Piscina {
  return new Piscina({
    filename: new URL('jobs.js', import.meta.url).href,
    minThreads: 1,
    // More than the cores, since a thread may be waiting for a key or a TSA.
    maxThreads: Math.min(availableParallelism() + 2, 10),
    idleTimeout: 60_000,
    closeTimeout: TIME_LIMIT_MS + 10_000,
    // With atomics a waiting thread is blocked, and could not hear the key's answer.
    atomics: 'disabled',
    resourceLimits: { maxOldGenerationSizeMb: 1024 },
  });
}

/** Keeps work on files off the event loop, and bounds its time and memory. `bytes` are moved to the thread, not copied. */
export class PdfThreads {
  private pool = startPool();
  private jobs = 0;

  async run<Job extends keyof Jobs>(job: Job, input: Input<Job>, sources?: Sources): Promise<Output<Job>> {
    const { bytes } = input as { bytes?: Uint8Array<ArrayBuffer> };
    // A view of a larger buffer, such as Node's pool, is copied: others are using the rest.
    const moved = bytes && bytes.byteLength === bytes.buffer.byteLength ? [bytes.buffer] : [];
    if (!sources) return this.dispatch<Output<Job>>({ job, input }, { transferList: moved });
    const { line, failures, close } = offer(sources);
    try {
      return await this.dispatch<Output<Job>>({ job, input, line }, { transferList: [...moved, line.port] });
    } catch (error) {
      throw failures[0] ?? error;
    } finally {
      close();
    }
  }

  render(report: Report): Promise<Uint8Array<ArrayBuffer>> {
    return this.dispatch(report, { filename: REPORT_JOB });
  }

  close(): Promise<void> {
    return this.pool.destroy();
  }

  private async dispatch<Result>(
    task: object,
    options: { transferList?: TransferListItem[]; filename?: string },
  ): Promise<Result> {
    const stop = new AbortController();
    if (++this.jobs % JOBS_A_POOL === 0) {
      // It finishes the jobs that it has.
      void this.pool.close();
      this.pool = startPool();
    }
    const timer = setTimeout(() => stop.abort(tooComplex('time')), TIME_LIMIT_MS);
    try {
      const outcome = (await this.pool.run(task, { ...options, signal: stop.signal })) as Outcome;
      if ('code' in outcome) throw new TrustError(outcome.code, outcome.message);
      if ('refusal' in outcome)
        throw new Refusal(outcome.refusal.code, outcome.refusal.message, outcome.refusal.errors);
      return outcome.result as Result;
    } catch (error) {
      if (stop.signal.aborted) throw stop.signal.reason;
      throw (error as NodeJS.ErrnoException).code === 'ERR_WORKER_OUT_OF_MEMORY' ? tooComplex('memory') : error;
    } finally {
      clearTimeout(timer);
    }
  }
}

const tooComplex = (what: string): TrustError =>
  new TrustError('pdf_too_complex', `The file takes more ${what} than one file may. Save it anew, or split it.`);
