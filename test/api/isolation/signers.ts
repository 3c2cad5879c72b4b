// The directory of signers, and their identifications.
import { randomUUID } from 'node:crypto';
import { Webhook } from 'standardwebhooks';
import { PASSPORT, withPhotos } from '../../signer/support.js';
import { newOrganization, ok, person } from '../../support/client.js';
import { allowed, type Area, type Attempt, gives, missing, post, tokenOf } from './scene.js';

export const signers: Area = async ({ stack, victim, stranger, theirs }) => {
  const submitted = () => withPhotos({ method: 'api', ...PASSPORT });
  const identify = async (client, about, body) => {
    const { id: signerId } = await post(client, '/signers', about);
    const { id: identificationId, url } = await post(client, `/signers/${signerId}/identifications`, body);
    return { signerId, identificationId, url, path: `/signers/${signerId}/identifications/${identificationId}` };
  };
  const [ada, url] = [person('Ada Quill'), `${stack.url}/nowhere`];
  const { signerId, identificationId, path } = await identify(victim, ada, submitted());
  await post(victim, '/identification-settings/provider', { name: 'Victim Checks', url });
  await ok(victim.request('PUT', '/identification-settings', { keepImagesFor: 123_456 }));
  Object.assign(theirs, { signerId, identificationId, number: 1, image: 'document' });

  const own = await identify(stranger, person('Eve Other'), { method: 'hosted' });
  const reviewed = await identify(stranger, person('Eve Other'), submitted());
  const review = tokenOf((await post(stranger, `${reviewed.path}/review-links`, { reviewer: 'Eve' })).url);
  /** Also when it is named under a signer of the stranger's own. */
  const missingUnderOwn = (body?: unknown): Attempt[] => [
    ...missing(body),
    { status: 404, body, signerId: own.signerId },
  ];

  // The stranger's own provider is replaced and removed below, so this one is a third organization's.
  const { secret, callbackUrl } = await post(await newOrganization(stack), '/identification-settings/provider', {
    name: 'Mine',
    url,
  });
  const verdict = { identificationId, submission: 1, decision: 'approve' };
  const [id, at, body] = [randomUUID(), new Date(), JSON.stringify(verdict)];
  const headers = {
    'webhook-id': id,
    'webhook-timestamp': String(Math.floor(at.getTime() / 1000)),
    'webhook-signature': new Webhook(secret).sign(id, at, body),
  };

  const attempts = {
    // That the victim has this address is not given away.
    createSigner: allowed(201, { name: 'Mine', email: ada.email }),
    listSigners: [...allowed(), ...gives({ signers: [] }, '?search=Quill')],
    getSigner: missing(),
    changeSigner: missing({ name: 'Mine' }),
    replaceSigner: missing(person('Eve Other')),
    deleteSigner: missing(),
    startIdentification: missing({ method: 'hosted' }),
    listSignerIdentifications: missing(),
    listIdentifications: allowed(),
    getIdentification: missingUnderOwn(),
    cancelIdentification: missingUnderOwn(),
    correctIdentification: missingUnderOwn(withPhotos(PASSPORT)),
    getIdentificationImage: missingUnderOwn(),
    reviewIdentification: missingUnderOwn({ ...verdict, reviewer: 'Eve' }),
    createReviewLink: missingUnderOwn({ reviewer: 'Eve' }),
    listIdentificationEvents: missingUnderOwn(),
    submitOwnIdentification: [
      { status: 200, body: withPhotos({ ...PASSPORT, consent: true, identificationId }), token: tokenOf(own.url) },
    ],
    getImageToReview: [
      { status: 404, token: tokenOf(own.url) },
      { status: 200, token: review },
    ],
    giveVerdict: [
      { status: 404, body: verdict, token: tokenOf(own.url) },
      { status: 200, body: verdict, token: review },
    ],
    getIdentificationSettings: gives({ provider: null }),
    setIdentificationSettings: allowed(200, { keepImagesFor: 60 }),
    setIdentificationProvider: allowed(201, { name: 'Mine', url }),
    removeIdentificationProvider: allowed(),
    getImageForProvider: [{ status: 404, ticket: identificationId }],
    giveProviderVerdict: [
      { status: 401, body, headers },
      { status: 404, body, headers, organizationId: tokenOf(callbackUrl) },
    ],
  };
  return { reads: ['/signers', path, `${path}/events`, '/identification-settings'], attempts };
};
