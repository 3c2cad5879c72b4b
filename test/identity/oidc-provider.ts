// A real OpenID provider. Anyone may log in by a mail address; `+unverified` in it says that it was never confirmed.
import { generateKeyPairSync } from 'node:crypto';
import Provider from 'oidc-provider';
import MemoryAdapter from 'oidc-provider/lib/adapters/memory_adapter.js';
import { formOf, html, listen, LOGIN_FORM } from './server.js';

export const HIGH = 'urn:example:loa:high';
export const CLIENT = { clientId: 'countersign', clientSecret: 'a secret of the client, with + and %' };

export async function startOidc() {
  const { privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const site = await listen((request, response) =>
    request.url!.startsWith('/interaction/') ? void interact(request, response) : void serve(request, response),
  );
  const provider = new Provider(site.url, {
    // Under a name of our own, its store in memory gives no warning.
    adapter: class extends MemoryAdapter {},
    clients: [
      {
        client_id: CLIENT.clientId,
        client_secret: CLIENT.clientSecret,
        redirect_uris: ['https://example.com/none'],
        id_token_signed_response_alg: 'ES256',
      },
    ],
    jwks: { keys: [{ ...privateKey.export({ format: 'jwk' }), kid: 'one' }] },
    cookies: { keys: ['for tests'] },
    acrValues: [HIGH],
    pkce: { required: () => true },
    claims: { openid: ['sub'], email: ['email', 'email_verified'], profile: ['name', 'birthdate', 'nickname'] },
    features: { devInteractions: { enabled: false } },
    ttl: { AccessToken: 600, Grant: 600, IdToken: 600, Interaction: 600, Session: 600 },
    renderError: (context, { error }) => void (context.body = error),
    findAccount: (_context, login) => ({
      accountId: login,
      claims: () => ({
        sub: login,
        email: login.replace('+unverified', ''),
        email_verified: !login.includes('+unverified'),
        name: 'Ada Augusta Quill',
        birthdate: '1985-12-10',
        nickname: 'Not for the evidence',
      }),
    }),
  });
  const serve = provider.callback();

  async function interact(request, response) {
    if (request.method === 'GET') return html(response, LOGIN_FORM);
    const form = await formOf(request);
    if (form.has('cancel')) return provider.interactionFinished(request, response, { error: 'access_denied' });
    const accountId = form.get('login');
    const grant = new provider.Grant({ accountId, clientId: CLIENT.clientId });
    grant.addOIDCScope('openid email profile');
    const result = { login: { accountId, acr: HIGH, amr: ['hwk', 'pin'] }, consent: { grantId: await grant.save() } };
    return provider.interactionFinished(request, response, result);
  }

  return Object.assign(site, {
    privateKey,
    register: async (uri: string) => void (await provider.Client.find(CLIENT.clientId)).redirectUris.push(uri),
    /** Does what a browser would, and gives the address that it is sent back to. */
    async logIn(start: string, form: Record<string, string>) {
      const cookies = new Map<string, string>();
      let url = new URL(start);
      while (url.origin === site.url) {
        const post = url.pathname.startsWith('/interaction/') && { method: 'POST', body: new URLSearchParams(form) };
        const headers = { cookie: [...cookies.values()].join('; ') };
        const answer = await fetch(url, { ...post, headers, redirect: 'manual' });
        for (const cookie of answer.headers.getSetCookie()) cookies.set(cookie.split('=')[0], cookie.split(';')[0]);
        const body = await answer.text();
        if (!answer.headers.has('location')) throw new Error(`The provider answered ${answer.status}: ${body}`);
        url = new URL(answer.headers.get('location')!, url);
      }
      return url;
    },
  });
}

export const oidcSettings = (issuer: string, rest: object = {}) => ({
  kind: 'oidc',
  name: 'Example ID',
  level: 3,
  issuer,
  ...CLIENT,
  acrValues: [HIGH],
  match: { claim: 'email', equals: 'email' },
  keepClaims: ['birthdate'],
  ...rest,
});
