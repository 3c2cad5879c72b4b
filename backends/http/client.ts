/** The outbound HTTP client: it connects only where its guard allows, follows no redirect, and bounds time and size. */
import { lookup } from 'node:dns/promises';
import { isIP, type LookupFunction } from 'node:net';
import { setTimeout as pause } from 'node:timers/promises';
import { Agent, type Dispatcher, request } from 'undici';

export interface HttpRequest {
  method: 'GET' | 'POST' | 'PUT';
  url: string;
  headers: Record<string, string>;
  body?: string | Uint8Array | undefined;
  /** For the whole exchange. */
  seconds: number;
  /** What follows so much of the answer is not read. */
  answerBytes: number;
}

export interface HttpAnswer {
  status: number;
  headers: Dispatcher.ResponseData['headers'];
  body: Buffer;
  /** False when the body was too long, too slow or broken off. */
  isWhole: boolean;
}

/** A `fault` names no host, so anyone may read it. */
export type HttpResult = HttpAnswer | { fault: string };

export interface HttpClient {
  send(request: HttpRequest): Promise<HttpResult>;
  /** An early answer for whoever gives an address. Each connection is checked again. */
  refuses(url: string): Promise<boolean>;
  /** For other protocols than HTTP: the host's addresses that the guard allows. */
  addressesOf(host: string): Promise<string[] | { fault: string }>;
  close(): Promise<void>;
}

const NOT_ALLOWED = 'ADDRESS_NOT_ALLOWED';
const notAllowed = (): Error => Object.assign(new Error('The address is not allowed'), { code: NOT_ALLOWED });

const FAULTS: [RegExp, string][] = [
  [new RegExp(NOT_ALLOWED), 'the address is in a private network'],
  [/ENOTFOUND|EAI_/, 'the host name is not known'],
  [/ECONNREFUSED/, 'the connection was refused'],
  [/UNREACH/, 'the host cannot be reached'],
  [/TIMEOUT|TIMEDOUT/, 'the connection timed out'],
  [/CERT|UNABLE_TO_/, 'the TLS certificate is expired, not trusted or for another name'],
  [/SSL|TLS|EPROTO/, 'the TLS handshake failed'],
  [/ECONNRESET|EPIPE|SOCKET/, 'the connection was closed with no answer'],
];

const codeOf = (error: unknown): string => String((error as NodeJS.ErrnoException).code);
const faultOf = (error: unknown): string =>
  FAULTS.find(([pattern]) => pattern.test(codeOf(error)))?.[1] ?? 'there was no valid HTTP answer';

/** `URL` has turned every spelling of an IP address into the usual one. */
const hostOf = (url: string): string => new URL(url).hostname.replace(/^\[(.*)\]$/, '$1');

async function readUpTo(stream: AsyncIterable<Buffer>, most: number): Promise<Pick<HttpAnswer, 'body' | 'isWhole'>> {
  const chunks: Buffer[] = [];
  let size = 0;
  let isWhole = false;
  try {
    for await (const chunk of stream) {
      chunks.push(chunk);
      size += chunk.length;
      if (size > most) break;
    }
    isWhole = size <= most;
  } catch {
    // The status has arrived, and it stands.
  }
  return { body: Buffer.concat(chunks, Math.min(size, most)), isWhole };
}

export function createHttpClient(allows: (address: string) => boolean): HttpClient {
  async function resolve(host: string): Promise<{ address: string; family: number }[]> {
    const allowed = (await lookup(host, { all: true })).filter(({ address }) => allows(address));
    if (allowed.length === 0) throw notAllowed();
    return allowed;
  }

  // The socket gets only addresses that were checked, so a name cannot change its meaning in between.
  const checkedLookup: LookupFunction = (host, _options, done) =>
    void resolve(host).then(
      (addresses) => done(null, addresses),
      (error: Error) => done(error, []),
    );
  const dispatcher = new Agent({ connect: { lookup: checkedLookup, autoSelectFamily: true, timeout: 10_000 } });

  return {
    async send({ url, seconds, answerBytes, ...options }) {
      const signal = AbortSignal.timeout(seconds * 1000);
      try {
        // A socket does not look an IP address up.
        if (isIP(hostOf(url)) && !allows(hostOf(url))) throw notAllowed();
        const headers = { 'user-agent': 'Countersign', ...options.headers };
        const answer = await request(url, { ...options, headers, dispatcher, signal });
        return { status: answer.statusCode, headers: answer.headers, ...(await readUpTo(answer.body, answerBytes)) };
      } catch (error) {
        return { fault: signal.aborted ? `there was no answer within ${seconds} seconds` : faultOf(error) };
      }
    },
    refuses: (url) =>
      Promise.race([
        resolve(hostOf(url)).then(
          () => false,
          (error: unknown) => codeOf(error) === NOT_ALLOWED,
        ),
        pause(2000, false, { ref: false }),
      ]),
    addressesOf: (host) =>
      resolve(host).then(
        (found) => found.map(({ address }) => address),
        (error: unknown) => ({ fault: faultOf(error) }),
      ),
    close: () => dispatcher.destroy(),
  };
}

export const isSuccess = (status: number): boolean => status >= 200 && status < 300;
