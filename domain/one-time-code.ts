/** One-time codes. A workflow passes tries through here one at a time, so five is five however they arrive. */
import { Refusal, wait } from './errors.js';
import type { Identity } from './identity/provider.js';
import { limits } from './limits.js';
import { type Instant, plusSeconds, secondsBetween } from './time.js';

export const authenticationMethods = ['otp_email', 'otp_sms'] as const;
export type AuthenticationMethod = (typeof authenticationMethods)[number];

/** An invite to which a code extends. It belongs to one round, and so to those files' hashes. */
export interface Covered {
  dossierId: string;
  inviteId: string;
}

/** A one-time code that is out. The digits are in a record of their own. */
export interface Code {
  id: string;
  method: AuthenticationMethod;
  sentAt: Instant;
  expiresAt: Instant;
  covers: Covered[];
}

export interface Session {
  /** Of its token. */
  hash: string;
  methods: AuthenticationMethod[];
  /** Whom identity providers have vouched for. */
  identities?: Identity[];
  /** By method, those of providers too. */
  passedAt?: Record<string, Instant>;
  expiresAt: Instant;
  covers: Covered[];
}

export interface CodeHolder {
  code: Code | null;
  /** In a row, whichever code they were meant for. */
  wrongCodes: number;
  session: Session | null;
}

/** The digits are compared outside, so that none enters a workflow. The rules decide whether the try counts. */
export interface Try {
  codeId: string;
  isRight: boolean;
  /** The hashes of the session's token that came with the try, and of the one that a right code starts. */
  session: string | null;
  newSession: string;
}

export const unproven: CodeHolder = { code: null, wrongCodes: 0, session: null };

export const isBlocked = ({ wrongCodes }: CodeHolder): boolean => wrongCodes >= limits.wrongCodes;

export function assertNotBlocked(holder: CodeHolder): void {
  if (isBlocked(holder))
    throw new Refusal('blocked', 'Too many wrong codes were entered. Ask the sender to unblock you.');
}

export const codeRequired = (): Refusal =>
  new Refusal('code_required', 'Confirm a one-time code first, and send its session as "Authorization: Bearer".');

export const codeExpired = (): Refusal =>
  new Refusal('code_expired', 'This code has expired, was replaced or has been used. Ask for a new one.');

export function sessionHeld({ session }: CodeHolder, sessionHash: string | null, now: Instant): Session | null {
  return session?.hash === sessionHash && now < session.expiresAt ? session : null;
}

/** The codes that the holder of this session has passed. */
export const passedBy = (holder: CodeHolder, sessionHash: string | null, now: Instant): AuthenticationMethod[] =>
  sessionHeld(holder, sessionHash, now)?.methods ?? [];

export function countWrong(holder: CodeHolder): void {
  holder.wrongCodes += 1;
  if (isBlocked(holder)) Object.assign(holder, { code: null, session: null });
}

export function startCode(holder: CodeHolder, code: Pick<Code, 'id' | 'method' | 'covers'>, now: Instant): void {
  const left = holder.code ? limits.codeResendSeconds - secondsBetween(holder.code.sentAt, now) : 0;
  if (left > 0) throw wait('too_soon', `A code was just sent. Ask for a new one in ${Math.ceil(left)} seconds.`, left);
  holder.code = { ...code, sentAt: now, expiresAt: plusSeconds(now, limits.codeSeconds) };
}

/** Counts the try, and gives the method of the code that it was for. */
export function judgeTry(
  holder: CodeHolder,
  { codeId, isRight, session, newSession }: Try,
  now: Instant,
): AuthenticationMethod {
  const { code } = holder;
  if (code?.id !== codeId || code.expiresAt <= now) throw codeExpired();
  if (isRight) {
    const held = sessionHeld(holder, session, now);
    const methods = [...new Set([...(held?.methods ?? []), code.method])];
    const passedAt = { ...held?.passedAt, [code.method]: now };
    // A code must not keep a sign-in alive.
    const expiresAt = held?.identities ? held.expiresAt : plusSeconds(now, limits.sessionSeconds);
    const started: Session = { ...held, hash: newSession, methods, passedAt, expiresAt, covers: code.covers };
    Object.assign(holder, unproven, { session: started });
  } else {
    countWrong(holder);
  }
  return code.method;
}
