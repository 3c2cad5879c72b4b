// Signing in at oidc-provider and at samlify, in Chromium, and the routes behind it.
import { createHash } from 'node:crypto';
import { afterAll, afterEach, beforeAll, describe, expect, test } from '@jest/globals';
import type { Page } from 'playwright-core';
import { accessibilityFaults, buttonNamed, consentAndSubmit, drawnPage, sees, useBrowser } from '../support/browser.js';
import { bearer, call, newOrganization, ok, person, until } from '../support/client.js';
import { judgeWithPyhanko, pdfText, runTool } from '../support/judges.js';
import { withPostgres } from '../support/postgres.js';
import { testWith } from '../support/tools.js';
import { CLIENT, oidcSettings, startOidc } from './oidc-provider.js';
import { pemPair, samlSettings, startSaml } from './saml-provider.js';

const world = useBrowser();
const inBrowser = testWith('chromium', 'pdftotext', 'pdfsig', 'pyhanko');
const PATH = '/identity-providers';
const NATIONAL_ID = '19851210-1234';
const sites = {} as Record<'oidc' | 'saml', any>;
const providers = {} as Record<'oidc' | 'saml', any>;

beforeAll(async () => {
  [sites.oidc, sites.saml] = await Promise.all([startOidc(), startSaml()]);
  providers.oidc = await ok(world.api.request('POST', PATH, oidcSettings(sites.oidc.url)));
  providers.saml = await ok(world.api.request('POST', PATH, samlSettings({ metadata: sites.saml.metadata() })));
  await sites.oidc.register(providers.oidc.redirectUri);
  sites.saml.theirMetadata = String(await ok(call('GET', providers.saml.serviceProvider.metadataUrl)));
});
afterEach(() => Object.values(sites).forEach((site) => (site.isDown = false)));
afterAll(() => Object.values(sites).forEach((site) => site.close()));

async function invite(provider) {
  const invitee = person('Ada Quill', { reference: NATIONAL_ID, authenticationMethods: [`provider:${provider.id}`] });
  const { dossier, links } = await world.api.start({ signatureLevel: 'aes', invitees: [invitee] });
  const eventTypes = async () => (await world.api.events(dossier)).map(({ type }) => type);
  return { dossier, link: links[0] as string, email: invitee.email, eventTypes };
}

async function logIn(page: Page, login: string) {
  await page.getByRole('textbox', { name: 'Login' }).fill(login);
  await buttonNamed(page, 'Log in').click();
}

describe.each([
  { kind: 'oidc', name: 'Ada Augusta Quill', claim: '1985-12-10', right: (email) => email },
  { kind: 'saml', name: 'Björn Exempel', claim: NATIONAL_ID, right: () => NATIONAL_ID },
])('$kind', ({ kind, name, claim, right }) => {
  inBrowser(
    'keeps out a wrong person and a replay, outlasts an outage, and puts the identity in the evidence',
    async () => {
      const { api } = world;
      const [site, provider] = [sites[kind], providers[kind]];
      const { dossier, link, email, eventTypes } = await invite(provider);
      const page = await world.open(site.url);
      const leave = () => buttonNamed(page, `Continue with ${provider.name}`).click();
      await page.goto(link);

      site.isDown = true;
      await leave();
      await page.getByText('The sign-in service cannot be reached').waitFor();
      site.isDown = false;
      expect((await api.get(`${PATH}/${provider.id}`)).lastFailure.detail).toContain(site.url);

      await leave();
      await logIn(page, kind === 'oidc' ? 'eve@example.com' : '19900101-9999');
      await sees(page, 'That is not the invited person');
      expect(await accessibilityFaults(page)).toEqual([]);
      await page.getByRole('link', { name: 'Try again' }).click();

      // The provider now knows this browser, and must ask all the same.
      await leave();
      const returning = page.waitForRequest((request) => request.url().includes('/callback'));
      await logIn(page, right(email));
      await drawnPage(page).waitFor();
      expect(page.url()).toBe(link);

      // The same answer again, as whoever copied it would bring it.
      const answer = await returning;
      const other = await page.context().newPage();
      await (kind === 'oidc' ? other.goto(answer.url()) : other.setContent(site.lastForm));
      await other.getByText('This sign-in has been used already').waitFor();
      expect(await other.content()).not.toContain(new URL(link).pathname);
      await other.close();

      await consentAndSubmit(page);
      await api.reaches(dossier, 'completed');
      const types = await eventTypes();
      expect(types.filter((type) => /authenticated|Mismatch/.test(type))).toEqual([
        'invitee.identityMismatch',
        'invitee.authenticated',
      ]);
      const signed = await api.download(dossier);
      const rootPem = String(await ok(call('GET', `${world.stack.url}/pki/root.pem`)));
      expect(await judgeWithPyhanko(signed, { rootPem })).toMatchObject([
        { intact: true, trusted: true, certificateName: name },
      ]);
      const subject = /Distinguished Name: (.*)/.exec(
        String((await runTool('pdfsig', ['-nocert', signed], [0, 1, 2])).stdout),
      );
      // A subject that does not fit the attribute goes in as its hash.
      const hash = createHash('sha256').update(email).digest('base64');
      const serial = kind === 'saml' ? `person-${NATIONAL_ID}` : `"SHA256:${hash}"`;
      expect(subject[1]).toBe(`CN=${name},serialNumber=${serial}`);
      const sealed = await until('the report', async () => {
        expect((await api.get(`/dossiers/${dossier.id}`)).problems).toEqual([]);
        const { status, bytes } = await api.request('GET', `/dossiers/${dossier.id}/download?type=auditReport`);
        return status === 200 ? bytes : null;
      });
      const report = (await pdfText(sealed)).replaceAll(/\s+/g, ' ');
      for (const text of [provider.name, name, claim]) expect(report).toContain(text);
      expect(report).not.toMatch(/Not for the evidence|eve@example|19900101/);
      expect(site.seen.join()).not.toContain(link.split('/').at(-1));
    },
  );
});

