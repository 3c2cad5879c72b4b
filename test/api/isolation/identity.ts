// Identity providers, sign-ins and passes.
import { startSaml } from '../../identity/saml-provider.js';
import { bearer, call, codeIn, ok, person } from '../../support/client.js';
import { allowed, type Area, gives, post, tokenOf } from './scene.js';

export const identity: Area = async ({ victim, stranger, theirs }) => {
  const saml = await startSaml();
  const match = { claim: 'mail', equals: 'email' };
  const terms = { kind: 'saml', name: 'Mine', level: 3, metadata: saml.metadata(), match, enabled: false };
  const { id: providerId } = await post(victim, '/identity-providers', { ...terms, name: 'Victim eID', enabled: true });
  theirs.identityProviderId = providerId;

  // One person is invited by both, and has passed the victim's check.
  const demanding = { invitees: [person('Cy Both')], assuranceLevel: 1 };
  const [link] = (await victim.start(demanding)).links;
  const { ticket } = await ok(call('POST', `${link}/sign-ins`, { providerId })).finally(() => saml.close());
  await ok(call('POST', `${link}/otp`));
  const code = codeIn((await victim.mail(demanding.invitees[0].email))[0]);
  const { session } = await ok(call('POST', `${link}/otp/verify`, { code }));
  const { pass } = await ok(call('GET', `${link}/dossier`, undefined, bearer(session)));
  const token = tokenOf((await stranger.start(demanding)).links[0]);

  const attempts = {
    createIdentityProvider: allowed(201, terms),
    listIdentityProviders: gives({ identityProviders: [{ name: 'Mine' }] }),
    getIdentityProvider: [{ status: 404, providerId }],
    replaceIdentityProvider: [{ status: 404, body: terms, providerId }],
    deleteIdentityProvider: [{ status: 404, providerId }],
    beginSignIn: [{ status: 409, body: { providerId }, token }],
    finishSignIn: [{ status: 200, answer: { status: 'failed' }, body: { ticket }, token }],
    tryPasscode: [{ status: 409, body: { providerId, userName: 'cy', passcode: '1' }, token }],
    resumeSession: [{ status: 200, answer: { session: null }, body: { passes: [pass.token] }, token }],
  };
  return { reads: ['/identity-providers'], attempts };
};
