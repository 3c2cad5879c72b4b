/**
 * The vendor's module runs in a process of its own: every call to it blocks, and it may hang or crash. Whatever goes
 * wrong there, the cure is the same: a new process, which logs in again.
 */
import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import pLimit from 'p-limit';
import { TrustError } from '../../../trust/errors.js';
import type { Fault, Operations, Reply } from './host.js';

export interface Pkcs11Options {
  /** The path of the vendor's library. */
  module: string;
  /** The token's label. */
  token: string;
  pin: string;
}

type Input<Name extends keyof Operations> = Parameters<Operations[Name]>[0];
type Output<Name extends keyof Operations> = ReturnType<Operations[Name]>;

/** A small HSM takes minutes over an RSA key. */
const GENERATION_LIMIT_MS = 300_000;
const TIME_LIMIT_MS = 20_000;

const unavailable = (message: string): TrustError => new TrustError('key_unavailable', message);

/** The token answered, and has no one key of that label. */
export class NoSuchKey extends TrustError {}

export class Connection {
  private host: ChildProcess | undefined;
  /** Once set, the token is asked nothing more. */
  private refusal: string | undefined;
  private readonly inTurn = pLimit(1);

  constructor(private readonly options: Pkcs11Options) {}

  async open(): Promise<void> {
    const reply = await this.logIn();
    if ('fault' in reply) throw unavailable(reply.message);
  }

  call<Name extends Exclude<keyof Operations, 'logIn'>>(name: Name, input: Input<Name>): Promise<Output<Name>> {
    const deadline = Date.now() + TIME_LIMIT_MS;
    return this.inTurn(async () => {
      if (Date.now() > deadline) throw unavailable('The HSM is busy or away. Try again.');
      const wasOpen = this.host !== undefined;
      let reply = await this.attempt(name, input);
      // A session whose token has been away may also just find nothing.
      if (wasOpen && 'fault' in reply && (reply.fault === 'session' || reply.fault === 'key')) {
        this.drop();
        reply = await this.attempt(name, input);
      }
      if ('result' in reply) return reply.result as Output<Name>;
      if (reply.fault === 'key') throw new NoSuchKey('key_unavailable', reply.message);
      throw reply.fault === 'unsupported'
        ? new TrustError('key_unsupported', reply.message)
        : unavailable(reply.message);
    });
  }

  close(): Promise<void> {
    return this.inTurn(async () => {
      this.refusal = 'The service is stopping. Try again.';
      const { host } = this;
      if (!host?.connected) return;
      const ended = once(host, 'exit', { signal: AbortSignal.timeout(5000) });
      host.disconnect();
      await ended.catch(() => host.kill('SIGKILL'));
    });
  }

  private async attempt(name: keyof Operations, input: object): Promise<Reply> {
    if (this.refusal !== undefined) return { fault: 'pin', message: this.refusal };
    if (this.host) return this.ask(this.host, name, input);
    const login = await this.logIn();
    return 'fault' in login ? login : this.attempt(name, input);
  }

  private async logIn(): Promise<Reply> {
    const host = fork(new URL('host.js', import.meta.url), { execArgv: [], serialization: 'advanced' });
    // A host that cannot be started or reached shows as an answer that fails.
    this.host = host.on('error', () => {});
    const reply = await this.ask(host, 'logIn', this.options);
    // A few more tries would lock the token.
    if ('fault' in reply && reply.fault === 'pin') this.refusal = reply.message;
    return reply;
  }

  private async ask(host: ChildProcess, name: keyof Operations, input: object): Promise<Reply> {
    const reply = await new Promise<Reply>((resolve) => {
      const settle = (answer: Reply): void => {
        clearTimeout(timer);
        host.off('message', settle).off('exit', ended);
        resolve(answer);
      };
      const fail = (fault: Fault, what: string): void => settle({ fault, message: `${what}. Try again.` });
      const ended = (): void => fail('session', "The HSM's module stopped");
      const limit = name === 'generate' ? GENERATION_LIMIT_MS : TIME_LIMIT_MS;
      const timer = setTimeout(() => fail('silence', 'The HSM did not answer'), limit);
      host.on('message', settle).on('exit', ended);
      host.send({ name, input }, (error) => error && ended());
    });
    if ('fault' in reply && (name === 'logIn' || reply.fault === 'session' || reply.fault === 'silence')) this.drop();
    return reply;
  }

  private drop(): void {
    this.host?.kill('SIGKILL');
    this.host = undefined;
  }
}
