import { beginSignIn, finishSignIn } from '../../commands/identity/sign-in.js';
import { finishAnswer, finishRequest, signInAnswer, signInRequest } from '../../domain/identity/sign-in.js';
import { linkHolder, signerOf } from '../dossier/link-view.js';
import { type Route, route } from '../http/route.js';

export const signInRoutes: Route[] = [
  route({
    method: 'post',
    path: '/s/{token}/sign-ins',
    operationId: 'beginSignIn',
    summary: 'Begin a sign-in at an OpenID Connect or a SAML provider',
    description: "For the signer's page: the provider's answer comes back to this service's origin.",
    access: linkHolder,
    body: signInRequest,
    status: 201,
    answer: signInAnswer,
    handle: (call) => beginSignIn(call, call.who.dossier, signerOf(call), call.body.providerId),
  }),
  route({
    method: 'post',
    path: '/s/{token}/sign-ins/finish',
    operationId: 'finishSignIn',
    summary: "Hand in the provider's answer, and get a session",
    access: linkHolder,
    body: finishRequest,
    answer: finishAnswer,
    handle: (call) => finishSignIn(call, call.who.dossier, signerOf(call), call.body),
  }),
];
