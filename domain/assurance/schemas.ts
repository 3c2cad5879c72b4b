import { z } from 'zod';
import { providerKinds } from '../identity/provider.js';
import { id, instant, line } from '../schemas.js';
import { assuranceLimits } from './limits.js';
import { assuranceLevel, method } from './methods.js';

const bytesIn = (text: string): number => new TextEncoder().encode(text).length;

export const wayView = z.object({
  method,
  level: assuranceLevel,
  destination: z.string().nullable().describe('Where a code goes, partly hidden.'),
  provider: z.object({ id, name: z.string(), kind: z.enum(providerKinds) }).nullable(),
});

export const passcodeRequest = z
  .object({
    providerId: id,
    userName: line(128).refine((text) => bytesIn(text) <= 253, 'Is longer than 253 bytes.'),
    passcode: z
      .string()
      .min(1, 'Must not be empty.')
      .refine((text) => bytesIn(text) <= 128, 'Is longer than 128 bytes.')
      // A server would read no further, and so accept a name or a passcode that is not the one we keep.
      .refine((text) => !text.includes('\0'), 'Must not hold a NUL.'),
    challenge: z.string().max(4000).optional().describe('The `token` of the challenge that this answers.'),
  })
  .meta({ id: 'PasscodeRequest' });

export const passcodeAnswer = z.object({
  session: z.string().nullable(),
  challenge: z
    .object({ token: z.string(), message: z.string().nullable(), expiresAt: instant })
    .nullable()
    .describe('The server asks for more. Send that as the `passcode`, with this token.'),
});

export const resumeRequest = z
  .object({ passes: z.array(z.string().max(400)).max(assuranceLimits.passes) })
  .meta({ id: 'ResumeRequest' });

export const resumeAnswer = z.object({ session: z.string().nullable().describe('Null when no pass was of any use.') });

export type PasscodeRequest = z.infer<typeof passcodeRequest>;
export type PasscodeAnswer = z.infer<typeof passcodeAnswer>;
