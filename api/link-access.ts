/** Access by a link's token, for people who have no key. */
import { timingSafeEqual } from 'node:crypto';
import type { Request } from 'express';
import type { Attempt } from '../commands/context.js';
import type { Visitor } from '../domain/visitor.js';
import { Refusal } from '../domain/errors.js';
import { limits } from '../domain/limits.js';
import { assertNotBlocked, codeExpired, type CodeHolder, type Try } from '../domain/one-time-code.js';
import { sha256 } from '../domain/sha256.js';
import type { Link, Purpose } from '../prisma/links.js';
import type { Records } from '../prisma/records.js';
import type { Access } from './http/route.js';

export const holderOf = <Who>(
  purpose: Purpose,
  open: (records: Records, link: Link, request: Request) => Promise<Who | null>,
): Access<Who> => ({
  security: [],
  async identify(request, { records, rateLimits }) {
    const link = await records.links.find(purpose, String(request.params.token));
    const who = link && (await open(records, link, request));
    if (!link || !who) throw new Refusal('not_found', 'This link is not known. Check that it was copied whole.');
    // What was answered to a session is not for whoever has only the link.
    return {
      who,
      scope: `link/${link.id}/${sessionOf(request)}`,
      rate: { of: `link/${link.id}`, perMinute: rateLimits.link },
    };
  },
});

/** The hash of the session's token, if the request has one. */
export function sessionOf(request: Request): string | null {
  const token = /^Bearer +(\S+)$/i.exec(request.get('Authorization') ?? '')?.[1];
  return token === undefined ? null : sha256(token);
}

export function visitorOf(request: Request): Visitor {
  const ip = request.ip?.replace(/^::ffff:(?=\d+\.)/, '').slice(0, 64) ?? null;
  return { ip, userAgent: request.get('User-Agent')?.slice(0, 300) ?? null };
}

/** Compares a code, and has `record` count the try before anything of the outcome is told. Gives the session's token. */
export async function confirmCode<Holder extends CodeHolder>(
  { records, seed }: Attempt,
  before: Holder,
  binding: string,
  typed: string,
  record: (attempt: Omit<Try, 'session'>) => Promise<Holder>,
): Promise<{ session: string; expiresAt: string; holder: Holder }> {
  const { code } = before;
  // The same for a repeat with an idempotency key, whose first attempt may have used the code up.
  const session = records.oneTimeCodes.sessionFor(seed);
  if (!code && before.session?.hash !== sha256(session)) throw codeExpired();
  const isRight =
    !code || timingSafeEqual(Buffer.from(await records.oneTimeCodes.digitsOf(code.id, binding)), Buffer.from(typed));
  const holder = code ? await record({ codeId: code.id, isRight, newSession: sha256(session) }) : before;
  assertNotBlocked(holder);
  if (!isRight)
    throw new Refusal('code_wrong', `That code is wrong. Tries left: ${limits.wrongCodes - holder.wrongCodes}.`);
  if (holder.session?.hash !== sha256(session)) throw codeExpired();
  return { session, expiresAt: holder.session.expiresAt, holder };
}