inBrowser('a page in a frame signs in through a window', async () => {
  const { url } = sites.oidc;
  await ok(world.api.request('PUT', '/branding', { embedOrigins: [url] }));
  const { link, email } = await invite(providers.oidc);
  const page = await world.open(`${url}/?frame=${link}`);
  const frame = page.frames()[1];
  const leave = async () =>
    (await Promise.all([page.waitForEvent('popup'), buttonNamed(frame, 'Continue with Example ID').click()]))[0];
  await buttonNamed(await leave(), 'Cancel').click();
  await frame.getByText('The sign-in was cancelled or refused').waitFor();
  await logIn(await leave(), email);
  await drawnPage(frame).waitFor();
});

inBrowser('another site cannot have that window begin a sign-in of its choosing', async () => {
  const page = await world.open(sites.oidc.url);
  const [opened] = await Promise.all([
    page.waitForEvent('popup'),
    page.evaluate(`void (window.opened = open('${world.stack.url}/identity/window'))`),
  ]);
  await opened.waitForLoadState();
  // The page's own listener comes first.
  await opened.evaluate(`void (window.heard = new Promise((resolve) => addEventListener('message', resolve)))`);
  await page.evaluate(`opened.postMessage({ state: 'theirs', ticket: 'theirs', url: location.href }, '*')`);
  expect(await opened.evaluate('heard.then(() => localStorage.length)')).toBe(0);
});

describe('a sign-in', () => {
  const providerId = () => providers.saml.id;
  const begin = (link: string) => ok(call('POST', `${link}/sign-ins`, { providerId: providerId() }));
  const answerTo = async ({ url }) => ({
    providerId: providerId(),
    parameters: String((await sites.saml.respond(url, NATIONAL_ID)).fields),
  });
  const finish = (link: string, { ticket }, answer?) => ok(call('POST', `${link}/sign-ins/finish`, { ticket, answer }));
  const INVALID = { status: 'failed', fault: 'invalid' };

  test('is judged once, with its own ticket, link and provider, and not after its time', async () => {
    const [{ link, eventTypes }, other] = await Promise.all([invite(providers.saml), invite(providers.saml)]);
    const [mine, theirs, mixed, late] = await Promise.all([link, link, link, other.link].map(begin));
    const answer = await answerTo(mine);
    expect(await finish(link, mine)).toEqual({ status: 'pending' });
    expect(await finish(other.link, mine, answer)).toEqual(INVALID);
    expect(await finish(link, theirs, answer)).toEqual(INVALID);
    // Its one try is spent.
    expect(await finish(link, theirs, await answerTo(theirs))).toEqual(INVALID);
    expect(await finish(link, mixed, { ...(await answerTo(mixed)), providerId: providers.oidc.id })).toEqual(INVALID);

    await Promise.all([1, 2, 3, 4].map(() => finish(link, mine, answer)));
    expect((await eventTypes()).filter((type) => type === 'invitee.authenticated')).toHaveLength(1);
    const { session } = await finish(link, mine);
    expect((await ok(call('GET', `${link}/dossier`, undefined, bearer(session)))).authentication).toBeNull();
    expect((await ok(call('GET', `${link}/dossier`))).authentication).not.toBeNull();

    const lapse = `UPDATE "SignIn" SET "expiresAt" = "expiresAt" - interval '10 minutes' WHERE "providerId" = $1`;
    await withPostgres(world.stack, (client) => client.query(lapse, [providerId()]));
    expect(await finish(other.link, late, await answerTo(late))).toEqual(INVALID);
  });

  test('is refused at a provider that is not asked for, and for an address that is not verified', async () => {
    const { link, email } = await invite(providers.oidc);
    expect((await call('POST', `${link}/sign-ins`, { providerId: providerId() })).body.code).toBe('wrong_state');
    const begun = await ok(call('POST', `${link}/sign-ins`, { providerId: providers.oidc.id }));
    const { searchParams } = await sites.oidc.logIn(begun.url, { login: email.replace('@', '+unverified@') });
    const answer = { providerId: providers.oidc.id, parameters: String(searchParams) };
    expect(await finish(link, begun, answer)).toEqual({ status: 'failed', fault: 'mismatch' });
  });
});

