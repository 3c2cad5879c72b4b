import { checkClaims, isSignedBy, readAssertion } from '../../domain/oauth/assertion.js';
import { invalidClient } from '../../domain/oauth/errors.js';
import type { TokenRequest } from '../../domain/oauth/token-request.js';
import { id } from '../../domain/schemas.js';
import type { Client } from '../../prisma/oauth/service-accounts.js';
import type { Dependencies } from '../dependencies.js';
import { TOKEN_PATH } from './metadata.js';
import { assertSignedByPublishedKey } from './published-keys.js';

/** Finds whose assertion this is, and spends it. */
export async function authenticate(dependencies: Dependencies, request: TokenRequest): Promise<Client> {
  const { records, publicUrl } = dependencies;
  const assertion = readAssertion(request.assertion);
  const { data: clientId } = id.safeParse(request.clientId ?? assertion.claims.sub);
  const client = clientId === undefined ? null : await records.serviceAccounts.findClient(clientId);
  if (!client) throw invalidClient('No service account has this client_id, or it is revoked.');

  // The claims come first, so that an assertion which cannot work causes no fetch.
  const expected = { clientId: client.id, audiences: [publicUrl, publicUrl + TOKEN_PATH] };
  const { jti, expiresAt } = checkClaims(assertion.claims, expected, new Date());
  if (client.jwksUrl !== null) await assertSignedByPublishedKey(dependencies, client, client.jwksUrl, assertion);
  else if (!(await isSignedBy(assertion, client.keys))) {
    throw invalidClient("The assertion's signature does not fit the account's public key. Check the key and the alg.");
  }

  if (await records.serviceAccounts.spendAssertion(client.id, jti, expiresAt)) return client;
  throw invalidClient("The assertion's jti was used before. Make a new assertion for each request.");
}
