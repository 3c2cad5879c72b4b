/** Only this service reads its access tokens, so each family's own secret signs them, and no key is published. */
import { errors, jwtVerify, SignJWT } from 'jose';
import { Refusal } from '../errors.js';
import { oauthLimits } from './limits.js';

/** Tells them from the tokens that callers make from an API key. */
export const ACCESS_TOKEN_TYPE = 'at+jwt';

/** A family of tokens: those of one client_credentials request, and all that were refreshed from them. */
export interface Grant {
  id: string;
  accountId: string;
  scopes: string[];
  secret: Uint8Array;
}

export function signAccessToken(
  grant: Grant,
  { id, issuer, scopes }: { id: string; issuer: string; scopes: string[] },
  now: Date,
): Promise<string> {
  const iat = Math.floor(now.getTime() / 1000);
  const subject = { sub: grant.accountId, client_id: grant.accountId, scope: scopes.join(' ') };
  return new SignJWT({ iss: issuer, aud: issuer, ...subject, jti: id, iat, exp: iat + oauthLimits.accessTokenSeconds })
    .setProtectedHeader({ alg: 'HS256', typ: ACCESS_TOKEN_TYPE, kid: grant.id })
    .sign(grant.secret);
}

export async function scopesOfAccessToken(token: string, { secret }: Grant, now: Date): Promise<string[]> {
  try {
    const { payload } = await jwtVerify<{ scope: string }>(token, secret, { algorithms: ['HS256'], currentDate: now });
    return payload.scope.split(' ');
  } catch (error) {
    const cause = error instanceof errors.JWTExpired ? 'has expired' : 'is not as it was issued';
    throw new Refusal('unauthorized', `The access token ${cause}. Get a new one from /oauth/token.`);
  }
}
