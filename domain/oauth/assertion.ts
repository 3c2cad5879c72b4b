/** A client proves who it is with a JWT that it signed: RFC 7523, sections 2.2 and 3. */
import { compactVerify, decodeJwt, decodeProtectedHeader, errors, type JWTPayload } from 'jose';
import { invalidClient } from './errors.js';
import { oauthLimits } from './limits.js';
import { assertionAlgorithms, signsWith } from './public-key.js';
import type { Jwk } from './schemas.js';

export interface Assertion {
  text: string;
  alg: string;
  kid: string | undefined;
  /** Anyone's word, until `isSignedBy` holds. */
  claims: JWTPayload;
}

export function readAssertion(text: string): Assertion {
  let assertion: Assertion;
  try {
    const { alg = '', kid } = decodeProtectedHeader(text);
    assertion = { text, alg, kid, claims: decodeJwt(text) };
  } catch {
    throw invalidClient('client_assertion is not a signed JWT in compact form.');
  }
  if (assertionAlgorithms.includes(assertion.alg)) return assertion;
  throw invalidClient(`The assertion's alg must be one of ${assertionAlgorithms.join(', ')}.`);
}

export async function isSignedBy({ text, alg }: Assertion, keys: Jwk[]): Promise<boolean> {
  for (const key of keys.filter((one) => signsWith(one, alg))) {
    try {
      await compactVerify(text, key, { algorithms: [alg] });
      return true;
    } catch (error) {
      if (!(error instanceof errors.JOSEError)) throw error;
    }
  }
  return false;
}

/** Gives what must be remembered, and until when, for the assertion to work only once. */
export function checkClaims(
  { iss, sub, aud, exp, nbf = 0, iat = 0, jti }: JWTPayload,
  expected: { clientId: string; audiences: string[] },
  now: Date,
): { jti: string; expiresAt: Date } {
  const { assertionSeconds, clockToleranceSeconds: tolerance } = oauthLimits;
  const seconds = now.getTime() / 1000;
  const clock = `The time here is ${Math.floor(seconds)}, in seconds since 1970.`;

  if (iss !== expected.clientId || sub !== expected.clientId) {
    throw invalidClient("The assertion's iss and sub must both be the client_id.");
  }
  // One that also names another server could be brought here by that server.
  const audiences = [aud ?? []].flat();
  if (audiences.length === 0 || !audiences.every((one) => expected.audiences.includes(one))) {
    throw invalidClient(`The assertion's aud must be ${expected.audiences.join(' or ')}, and nothing else.`);
  }
  if (typeof jti !== 'string' || jti === '') throw invalidClient('The assertion needs a jti: a new random string.');
  if (typeof exp !== 'number' || typeof nbf !== 'number' || typeof iat !== 'number') {
    throw invalidClient(`The assertion needs an exp, and its exp, nbf and iat must be numbers. ${clock}`);
  }
  if (exp <= seconds - tolerance) throw invalidClient(`The assertion has expired. Make a new one. ${clock}`);
  if (Math.max(nbf, iat) > seconds + tolerance) {
    throw invalidClient(`The assertion's nbf or iat is in the future. ${clock}`);
  }
  if (exp > seconds + assertionSeconds + tolerance) {
    throw invalidClient(`The assertion's exp must be at most ${assertionSeconds} seconds ahead. ${clock}`);
  }
  return { jti, expiresAt: new Date((exp + tolerance) * 1000) };
}
