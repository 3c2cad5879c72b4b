/** The ways in which a signer shows who they are, and how much each is worth. */
import { z } from 'zod';
import type { IdentityProvider } from '../identity/provider.js';
import { type AuthenticationMethod, authenticationMethods } from '../one-time-code.js';

export const assuranceLevel = z.literal([1, 2, 3], 'Must be 1, 2 or 3.');
export type Level = z.infer<typeof assuranceLevel>;

export const highest = (one: Level | undefined, other: Level | undefined): Level | undefined =>
  (one ?? 0) > (other ?? 0) ? one : other;

/** A mailbox opens with a password, from anywhere. A phone is a thing that one has. */
export const CODE_LEVELS: Record<AuthenticationMethod, Level> = { otp_email: 1, otp_sms: 2 };

export type Method = AuthenticationMethod | `provider:${string}`;

export const method: z.ZodType<Method> = z.union(
  [z.enum(authenticationMethods), z.templateLiteral(['provider:', z.string().min(1).max(200)])],
  'Must be otp_email, otp_sms, or "provider:" and the id or name of an identity provider.',
);

export const isCode = (given: Method): given is AuthenticationMethod => Object.hasOwn(CODE_LEVELS, given);

export const methodAt = (providerId: string): Method => `provider:${providerId}`;

export interface Demand {
  /** Each of these must be passed. */
  authenticationMethods: Method[];
  /** One method that is passed must have this level. Levels do not add up. */
  assuranceLevel?: Level | undefined;
}

/** A method, and the level that passing it gives. */
export interface Rated {
  method: Method;
  level: Level;
}

export const ratedCode = (code: AuthenticationMethod): Rated => ({ method: code, level: CODE_LEVELS[code] });

export const ratedProvider = ({ id, level }: Pick<IdentityProvider, 'id' | 'level'>): Rated => ({
  method: methodAt(id),
  level,
});
