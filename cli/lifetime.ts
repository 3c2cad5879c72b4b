import { once } from 'node:events';

const STOP_DEADLINE_MS = 30_000;
/** Under npm one Ctrl-C arrives twice: from the terminal, and passed on by npm. */
const ECHO_MS = 1000;

/** What a command has started, and whether it should go on. */
export class Lifetime {
  readonly #ending = new AbortController();
  readonly #stops: (() => unknown)[] = [];
  #failure: unknown;

  /** Aborted once the command should wind up. */
  readonly signal = this.#ending.signal;

  /** Stops run in the reverse of the order in which they were added. Throws if it is time to wind up. */
  defer(stop: () => unknown) {
    this.#stops.push(stop);
    this.signal.throwIfAborted();
  }

  async start<Part extends { stop(): unknown }>(starting: Promise<Part>): Promise<Part> {
    const part = await starting;
    this.defer(() => part.stop());
    return part;
  }

  /** What fails after the end was asked for is a consequence of it, and is not reported. */
  end(failure?: unknown) {
    if (!this.signal.aborted) this.#failure = failure;
    this.#ending.abort();
  }

  async ended() {
    if (!this.signal.aborted) await once(this.signal, 'abort');
  }

  /** Stops every part, even if one of them fails to, then throws the first failure. */
  async stop() {
    for (const stop of this.#stops.splice(0).reverse()) {
      try {
        await stop();
      } catch (error) {
        this.#failure ??= error;
      }
    }
    if (this.#failure !== undefined) throw this.#failure;
  }
}

function giveUp() {
  console.error('countersign: Stopped without waiting. Unfinished work carries on at the next start.');
  process.exit(1);
}

/** Runs a command, and stops what it started when it returns, fails or is told to by a signal. */
export async function withLifetime(command: (lifetime: Lifetime) => Promise<void>) {
  const lifetime = new Lifetime();
  let askedAt: number | undefined;
  const onSignal = () => {
    if (askedAt === undefined) {
      askedAt = Date.now();
      console.log('\nStopping');
      lifetime.end();
      setTimeout(giveUp, STOP_DEADLINE_MS).unref();
    } else if (Date.now() - askedAt > ECHO_MS) giveUp();
  };
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, onSignal);

  await command(lifetime).catch((error: unknown) => lifetime.end(error));
  lifetime.end();
  await lifetime.stop();
}
