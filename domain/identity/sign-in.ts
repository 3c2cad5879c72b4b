/**
 * A sign-in needs two things in one browser: the ticket, which only the page that began it got, and the provider's
 * answer, which only the browser that signed in got. So neither a forwarded address nor a replayed answer is of use.
 */
import { z } from 'zod';
import { id, instant } from '../schemas.js';
import { identityLimits } from './limits.js';

export const signInRequest = z.object({ providerId: id });

export const signInAnswer = z.object({
  url: z.string().describe('Where the person signs in.'),
  state: z.string().describe("Comes back with the provider's answer."),
  ticket: z.string().describe('A secret. It never goes to the provider.'),
  expiresAt: instant,
});

export const finishRequest = z.object({
  ticket: z.string().max(100),
  answer: z
    .object({ providerId: id, parameters: z.string().max(2 * identityLimits.responseBytes) })
    .optional()
    .describe('What came to the callback address, form-encoded. Without it, this only asks how the sign-in stands.'),
});

const signInFaults = ['refused', 'unavailable', 'invalid', 'mismatch', 'closed'] as const;
export type SignInFault = (typeof signInFaults)[number];

export const finishAnswer = z.discriminatedUnion('status', [
  z.object({ status: z.literal('pending') }),
  z.object({ status: z.literal('done'), session: z.string() }),
  z.object({ status: z.literal('failed'), fault: z.enum(signInFaults) }),
]);

export type Begun = z.infer<typeof signInAnswer>;
export type Finish = z.infer<typeof finishRequest>;
export type Standing = z.infer<typeof finishAnswer>;

/** What the provider's answer is held against. */
export interface Challenge {
  state: string;
  /** In SAML, our request's id is made of it. */
  nonce: string;
  /** PKCE's. */
  verifier: string;
  startedAt: string;
}

/** Whether a person signed in for this request, and not on an earlier day. */
export function isFresh({ startedAt }: Challenge, authenticatedAt: number, now: number): boolean {
  const slack = identityLimits.clockSeconds * 1000;
  return authenticatedAt >= Date.parse(startedAt) - slack && authenticatedAt <= now + slack;
}
