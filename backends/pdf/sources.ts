/** Keys, TSAs and revocation sources stay with their backends. A thread reaches them over a port. */
import { MessageChannel, type MessagePort } from 'node:worker_threads';
import { TrustError, type TrustErrorCode } from '../../trust/errors.js';
import type { Signer } from '../../trust/signer.js';
import type { RevocationSource, Timestamper } from '../../trust/types.js';

export interface Sources {
  signer?: Signer | undefined;
  timestamper?: Timestamper | undefined;
  revocation?: RevocationSource | undefined;
}

export interface Line {
  port: MessagePort;
  offered: (keyof Sources)[];
  chain: Signer['chain'];
}

interface Question {
  id: number;
  source: keyof Sources;
  method: string;
  args: unknown[];
}

type Answer = { id: number } & ({ result: unknown } | { code: TrustErrorCode | null; message: string });

/** An error that is no `TrustError` cannot cross, so it is kept in `failures` to be thrown on this side. */
export function offer(sources: Sources): { line: Line; failures: unknown[]; close: () => void } {
  const { port1: ours, port2: port } = new MessageChannel();
  const failures: unknown[] = [];
  async function answer({ id, source, method, args }: Question): Promise<Answer> {
    try {
      const methods = sources[source] as unknown as Record<string, (...args: unknown[]) => Promise<unknown>>;
      return { id, result: await methods[method]?.(...args) };
    } catch (error) {
      if (error instanceof TrustError) return { id, code: error.code, message: error.message };
      failures.push(error);
      return { id, code: null, message: `The ${source} failed` };
    }
  }
  ours.on('message', (question: Question) => void answer(question).then((reply) => ours.postMessage(reply)));
  const offered = (['signer', 'timestamper', 'revocation'] as const).filter((name) => sources[name]);
  return { line: { port, offered, chain: sources.signer?.chain ?? [] }, failures, close: () => ours.close() };
}

/** A view would take the whole file that it is part of across with it. */
const alone = (value: unknown): unknown => (value instanceof Uint8Array ? new Uint8Array(value) : value);

/** The thread's end. */
export function sourcesOver({ port, offered, chain }: Line): Sources {
  const waiting = new Map<number, (answer: Answer) => void>();
  port.on('message', (answer: Answer) => waiting.get(answer.id)?.(answer));
  const remote =
    <Result>(source: keyof Sources, method: string) =>
    async (...args: unknown[]): Promise<Result> => {
      const answer = await new Promise<Answer>((resolve) => {
        const id = waiting.size;
        waiting.set(id, resolve);
        port.postMessage({ id, source, method, args: args.map(alone) } satisfies Question);
      });
      if ('result' in answer) return answer.result as Result;
      throw answer.code ? new TrustError(answer.code, answer.message) : new Error(answer.message);
    };
  const all: Required<Sources> = {
    signer: { chain, sign: remote('signer', 'sign') },
    timestamper: { stamp: remote('timestamper', 'stamp'), tokenSize: remote('timestamper', 'tokenSize') },
    revocation: { ocsp: remote('revocation', 'ocsp'), crls: remote('revocation', 'crls') },
  };
  return Object.fromEntries(offered.map((name) => [name, all[name]]));
}
