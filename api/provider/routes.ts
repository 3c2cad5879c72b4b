import { z } from 'zod';
import { openCsc } from '../../backends/keys/csc.js';
import { listCredentials } from '../../commands/provider/list-credentials.js';
import { clientOf } from '../../commands/provider/open.js';
import { derivedId } from '../../domain/derived-id.js';
import { invalid, notFound, Refusal } from '../../domain/errors.js';
import type { Caller } from '../../domain/organization/caller.js';
import { providerLimits } from '../../domain/provider/limits.js';
import {
  credentialAnswer,
  type Provider,
  providerAnswer,
  providerRequest,
  type ProviderTerms,
} from '../../domain/provider/schemas.js';
import { line } from '../../domain/schemas.js';
import { type Call, type Route, route } from '../http/route.js';
import { callerIn } from '../organization/access.js';

const present = (provider: Provider): z.infer<typeof providerAnswer> => providerAnswer.parse(provider);

async function providerOf({ records, who, idOf }: Call<Caller>, id = idOf('providerId')): Promise<Provider> {
  const provider = await records.providers.find(who.organization.id, id);
  if (!provider) throw notFound('provider');
  return provider;
}

/** A mistake in the address or the login shows here, and not to a signer. */
async function tryOut({ http }: Call<Caller>, terms: ProviderTerms): Promise<void> {
  if (await http.refuses(terms.url)) {
    const message = 'Is in a private network. Use a public address, or have it listed in COUNTERSIGN_OUTBOUND_ALLOW.';
    throw invalid([{ path: 'url', message }], 'address_not_allowed');
  }
  await openCsc(http, terms).check();
}

const access = callerIn('trust-settings');
const all = { path: '/trust/v1/providers', access };
const one = { path: '/trust/v1/providers/{providerId}', access, answer: providerAnswer };

export const providerRoutes: Route[] = [
  route({
    ...all,
    method: 'post',
    operationId: 'createProvider',
    summary: 'Add a remote signing provider',
    description: 'It is called once, to try the address and the login. Its secret is never shown again.',
    body: providerRequest,
    secrets: ['auth'],
    status: 201,
    answer: providerAnswer,
    async handle(call) {
      const { records, who, body } = call;
      const subject = { id: derivedId(call.seed, 'provider'), organizationId: who.organization.id };
      const others = (await records.providers.list(who.organization.id)).filter(({ id }) => id !== subject.id);
      if (others.length >= providerLimits.providers) {
        throw new Refusal('too_many', `An organization has at most ${providerLimits.providers} providers. Delete one.`);
      }
      await tryOut(call, body);
      await records.providers.create(subject, body);
      return present(await providerOf(call, subject.id));
    },
  }),
  route({
    ...all,
    method: 'get',
    operationId: 'listProviders',
    summary: 'List remote signing providers',
    answer: z.object({ providers: z.array(providerAnswer) }),
    handle: async ({ records, who }) => ({
      providers: (await records.providers.list(who.organization.id)).map(present),
    }),
  }),
  route({
    ...one,
    method: 'get',
    operationId: 'getProvider',
    summary: 'Read a provider',
    handle: async (call) => present(await providerOf(call)),
  }),
  route({
    ...one,
    method: 'put',
    operationId: 'replaceProvider',
    summary: "Replace a provider's name, address and login",
    description: 'Send the secret again: a stored one is never taken to a new address.',
    body: providerRequest,
    async handle(call) {
      const { id } = await providerOf(call);
      await tryOut(call, call.body);
      await call.records.providers.replace({ id, organizationId: call.who.organization.id }, call.body);
      return present(await providerOf(call));
    },
  }),
  route({
    ...one,
    method: 'delete',
    operationId: 'deleteProvider',
    summary: 'Delete a provider',
    description: 'An invitee who has yet to sign there needs another credential.',
    async handle(call) {
      const provider = await providerOf(call);
      await call.records.providers.delete({ id: provider.id, organizationId: call.who.organization.id });
      return present(provider);
    },
  }),
  route({
    method: 'get',
    path: `${one.path}/credentials`,
    operationId: 'listProviderCredentials',
    summary: "List a user's credentials at a provider, and whether each is qualified",
    access,
    query: z.object({ userId: line(256).optional().describe('Left out, those of the account that is logged in to.') }),
    answer: z.object({ credentials: z.array(credentialAnswer), hasMore: z.boolean() }),
    handle: async (call) => listCredentials(call, clientOf(call, await providerOf(call)), call.query.userId),
  }),
];
