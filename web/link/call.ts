import type { z } from 'zod';
import type { PasscodeAnswer } from '../../domain/assurance/schemas.js';
import type { attachedAnswer } from '../../domain/dossier/fields/schemas.js';
import type { SignerView, WaitingAnswer } from '../../domain/dossier/signer-view.js';
import type { ErrorCode, InputError } from '../../domain/errors.js';
import { fill } from '../../domain/wording/fill.js';
import { type LinkData, ownLink } from './data.js';
import { sessionOf } from './storage.js';

export type Act = 'sign' | 'decline' | 'return' | 'delegate';

interface Answers extends Record<Act | 'dossier' | 'otp' | `otp?method=${string}`, SignerView> {
  'otp/verify': { session: string; next: string | null };
  'provider-code': { challenge: string | null; resendAt: string };
  passcode: PasscodeAnswer;
  resume: { session: string | null };
  waiting: WaitingAnswer;
  attachments: z.infer<typeof attachedAnswer>;
}

interface Problem {
  code: ErrorCode;
  detail: string;
  errors?: InputError[];
}

export type Failure =
  | ({ kind: 'refused'; retryAfter: number } & Problem)
  /** It may or may not have been recorded. A repeat changes nothing, so it is safe to send again. */
  | { kind: 'unreachable' };

/** `moved`: the dossier or the link is no longer in the state that the page shows. */
type Answer<Body> = { kind: 'done'; body: Body } | { kind: 'moved' } | Failure;

const MOVED: ErrorCode[] = [
  'not_found',
  'wrong_state',
  'not_your_turn',
  'already_answered',
  'link_expired',
  'link_revoked',
  'blocked',
];
const PATIENCE_MS = 60_000;
const UPLOAD_PATIENCE_MS = 600_000;

let renew: (() => Promise<boolean>) | undefined;
let renewal: Promise<boolean> | undefined;

/** `askForCode` resolves to whether there is a new session. What was refused for want of one is then sent again. */
export function whenSessionEnds(askForCode: () => Promise<boolean>): void {
  renew = askForCode;
}

/** `fetch`, with the link's session. */
export async function request(url: string, init: RequestInit = {}, patience?: number): Promise<Response> {
  const session = sessionOf(ownLink).get();
  const headers = new Headers(init.headers);
  if (session) headers.set('Authorization', `Bearer ${session}`);
  const abort = new AbortController();
  const timer = patience && setTimeout(() => abort.abort(), patience);
  const response = await fetch(url, { signal: abort.signal, ...init, headers, cache: 'no-store' }).finally(() =>
    clearTimeout(timer),
  );
  if (response.status !== 401 || !renew) return response;
  // Several files may be refused at once, and one code serves them all.
  const isRenewed =
    sessionOf(ownLink).get() !== session || (await (renewal ??= renew().finally(() => (renewal = undefined))));
  return isRenewed ? request(url, init, patience) : response;
}

function post(body: object): RequestInit {
  if (body instanceof FormData) return { method: 'POST', body };
  return { method: 'POST', headers: { 'Content-Type': 'application/json' }, body: JSON.stringify(body) };
}

/** Calls a route under the signer's link: a POST when there is a body. */
export async function call<Route extends keyof Answers>(route: Route, body?: object): Promise<Answer<Answers[Route]>> {
  try {
    const patience = body instanceof FormData ? UPLOAD_PATIENCE_MS : PATIENCE_MS;
    const response = await request(`${ownLink}/${route}`, body && post(body), patience);
    if (response.ok) return { kind: 'done', body: (await response.json()) as Answers[Route] };
    if (response.status >= 500) return { kind: 'unreachable' };
    const problem = (await response.json()) as Problem;
    if (MOVED.includes(problem.code)) return { kind: 'moved' };
    return { ...problem, kind: 'refused', retryAfter: Number(response.headers.get('Retry-After')) };
  } catch {
    return { kind: 'unreachable' };
  }
}

/** For a failure that the caller has no better words for. */
export function explain({ trouble }: LinkData['wording'], failure: Failure): string {
  if (failure.kind === 'unreachable') return trouble.unreachable;
  if (failure.code === 'rate_limited') return trouble.busy;
  if (failure.code === 'too_many_tries') return trouble.tooMany;
  if (failure.code === 'code_required') return trouble.codeRequired;
  return fill(trouble.refused, { detail: failure.detail });
}
