import type { Asserted } from '../../domain/identity/identity.js';
import { identityLimits } from '../../domain/identity/limits.js';
import type { Challenge } from '../../domain/identity/sign-in.js';
import { isProtected } from '../../domain/provider/schemas.js';
import type { HttpAnswer, HttpClient, HttpRequest } from '../http/client.js';

/** Our side of a protocol in which the signer's browser visits the provider. Each method may throw a `SignInError`. */
export interface RelyingParty {
  /** Tries the settings as far as that can be done without a person. */
  check(): Promise<void>;
  /** Where to send the browser. */
  begin(challenge: Challenge): Promise<string>;
  /** Judges what the browser brought back. */
  finish(challenge: Challenge, parameters: URLSearchParams): Promise<Asserted>;
}

/** Its message is for the organization, and never for the signer. */
export class SignInError extends Error {
  override readonly name = 'SignInError';

  constructor(
    readonly fault: 'refused' | 'unavailable' | 'invalid',
    message: string,
  ) {
    // It may quote what a stranger sent.
    super(message.slice(0, 400).replaceAll(/[\p{Cc}\p{Cs}]/gu, ' '));
  }
}

export const unsound = (message: string): SignInError => new SignInError('invalid', message);

/** Also keeps a `javascript:` address from reaching a browser. */
export function protectedAddress(what: string, url: string | undefined): string {
  if (url !== undefined && isProtected(url)) return url;
  throw unsound(`The provider names no https address for ${what}.`);
}

export async function ask(
  http: HttpClient,
  request: Omit<HttpRequest, 'seconds' | 'answerBytes'>,
): Promise<HttpAnswer> {
  const { answerSeconds: seconds, answerBytes } = identityLimits;
  const url = protectedAddress('one of its endpoints', request.url);
  const answer = await http.send({ ...request, seconds, answerBytes });
  const away = (why: string): SignInError => new SignInError('unavailable', `${url} cannot be used: ${why}.`);
  if ('fault' in answer) throw away(answer.fault);
  if (answer.status >= 500 || answer.status === 429) throw away(`it answered with status ${answer.status}`);
  if (!answer.isWhole) throw away(`its answer broke off or is over ${answerBytes / 1000} kB`);
  return answer;
}
