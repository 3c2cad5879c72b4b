/** What a client library discovers: RFC 8414. */
import { assertionAlgorithms } from '../../domain/oauth/public-key.js';
import { grantTypes } from '../../domain/oauth/token-request.js';
import { scopes } from '../../domain/organization/scopes.js';

export const TOKEN_PATH = '/oauth/token';

export const metadataOf = (issuer: string): object => ({
  issuer,
  token_endpoint: issuer + TOKEN_PATH,
  token_endpoint_auth_methods_supported: ['private_key_jwt'],
  token_endpoint_auth_signing_alg_values_supported: assertionAlgorithms,
  grant_types_supported: grantTypes,
  // Nobody signs in here, so there is no authorization endpoint.
  response_types_supported: [],
  scopes_supported: scopes,
});
