import { Refusal } from '../../domain/errors.js';
import { scopesOfAccessToken } from '../../domain/oauth/access-token.js';
import type { Caller } from '../../domain/organization/caller.js';
import { id } from '../../domain/schemas.js';
import type { Records } from '../../prisma/records.js';

/** Reads the grant for each request, so that a revocation holds at once in every process. */
export async function byAccessToken(records: Records, token: string, kid: string): Promise<Caller> {
  const { data: grantId } = id.safeParse(kid);
  const grant = grantId === undefined ? null : await records.grants.findActive(grantId);
  const organization = grant && (await records.organizations.find(grant.organizationId));
  if (!grant || !organization) {
    throw new Refusal('unauthorized', 'The access token is revoked or has expired. Get a new one from /oauth/token.');
  }
  return { organization, keyId: grant.accountId, scopes: await scopesOfAccessToken(token, grant, new Date()) };
}
