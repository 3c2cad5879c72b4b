/** The form that the token endpoint takes: RFC 6749, sections 3.2, 3.3, 4.4.2 and 6. */
import { allows, scopes } from '../organization/scopes.js';
import { invalidClient, OAuthError } from './errors.js';

export const grantTypes = ['client_credentials', 'refresh_token'];

const JWT_BEARER = 'urn:ietf:params:oauth:client-assertion-type:jwt-bearer';

export interface TokenRequest {
  clientId: string | undefined;
  assertion: string;
  /** Null for client_credentials. */
  refreshToken: string | null;
  scope: string | undefined;
}

export function readTokenRequest(text: string): TokenRequest {
  const form = new URLSearchParams(text);
  function optional(name: string): string | undefined {
    const [value, again] = form.getAll(name).filter(Boolean);
    if (again !== undefined) throw new OAuthError('invalid_request', `${name} is given twice. Send it once.`);
    return value;
  }
  function required(name: string): string {
    const value = optional(name);
    if (value === undefined) throw new OAuthError('invalid_request', `${name} is required.`);
    return value;
  }

  const grantType = required('grant_type');
  if (!grantTypes.includes(grantType)) {
    throw new OAuthError('unsupported_grant_type', `grant_type must be ${grantTypes.join(' or ')}.`);
  }
  const assertion = optional('client_assertion');
  if (assertion === undefined || optional('client_assertion_type') !== JWT_BEARER) {
    throw invalidClient(`Use private_key_jwt: send a client_assertion, and ${JWT_BEARER} as client_assertion_type.`);
  }
  const refreshToken = grantType === 'refresh_token' ? required('refresh_token') : null;
  return { clientId: optional('client_id'), assertion, refreshToken, scope: optional('scope') };
}

/** The scopes asked for, all of which must be held. To ask for none is to ask for all that are held. */
export function narrow(held: string[], scope = ''): string[] {
  const wanted = [...new Set(scope.split(' ').filter(Boolean))];
  const lacking = wanted.find((one) => !scopes.includes(one) || !allows(held, one));
  if (lacking === undefined) return wanted.length > 0 ? wanted : held;
  const cure = `Ask for some of these, separated by spaces: ${held.join(' ')}`;
  throw new OAuthError('invalid_scope', `The scope ${lacking.slice(0, 60)} was not granted. ${cure}`);
}