test("settings are tried, their secrets are never shown, and they are one organization's", async () => {
  const api = await newOrganization(world.stack);
  const add = (body) => api.request('POST', PATH, body);
  const pair = await pemPair();
  const oidc = oidcSettings(`${sites.oidc.url}/.well-known/openid-configuration`);
  const saml = samlSettings({ metadataUrl: `${sites.saml.url}/metadata`, ...pair });
  const radius = {
    kind: 'radius',
    name: 'Tokens',
    level: 2,
    match: { claim: 'User-Name', equals: 'reference' },
    servers: [{ host: '127.0.0.1' }],
    secret: 'a secret of the token server',
  };
  const made = await Promise.all([oidc, saml, radius].map((body) => ok(add(body))));
  const own = `${world.stack.url}/identity`;
  expect(made).toMatchObject([
    { issuer: sites.oidc.url, redirectUri: `${own}/${made[0].id}/callback`, lastFailure: null },
    { serviceProvider: { entityId: `${own}/${made[1].id}/metadata`, acsUrl: `${own}/${made[1].id}/callback` } },
    { servers: [{ port: 1812 }], enabled: true },
  ]);
  const { identityProviders } = await api.get(PATH);
  expect(identityProviders).toHaveLength(3);
  const { rows } = await withPostgres(world.stack, (client) => client.query('SELECT settings FROM "IdentityProvider"'));
  const published = String(await ok(call('GET', made[1].serviceProvider.metadataUrl)));
  const told = [
    JSON.stringify([made, identityProviders]),
    published,
    ...rows.map((row) => String(row.settings)),
  ].join();
  for (const secret of [CLIENT.clientSecret, radius.secret, 'PRIVATE KEY']) expect(told).not.toContain(secret);

  for (const [body, code, detail] of [
    [oidc, 'name_taken', /Example ID/],
    [{ ...oidc, clientSecret: 'wrong' }, 'provider_refused', /clientSecret/],
    [{ ...oidc, issuer: 'http://idp.example.test' }, 'invalid_request', /https/],
    [{ ...oidc, acrValue: ['high'] }, 'invalid_request', /did you mean "acrValues"/],
    [{ ...oidc, kind: 'ldap' }, 'invalid_request', /oidc, saml, radius/],
    [{ ...saml, metadata: '<a/>' }, 'invalid_request', /either/],
    [samlSettings({ metadata: '<html>' }), 'provider_refused', /not well-formed/],
    [{ ...radius, secret: 'short' }, 'invalid_request', /secret/],
  ]) {
    expect((await add(body)).body).toMatchObject({ code, detail: expect.stringMatching(detail) });
  }

  const one = `${PATH}/${made[0].id}`;
  for (const [method, body] of [['GET'], ['PUT', oidc], ['DELETE']]) {
    expect((await world.api.request(method, one, body)).status).toBe(404);
  }
  expect((await api.request('PUT', one, radius)).body.detail).toMatch(/Must stay "oidc"/);
  sites.oidc.isDown = true;
  expect((await api.request('PUT', one, oidc)).body.code).toBe('provider_refused');
  expect(await ok(api.request('PUT', one, { ...oidc, enabled: false }))).toMatchObject({ enabled: false });
  await ok(api.request('DELETE', one));
  expect((await api.request('GET', one)).status).toBe(404);
});
