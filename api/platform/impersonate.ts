import { invalid, notFound, Refusal } from '../../domain/errors.js';
import type { Caller } from '../../domain/organization/caller.js';
import { allows } from '../../domain/organization/scopes.js';
import { accountIdOf, IMPERSONATE, userId } from '../../domain/platform/accounts.js';
import type { Records } from '../../prisma/records.js';

export async function assertPlatform(records: Records, who: Caller): Promise<void> {
  if (allows(who.scopes, 'accounts:read') && (await records.platforms.has(who.organization.id))) return;
  throw new Refusal(
    'forbidden',
    "This key cannot act for others. That takes a platform's key with the scope accounts:read.",
  );
}

export function readUser(given: unknown, path: string): string {
  const { data, error } = userId.safeParse(given);
  if (data === undefined) throw invalid([{ path, message: error?.issues[0]?.message ?? '' }]);
  return data;
}

/** The platform's key as one of its sub-accounts, which is made on first use. The key's scopes hold there too. */
export async function impersonate(records: Records, who: Caller, header: string): Promise<Caller> {
  await assertPlatform(records, who);
  const user = readUser(header, IMPERSONATE);
  const { id: platformId, timeZone, defaultCountry } = who.organization;
  const known = await records.organizations.find(accountIdOf(platformId, user));
  if (!known && !allows(who.scopes, 'accounts:write')) throw notFound('sub-account');
  const organization =
    known ?? (await records.platforms.ensureAccount(platformId, user, { name: user, timeZone, defaultCountry }));
  return { ...who, organization, impersonation: { platformId, user } };
}
