import { availableParallelism } from 'node:os';
import { MessageChannel, type TransferListItem } from 'node:worker_threads';
import { Piscina } from 'piscina';
import { type Signer, TrustError } from '../../trust/index.js';
import type { Report } from '../../trust/report/types.js';
import type { Jobs, Outcome, SignInput, SignOutput } from './jobs.js';

type Input<Job extends keyof Jobs> = Parameters<Jobs[Job]>[0];
type Output<Job extends keyof Jobs> = Awaited<ReturnType<Jobs[Job]>>;

const REPORT_JOB = new URL('report-job.js', import.meta.url).href;
const TIME_LIMIT_MS = 120_000;
/** pdf-lib keeps every name that it has seen, so a thread must not live for ever. */
const JOBS_A_POOL = 2000;

function startPool(): Piscina {
  return new Piscina({
    filename: new URL('jobs.js', import.meta.url).href,
    minThreads: 1,
    maxThreads: Math.min(Math.max(availableParallelism(), 2), 8),
    idleTimeout: 60_000,
    closeTimeout: TIME_LIMIT_MS + 10_000,
    // With atomics a waiting thread is blocked, and could not hear the key's answer.
    atomics: 'disabled',
    resourceLimits: { maxOldGenerationSizeMb: 1024 },
  });
}

/** Keeps PDF work off the event loop, and bounds its time and memory. `bytes` are moved to the thread, not copied. */
export class PdfThreads {
  private pool = startPool();
  private jobs = 0;

  run<Job extends Exclude<keyof Jobs, 'sign'>>(job: Job, input: Input<Job>): Promise<Output<Job>> {
    return this.dispatch({ job, input }, { transferList: 'bytes' in input ? [input.bytes.buffer] : [] });
  }

  render(report: Report): Promise<Uint8Array<ArrayBuffer>> {
    return this.dispatch(report, { filename: REPORT_JOB });
  }

  async sign(input: SignInput, signer: Signer): Promise<SignOutput> {
    const { port1: ours, port2: port } = new MessageChannel();
    const keyFailure = new AbortController();
    ours.on('message', (data: Uint8Array) => {
      signer.sign(data).then(
        (signature) => ours.postMessage(signature),
        (error: unknown) => keyFailure.abort(error),
      );
    });
    try {
      const job: Input<'sign'> = { ...input, port, chain: signer.chain };
      return await this.dispatch({ job: 'sign', input: job }, { transferList: [input.bytes.buffer, port] }, keyFailure);
    } finally {
      ours.close();
    }
  }

  close(): Promise<void> {
    return this.pool.destroy();
  }

  private async dispatch<Result>(
    task: object,
    options: { transferList?: TransferListItem[]; filename?: string },
    stop = new AbortController(),
  ): Promise<Result> {
    if (++this.jobs % JOBS_A_POOL === 0) {
      // It finishes the jobs that it has.
      void this.pool.close();
      this.pool = startPool();
    }
    const timer = setTimeout(() => stop.abort(tooComplex('time')), TIME_LIMIT_MS);
    try {
      const outcome = (await this.pool.run(task, { ...options, signal: stop.signal })) as Outcome;
      if ('code' in outcome) throw new TrustError(outcome.code, outcome.message);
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
