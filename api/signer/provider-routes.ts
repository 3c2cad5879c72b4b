/** An organization's settings, and what its outside provider calls. */
import { z } from 'zod';
import { giveVerdict } from '../../commands/signer/identify.js';
import { derivedId } from '../../domain/derived-id.js';
import { invalid, notFound, Refusal } from '../../domain/errors.js';
import type { Caller } from '../../domain/organization/caller.js';
import { seconds } from '../../domain/schemas.js';
import { sha256 } from '../../domain/sha256.js';
import { assertSigned, callbackPathOf } from '../../domain/signer/callback.js';
import { callbackRequest, providerRequest, settingsAnswer } from '../../domain/signer/requests.js';
import { isUnderReview, states } from '../../domain/signer/state.js';
import { showSecret } from '../../domain/webhook/signature.js';
import { anyone, type Call, type Route, route } from '../http/route.js';
import { access, IMAGE_TYPES, imageOf } from './reading.js';

async function settingsOf({ records, who, publicUrl }: Call<Caller>): Promise<z.infer<typeof settingsAnswer>> {
  const { keepImagesFor, provider } = await records.identificationSettings.of(who.organization.id);
  const callbackUrl = publicUrl + callbackPathOf(who.organization.id);
  return { keepImagesFor, provider: provider && { name: provider.name, url: provider.url, callbackUrl } };
}

const settings = { path: '/sign/v1/identification-settings', access, answer: settingsAnswer };
const PROVIDER = `${settings.path}/provider`;

export const providerRoutes: Route[] = [
  route({
    ...settings,
    method: 'get',
    operationId: 'getIdentificationSettings',
    summary: 'Read how long images are kept, and who the provider is',
    handle: settingsOf,
  }),
  route({
    ...settings,
    method: 'put',
    operationId: 'setIdentificationSettings',
    summary: 'Set how long images are kept after an identification has ended',
    description: 'It holds for identifications that start from now on.',
    body: z.object({ keepImagesFor: seconds }),
    async handle(call) {
      await call.records.identificationSettings.set(call.who.organization.id, call.body);
      return settingsOf(call);
    },
  }),
  route({
    method: 'post',
    path: PROVIDER,
    operationId: 'setIdentificationProvider',
    summary: 'Set the outside provider that reviews submissions',
    description: 'Each call makes a new secret, which is shown only here and ends the one before.',
    access,
    body: providerRequest,
    status: 201,
    answer: providerRequest.extend({ callbackUrl: z.string(), secret: z.string() }),
    async handle({ records: { identificationSettings }, http, who: { organization }, body, seed, publicUrl }) {
      if (await http.refuses(body.url)) {
        const message = 'Is in a private network. Give a public one, or have it listed in COUNTERSIGN_OUTBOUND_ALLOW.';
        throw invalid([{ path: 'url', message }], 'address_not_allowed');
      }
      const providerSeed = derivedId(seed, 'provider');
      await identificationSettings.set(organization.id, {
        providerName: body.name,
        providerUrl: body.url,
        providerSeed,
      });
      const secret = showSecret(identificationSettings.keyOf(providerSeed));
      return { ...body, callbackUrl: publicUrl + callbackPathOf(organization.id), secret };
    },
  }),
  route({
    ...settings,
    method: 'delete',
    path: PROVIDER,
    operationId: 'removeIdentificationProvider',
    summary: 'Remove the provider',
    async handle(call) {
      const none = { providerName: null, providerUrl: null, providerSeed: null };
      await call.records.identificationSettings.set(call.who.organization.id, none);
      return settingsOf(call);
    },
  }),
  route({
    method: 'get',
    path: '/identification-images/{ticket}',
    operationId: 'getImageForProvider',
    summary: 'The provider fetches an image',
    access: anyone,
    answer: IMAGE_TYPES,
    async handle(call) {
      const ticket = call.records.identificationParts.readTicket(String(call.request.params.ticket));
      const identification = ticket && (await call.records.identifications.find(ticket));
      if (!ticket || !identification) throw notFound('image');
      const now = new Date().toISOString();
      if (ticket.expiresAt <= now || !isUnderReview(identification, ticket.submission, now))
        throw new Refusal('link_expired', 'This address has expired. It lasts an hour, or until the verdict.');
      const { provider } = await call.records.identificationSettings.of(ticket.organizationId);
      if (!provider || sha256(provider.url) !== ticket.provider)
        throw new Refusal('link_expired', 'This address was for a provider that the organization no longer uses.');
      return imageOf(call, identification, ticket.submission, ticket.image);
    },
  }),
  route({
    method: 'post',
    path: callbackPathOf('{organizationId}'),
    operationId: 'giveProviderVerdict',
    summary: 'The provider approves, returns or rejects',
    description: "Signed as Standard Webhooks, with the provider's secret. A repeat changes nothing.",
    access: anyone,
    body: callbackRequest,
    bodyBytes: 1024 * 1024,
    answer: z.object({ state: z.enum(states) }),
    async handle(call) {
      const { records, request, body } = call;
      const organizationId = call.idOf('organizationId');
      const { provider } = await records.identificationSettings.of(organizationId);
      const header = (name: string): string => request.get(`webhook-${name}`) ?? '';
      const signed = { id: header('id'), timestamp: header('timestamp'), signature: header('signature') };
      const text = String(request.body);
      assertSigned(provider?.key, signed, text, new Date());
      const identification = await records.identifications.find({ id: body.identificationId, organizationId });
      if (!provider || !identification) throw notFound('identification');
      // The same message is the same command, which takes effect once.
      const attempt = { ...call, seed: derivedId(provider.key.toString('hex'), `${signed.id}\n${text}`) };
      const { state } = await giveVerdict(
        attempt,
        identification,
        { via: 'provider', name: provider.name, keyId: null },
        body,
      );
      return { state };
    },
  }),
];
