import { z } from 'zod';
import { countUse } from '../../commands/provider/count-use.js';
import { openCredential } from '../../commands/trust/provider-keys.js';
import { sendCode } from '../../commands/trust/send-code.js';
import { codeRequest } from '../../domain/dossier/requests.js';
import { instant } from '../../domain/schemas.js';
import { assertUnlocked, bindingOf, countCode } from '../../domain/trust/guards.js';
import { assertLive, signingPair } from '../../domain/trust/key.js';
import { type Route, route } from '../http/route.js';
import { confirmCode } from '../link-access.js';
import { callerIn } from '../organization/access.js';
import { keyOf } from './key-routes.js';

const common = { method: 'post', access: callerIn('trust') } as const;

export const keyCodeRoutes: Route[] = [
  route({
    ...common,
    path: '/trust/v1/keys/{keyId}/otp',
    operationId: 'sendKeyCode',
    summary: "Send a key's one-time code",
    description: 'A provider sends its own, which goes with the signing request as `code`.',
    answer: z.object({
      expiresAt: instant.nullable().describe("Null for a provider's code."),
      challenge: z.string().nullable().describe("Some providers give one, for the holder's device to answer."),
    }),
    async handle(call) {
      const key = await keyOf(call);
      assertLive(key);
      if (key.current?.store !== 'csc') return { expiresAt: (await sendCode(call, key)).expiresAt, challenge: null };
      assertUnlocked(key);
      const { csc, credential, providerId } = await openCredential(call, key, signingPair(key));
      await countUse(call, { provider: providerId, id: credential.id }, 'codes');
      return { expiresAt: null, ...(await csc.sendCode(credential)) };
    },
  }),
  route({
    ...common,
    path: '/trust/v1/keys/{keyId}/otp/verify',
    operationId: 'verifyKeyCode',
    summary: 'Confirm the code, and get a session of three minutes',
    description: 'Send it as `session` with any number of signing requests.',
    body: codeRequest,
    // The code is no `secret` here, or a repeat would be given the session without it. It is spent once it is kept.
    answer: z.object({ session: z.string(), expiresAt: instant }),
    async handle(call) {
      const key = await keyOf(call);
      assertUnlocked(key);
      const { session, expiresAt } = await confirmCode(call, key, bindingOf(key), call.body.code, async (attempt) => {
        const now = new Date().toISOString();
        const counted = await call.records.enrolledKeys.change(key, (latest) => countCode(latest, attempt, now));
        assertUnlocked(counted);
        return counted;
      });
      return { session, expiresAt };
    },
  }),
];
