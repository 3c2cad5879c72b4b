import express, { type ErrorRequestHandler, type RequestHandler, Router } from 'express';
import { errorStatus, Refusal } from '../../domain/errors.js';
import { OAuthError } from '../../domain/oauth/errors.js';
import { oauthLimits } from '../../domain/oauth/limits.js';
import type { Dependencies } from '../dependencies.js';
import { mount } from '../http/mount.js';
import type { Route } from '../http/route.js';
import { accountRoutes } from './account-routes.js';
import { metadataOf, TOKEN_PATH } from './metadata.js';
import { FORM, tokenRoute } from './token-route.js';

/** The token route is here for the OpenAPI document. `oauthRoutes` comes first and serves it, in OAuth's own forms. */
export const serviceAccountRoutes: Route[] = [...accountRoutes, tokenRoute];

const readText = express.text({ type: FORM, limit: oauthLimits.formBytes });

const readForm: RequestHandler = (request, response, next) => {
  response.set('Pragma', 'no-cache');
  readText(request, response, (failure?: unknown) => {
    if (!(failure instanceof Error)) return next();
    const cure = `Send at most ${oauthLimits.formBytes} bytes of UTF-8.`;
    next(new OAuthError('invalid_request', `The body could not be read: ${failure.message}. ${cure}`));
  });
};

/** RFC 6749, section 5.2. A failure of our own is left to the handler that all routes share. */
const answerRefusals: ErrorRequestHandler = (error: unknown, request, response, next) => {
  const answer = (status: number, code: string, { message }: Error): void =>
    void response.status(status).json({ error: code, error_description: message.replaceAll(/[^ !#-[\]-~]/g, '?') });

  if (error instanceof OAuthError) {
    if (error.code !== 'invalid_client') return answer(400, error.code, error);
    const scheme = /^\w+/.exec(request.get('Authorization') ?? '')?.[0];
    if (scheme) response.set('WWW-Authenticate', `${scheme} realm="Countersign"`);
    return answer(401, error.code, error);
  }
  if (!(error instanceof Refusal)) return next(error);
  if (error.retryAfter) response.set('Retry-After', String(error.retryAfter));
  answer(errorStatus[error.code], error.retryAfter ? 'temporarily_unavailable' : 'invalid_request', error);
};

export function oauthRoutes(dependencies: Dependencies): Router {
  const metadata = metadataOf(dependencies.publicUrl);
  const tokens = Router()
    .post(TOKEN_PATH, readForm)
    .use(mount([tokenRoute], dependencies), answerRefusals);
  const discovery = ['/.well-known/oauth-authorization-server', '/.well-known/openid-configuration'];
  return Router()
    .get(discovery, (_request, response) => void response.json(metadata))
    .use(tokens);
}
