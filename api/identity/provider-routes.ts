import { z } from 'zod';
import { tryOut } from '../../commands/identity/try-out.js';
import { derivedId } from '../../domain/derived-id.js';
import { invalid, notFound, Refusal } from '../../domain/errors.js';
import { addressesOf } from '../../domain/identity/addresses.js';
import { identityLimits } from '../../domain/identity/limits.js';
import {
  providerAnswer,
  providerRequest,
  type ProviderSettings,
  secretSettings,
} from '../../domain/identity/schemas.js';
import type { Caller } from '../../domain/organization/caller.js';
import { type Call, type Route, route } from '../http/route.js';
import { callerIn } from '../organization/access.js';

function present({ publicUrl }: Call<Caller>, provider: ProviderSettings): z.infer<typeof providerAnswer> {
  const { callback, metadata } = addressesOf(publicUrl, provider.id);
  const serviceProvider = { entityId: metadata, acsUrl: callback, metadataUrl: metadata };
  return providerAnswer.parse({ ...provider, redirectUri: callback, serviceProvider });
}

async function providerOf({ records, who, idOf }: Call<Caller>, id = idOf('providerId')): Promise<ProviderSettings> {
  const provider = await records.identityProviders.settingsOf(who.organization.id, id);
  if (!provider) throw notFound('identity provider');
  return provider;
}

const access = callerIn('identity-providers');
const all = { path: '/sign/v1/identity-providers', access };
const one = { path: '/sign/v1/identity-providers/{providerId}', access, answer: providerAnswer };

export const providerRoutes: Route[] = [
  route({
    ...all,
    method: 'post',
    operationId: 'createIdentityProvider',
    summary: 'Add an identity provider',
    description: 'The settings are tried at the provider. Its secrets are never shown again.',
    body: providerRequest,
    secrets: secretSettings,
    status: 201,
    answer: providerAnswer,
    async handle(call) {
      const { identityProviders } = call.records;
      const subject = { id: derivedId(call.seed, 'identity-provider'), organizationId: call.who.organization.id };
      const others = (await identityProviders.list(subject.organizationId)).filter(({ id }) => id !== subject.id);
      if (others.length >= identityLimits.providers) {
        const message = `An organization has at most ${identityLimits.providers} identity providers. Delete one.`;
        throw new Refusal('too_many', message);
      }
      await identityProviders.create(subject, await tryOut(call, subject.id, call.body));
      return present(call, await providerOf(call, subject.id));
    },
  }),
  route({
    ...all,
    method: 'get',
    operationId: 'listIdentityProviders',
    summary: 'List identity providers',
    answer: z.object({ identityProviders: z.array(providerAnswer) }),
    async handle(call) {
      const providers = await call.records.identityProviders.listSettings(call.who.organization.id);
      return { identityProviders: providers.map((provider) => present(call, provider)) };
    },
  }),
  route({
    ...one,
    method: 'get',
    operationId: 'getIdentityProvider',
    summary: 'Read an identity provider',
    handle: async (call) => present(call, await providerOf(call)),
  }),
  route({
    ...one,
    method: 'put',
    operationId: 'replaceIdentityProvider',
    summary: "Replace an identity provider's settings",
    description: 'Send the secret again: a stored one is never taken to a new address. Our own addresses stay.',
    body: providerRequest,
    async handle(call) {
      const { id, kind } = await providerOf(call);
      if (call.body.kind !== kind) {
        throw invalid([{ path: 'kind', message: `Must stay "${kind}". Add another provider for another kind.` }]);
      }
      const terms = await tryOut(call, id, call.body);
      await call.records.identityProviders.replace({ id, organizationId: call.who.organization.id }, terms);
      return present(call, await providerOf(call));
    },
  }),
  route({
    ...one,
    method: 'delete',
    operationId: 'deleteIdentityProvider',
    summary: 'Delete an identity provider',
    description:
      'Past evidence stays. Nobody can then open a link that names it, so to move to another issuer replace its settings.',
    async handle(call) {
      const provider = await providerOf(call);
      await call.records.identityProviders.delete({ id: provider.id, organizationId: call.who.organization.id });
      return present(call, provider);
    },
  }),
];
