// Both organizations are platforms, and neither is the operator.
import { ok } from '../../support/client.js';
import { allowed, type Area, gives, missing } from './scene.js';

export const platforms: Area = async ({ victim, theirs }) => {
  const user = 'tenant-1';
  const { id } = await ok(victim.request('PUT', `/accounts/${user}`, { name: 'Victim Tenant' }));
  Object.assign(theirs, { user, accountId: id });
  const attempts = {
    listAccounts: gives({ accounts: [] }),
    getAccount: [...missing(), { status: 404, user: id }],
    setAccount: allowed(200, { name: 'Mine' }),
    changeOrganization: allowed(401, { platform: false }),
    createOrganization: allowed(401, { name: 'Mine' }),
    listOrganizations: allowed(401),
    createKeyForOrganization: allowed(401),
  };
  return { reads: ['/accounts'], attempts };
};
