import { z } from 'zod';
import { derivedId } from '../../domain/derived-id.js';
import { notFound, Refusal } from '../../domain/errors.js';
import {
  type Account,
  accountAnswer,
  accountRequest,
  keyChoiceRequest,
  privateKeyAnswer,
} from '../../domain/oauth/schemas.js';
import type { Caller } from '../../domain/organization/caller.js';
import { allows, registerScopes } from '../../domain/organization/scopes.js';
import { type Call, type Route, route } from '../http/route.js';
import { callerIn } from '../organization/access.js';
import { keyFor } from './account-key.js';

function assertHolds(who: Caller, scopes: string[]): void {
  const lacking = scopes.filter((scope) => !allows(who.scopes, scope));
  if (lacking.length === 0) return;
  const cause = `You lack ${lacking.join(', ')}, so you cannot create or manage a service account that has it.`;
  throw new Refusal('forbidden', `${cause} Use a key that has all of the account's scopes.`);
}

async function accountOf({ records, who, idOf }: Call<Caller>): Promise<Account> {
  const account = await records.serviceAccounts.find(who.organization.id, idOf('serviceAccountId'));
  if (!account) throw notFound('service account');
  return account;
}

async function managedAccount(call: Call<Caller>): Promise<Account> {
  const account = await accountOf(call);
  assertHolds(call.who, account.scopes);
  return account;
}

const access = callerIn('keys');
const ALL = '/sign/v1/service-accounts';
const ONE = `${ALL}/{serviceAccountId}`;
const withPrivateKey = accountAnswer.extend(privateKeyAnswer.partial().shape);

export const accountRoutes: Route[] = [
  route({
    method: 'post',
    path: ALL,
    operationId: 'createServiceAccount',
    summary: 'Create a service account, with a JWKS URL, a public key or a generated pair',
    access,
    body: accountRequest,
    status: 201,
    answer: withPrivateKey,
    async handle(call) {
      const { records, who, body, seed } = call;
      const scopes = [...new Set(body.scopes ?? registerScopes)];
      assertHolds(who, scopes);
      const { key, shown } = await keyFor(call);
      const account = { id: derivedId(seed, 'service account'), name: body.name, scopes, ...key };
      return { ...(await records.serviceAccounts.create(who.organization.id, account)), ...shown };
    },
  }),
  route({
    method: 'get',
    path: ALL,
    operationId: 'listServiceAccounts',
    summary: 'List the service accounts',
    access,
    answer: z.array(accountAnswer),
    handle: ({ records, who }) => records.serviceAccounts.list(who.organization.id),
  }),
  route({
    method: 'get',
    path: ONE,
    operationId: 'getServiceAccount',
    summary: 'Read a service account',
    access,
    answer: accountAnswer,
    handle: accountOf,
  }),
  route({
    method: 'post',
    path: `${ONE}/key`,
    operationId: 'replaceServiceAccountKey',
    summary: "Replace a service account's key, which ends the tokens that it has",
    access,
    body: keyChoiceRequest,
    answer: withPrivateKey,
    async handle(call) {
      const { id, revokedAt } = await managedAccount(call);
      if (revokedAt !== null) throw new Refusal('wrong_state', 'This service account is revoked. Create a new one.');
      const { key, shown } = await keyFor(call);
      return { ...(await call.records.serviceAccounts.replaceKey(call.who.organization.id, id, key)), ...shown };
    },
  }),
  route({
    method: 'delete',
    path: ONE,
    operationId: 'revokeServiceAccount',
    summary: 'Revoke a service account, and all of its tokens',
    access,
    answer: accountAnswer,
    async handle(call) {
      const { id } = await managedAccount(call);
      return call.records.serviceAccounts.revoke(call.who.organization.id, id);
    },
  }),
];
