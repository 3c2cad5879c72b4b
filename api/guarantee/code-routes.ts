import { z } from 'zod';
import { submit } from '../../commands/guarantee/submit.js';
import { codeRequest } from '../../domain/dossier/requests.js';
import { signerView } from '../../domain/dossier/signer-view.js';
import { authenticationOf } from '../../domain/guarantee/link-page.js';
import { bindingOf, linkOf } from '../../domain/guarantee/rules/beneficiary.js';
import { instant } from '../../domain/schemas.js';
import { type Route, route } from '../http/route.js';
import { confirmCode } from '../link-access.js';
import { linkHolder } from './sides.js';

export const codeRoutes: Route[] = [
  route({
    method: 'post',
    path: '/g/{token}/otp',
    operationId: 'linkSendCode',
    summary: 'Mail the beneficiary a one-time code',
    access: linkHolder,
    answer: signerView.pick({ authentication: true }),
    async handle(call) {
      const { guarantee, by } = call.who;
      const after = await submit(call, guarantee, { type: 'sendCode', by, seed: call.seed });
      return { authentication: authenticationOf(after, linkOf(after, by), after.updatedAt) };
    },
  }),
  route({
    method: 'post',
    path: '/g/{token}/otp/verify',
    operationId: 'linkVerifyCode',
    summary: 'Confirm the code, and get a session',
    description: 'Send the session as `Authorization: Bearer` from then on.',
    access: linkHolder,
    body: codeRequest,
    answer: z.object({ session: z.string(), expiresAt: instant }),
    async handle(call) {
      const { guarantee, by } = call.who;
      const { session, expiresAt } = await confirmCode(
        call,
        linkOf(guarantee, by),
        bindingOf(guarantee),
        call.body.code,
        async (attempt) =>
          linkOf(await submit(call, guarantee, { type: 'tryCode', ...attempt, by, seed: call.seed }), by),
      );
      return { session, expiresAt };
    },
  }),
];
