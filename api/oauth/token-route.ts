import { randomBytes, randomUUID } from 'node:crypto';
import { type Grant, signAccessToken } from '../../domain/oauth/access-token.js';
import { OAuthError } from '../../domain/oauth/errors.js';
import { oauthLimits } from '../../domain/oauth/limits.js';
import { tokenAnswer, type Tokens } from '../../domain/oauth/schemas.js';
import { narrow, readTokenRequest } from '../../domain/oauth/token-request.js';
import type { RefreshToken } from '../../prisma/oauth/grants.js';
import type { Client } from '../../prisma/oauth/service-accounts.js';
import type { Dependencies } from '../dependencies.js';
import { anyone, route } from '../http/route.js';
import { authenticate } from './authenticate.js';
import { TOKEN_PATH } from './metadata.js';

export const FORM = 'application/x-www-form-urlencoded';

const newRefreshToken = (): RefreshToken => ({
  token: randomBytes(32).toString('hex'),
  expiresAt: new Date(Date.now() + oauthLimits.refreshTokenSeconds * 1000),
});

const tokensOf = async (issuer: string, grant: Grant, scopes: string[], { token }: RefreshToken): Promise<Tokens> => ({
  access_token: await signAccessToken(grant, { id: randomUUID(), issuer, scopes }, new Date()),
  token_type: 'Bearer',
  expires_in: oauthLimits.accessTokenSeconds,
  refresh_token: token,
  refresh_expires_in: oauthLimits.refreshTokenSeconds,
  scope: scopes.join(' '),
});

async function issue({ records, publicUrl }: Dependencies, client: Client, scope?: string): Promise<Tokens> {
  const scopes = narrow(client.scopes, scope);
  const first = newRefreshToken();
  return tokensOf(publicUrl, await records.grants.open(client, scopes, first), scopes, first);
}

const refused = (cause: string): OAuthError =>
  new OAuthError('invalid_grant', `The refresh token ${cause}. Start again with client_credentials.`);

async function refresh(dependencies: Dependencies, client: Client, token: string, scope?: string): Promise<Tokens> {
  const { records, publicUrl, log } = dependencies;
  const stored = await records.grants.findRefreshToken(client.id, token);
  if (!stored) throw refused('is not known for this client');
  const { grant, spent, expiresAt } = stored;
  if (!grant) throw refused("is revoked: one of its family was used twice, or the account's key was replaced");
  if (!spent) {
    if (expiresAt <= new Date()) throw refused('has expired');
    const scopes = narrow(grant.scopes, scope);
    const next = newRefreshToken();
    if (await records.grants.rotate(grant.id, token, next)) return tokensOf(publicUrl, grant, scopes, next);
  }
  // Two parties have this token, and there is no telling which one stole it: RFC 9700, section 4.14.2.
  await records.grants.revoke(grant.id);
  log.warn({ clientId: client.id }, 'A refresh token was used twice, so its family is revoked');
  throw refused('was used before, so every token of its family is now revoked');
}

export const tokenRoute = route({
  method: 'post',
  path: TOKEN_PATH,
  operationId: 'createToken',
  summary: 'Get an access token for a service account',
  description: `The body is \`${FORM}\`, with \`grant_type\` (\`client_credentials\` or \`refresh_token\`),
\`client_assertion_type\` (\`urn:ietf:params:oauth:client-assertion-type:jwt-bearer\`), \`client_assertion\`, an optional
\`scope\` and, to refresh, \`refresh_token\`. A refusal is \`{error, error_description}\`, as in RFC 6749.
\`Idempotency-Key\` has no effect here.`,
  access: anyone,
  answer: tokenAnswer,
  async handle(call) {
    const form: unknown = call.request.body;
    if (typeof form !== 'string') throw new OAuthError('invalid_request', `Send the parameters as ${FORM}.`);
    const request = readTokenRequest(form);
    const client = await authenticate(call, request);
    const { refreshToken, scope } = request;
    return refreshToken === null ? issue(call, client, scope) : refresh(call, client, refreshToken, scope);
  },
});
