// Webhooks, the approval endpoint, keys, seals and branding.
import { form, ok, until } from '../../support/client.js';
import { testPkcs12 } from '../../support/pki.js';
import { allowed, type Area, type Attempt, keyIdOf, missing, post } from './scene.js';

const sealOf = async (name: string) => form((await testPkcs12({ password: 'x', name })).bytes, { password: 'x' });

export const settings: Area = async ({ stack, victim, stranger, theirs }) => {
  // Its own server answers 404, which leaves a delivery in the log.
  const url = `${stack.url}/nowhere`;
  const { id: webhookId } = await post(victim, '/webhooks', { url, events: ['consent.cancelled'] });
  const consent = await post(victim, '/consents', { name: 'Terms', payload: [1], signer: { name: 'Ada Quill' } });
  await ok(victim.request('DELETE', `/consents/${consent.id}`));
  const delivery = await until('a delivery', async () =>
    (await victim.get(`/webhooks/${webhookId}/deliveries`)).deliveries.find(({ attempts }: any) => attempts.length),
  );
  const { serialNumber } = await victim.get('/seal');
  await ok(victim.request('PUT', '/seal', await sealOf('Victim Ltd')));
  await ok(victim.request('PUT', '/branding', { colors: { primary: '#123456' } }));
  await ok(victim.request('PUT', '/approval-endpoint', { url: `${url}/Victim` }));
  const { id: serviceAccountId } = await post(victim, '/service-accounts', { name: 'Victim ERP' });
  Object.assign(theirs, { keyId: keyIdOf(victim), webhookId, deliveryId: delivery.id, serviceAccountId, serialNumber });

  const webhook = await post(stranger, '/webhooks', { url, events: ['dossier.expired'] });
  /** Also when it is named under a webhook of the stranger's own. */
  const missingUnderOwn = (): Attempt[] => [...missing(), { status: 404, webhookId: webhook.id }];

  const attempts: Record<string, Attempt[]> = {
    createWebhook: allowed(201, { url: webhook.url, events: webhook.events }),
    listWebhooks: allowed(),
    getWebhook: missing(),
    changeWebhook: missing({ enabled: false }),
    deleteWebhook: missing(),
    rotateWebhookSecret: missing(),
    listDeliveries: missing(),
    getDelivery: missingUnderOwn(),
    redeliver: missingUnderOwn(),
    redeliverMissing: missing(),

    setApprovalEndpoint: allowed(200, { url }),
    getApprovalEndpoint: allowed(),
    deleteApprovalEndpoint: allowed(),
    // Its own is gone by then, and the victim's is not.
    rotateApprovalSecret: missing(),

    createServiceAccount: allowed(201, { name: 'Mine' }),
    listServiceAccounts: allowed(),
    getServiceAccount: missing(),
    replaceServiceAccountKey: missing(),
    revokeServiceAccount: missing(),
    createToken: allowed(400),
    createKey: allowed(201, { organizationId: theirs.organizationId }),
    listKeys: allowed(),
    rotateKey: missing(),
    revokeKey: missing(),
    getSeal: allowed(),
    setSeal: allowed(200, await sealOf('Stranger Ltd')),
    resetSeal: allowed(),
    getBranding: allowed(),
    setBranding: allowed(200, { colors: { primary: '#654321' } }),
    resetBranding: allowed(),
    listTexts: allowed(),
  };
  for (const [name, plain] of Object.entries(attempts).filter(([key]) => /webhook|deliver|branding/i.test(key))) {
    attempts[`${name}ByKey`] = [
      ...missing(plain[0].body),
      ...plain.map((attempt) => ({ ...attempt, keyId: keyIdOf(stranger) })),
    ];
  }
  return {
    reads: ['/webhooks', '/approval-endpoint', '/clients', '/service-accounts', '/seal', '/branding'],
    attempts,
  };
};
