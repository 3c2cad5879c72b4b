import { tryPasscode } from '../../commands/dossier/passcode.js';
import { resume } from '../../commands/dossier/resume.js';
import { passcodeAnswer, passcodeRequest, resumeAnswer, resumeRequest } from '../../domain/assurance/schemas.js';
import { type Route, route } from '../http/route.js';
import { linkHolder, signerOf } from './link-view.js';

/** No answer is kept for an idempotency key: a repeat would be given the session, whatever passcode it brought. */
const withNoRepeats: typeof linkHolder = {
  ...linkHolder,
  identify: async (...given) => ({ ...(await linkHolder.identify(...given)), scope: null }),
};

export const stepUpRoutes: Route[] = [
  route({
    method: 'post',
    path: '/s/{token}/passcode',
    operationId: 'tryPasscode',
    summary: "Have a RADIUS provider judge a token's passcode, and get a session or a challenge",
    access: withNoRepeats,
    body: passcodeRequest,
    answer: passcodeAnswer,
    handle: (call) => tryPasscode(call, call.who.dossier, signerOf(call), call.body),
  }),
  route({
    method: 'post',
    path: '/s/{token}/resume',
    operationId: 'resumeSession',
    summary: 'Take over what was passed in the last 30 minutes, where an assurance level is demanded',
    description: 'Each of `passes` is the `pass.token` that one of the links of this organization gave to its session.',
    access: linkHolder,
    body: resumeRequest,
    answer: resumeAnswer,
    handle: async (call) => ({ session: await resume(call, call.who.dossier, signerOf(call), call.body.passes) }),
  }),
];
