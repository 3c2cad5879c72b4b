import { z } from 'zod';
import { notFound, Refusal } from '../../domain/errors.js';
import { organizationAnswer } from '../../domain/organization/schemas.js';
import { accountAnswer, accountIdOf, accountRequest } from '../../domain/platform/accounts.js';
import { pageQuery } from '../../domain/paging.js';
import { id } from '../../domain/schemas.js';
import { type Route, route } from '../http/route.js';
import { callerIn, operator } from '../organization/access.js';
import { assertPlatform, readUser } from './impersonate.js';

const access = callerIn('accounts');
const one = { path: '/sign/v1/accounts/{user}', access, answer: accountAnswer };

export const platformRoutes: Route[] = [
  route({
    method: 'get',
    path: '/sign/v1/accounts',
    operationId: 'listAccounts',
    summary: "List a platform's sub-accounts",
    access,
    query: z.object({ limit: pageQuery.shape.limit, cursor: id.optional() }),
    answer: z.object({ accounts: z.array(accountAnswer), nextCursor: id.nullable() }),
    async handle({ records, who, query: { limit, cursor } }) {
      await assertPlatform(records, who);
      const found = await records.platforms.accounts(who.organization.id, limit + 1, cursor);
      return { accounts: found.slice(0, limit), nextCursor: found[limit] ? (found[limit - 1]?.id ?? null) : null };
    },
  }),
  route({
    ...one,
    method: 'get',
    operationId: 'getAccount',
    summary: 'Read a sub-account',
    async handle({ records, who, request }) {
      await assertPlatform(records, who);
      const user = readUser(request.params.user, 'user');
      const organization = await records.organizations.find(accountIdOf(who.organization.id, user));
      if (!organization) throw notFound('sub-account');
      return { ...organization, user };
    },
  }),
  route({
    ...one,
    method: 'put',
    operationId: 'setAccount',
    summary: 'Create a sub-account, or change the name that its signers see',
    body: accountRequest,
    async handle({ records, who, request, body }) {
      await assertPlatform(records, who);
      const user = readUser(request.params.user, 'user');
      const platform = who.organization;
      const { name, timeZone = platform.timeZone, defaultCountry = platform.defaultCountry } = body;
      const terms = { name, timeZone, defaultCountry };
      const before = await records.platforms.ensureAccount(platform.id, user, terms);
      return { ...(await records.platforms.changeAccount(before, terms)), user };
    },
  }),
  route({
    method: 'patch',
    path: '/admin/v1/organizations/{organizationId}',
    operationId: 'changeOrganization',
    summary: 'Let an organization act for sub-accounts, or stop it',
    access: operator,
    body: z.object({ platform: z.boolean() }),
    answer: organizationAnswer.extend({ platform: z.boolean() }),
    async handle({ records, idOf, body: { platform } }) {
      const organization = await records.organizations.find(idOf('organizationId'));
      if (!organization) throw notFound('organization');
      if (await records.platforms.isAccount(organization.id)) {
        throw new Refusal('wrong_state', 'A sub-account cannot be a platform. Create an organization for it.');
      }
      await records.platforms.set(organization.id, platform);
      return { ...organization, platform };
    },
  }),
];
