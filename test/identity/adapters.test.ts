// Both protocols against real providers, with no service and no browser.
import { generateKeyPairSync, randomBytes, X509Certificate } from 'node:crypto';
import { afterAll, afterEach, beforeAll, describe, expect, test } from '@jest/globals';
import { decodeJwt, SignJWT } from 'jose';
import { addressGuard, LOOPBACK_RANGES } from '../../backends/http/addresses.js';
import { createHttpClient } from '../../backends/http/client.js';
import { openOidc } from '../../backends/identity/oidc.js';
import { readMetadata } from '../../backends/identity/saml-metadata.js';
import { openSaml, ourMetadata, reachesSaml } from '../../backends/identity/saml.js';
import { addressesOf } from '../../domain/identity/addresses.js';
import { providerRequest } from '../../domain/identity/schemas.js';
import { HIGH, oidcSettings, startOidc } from './oidc-provider.js';
import { inMinutes, type Options, pemPair, samlSettings, SMARTCARD, startSaml } from './saml-provider.js';

const http = createHttpClient(addressGuard(LOOPBACK_RANGES));
const addresses = addressesOf('https://sign.example.test', 'one');
const random = () => randomBytes(32).toString('base64url');
const newChallenge = () => ({ state: random(), nonce: random(), verifier: random(), startedAt: inMinutes(0) });
const failure = (message: RegExp, fault = 'invalid') => ({ fault, message: expect.stringMatching(message) });
afterAll(() => http.close());

describe('OpenID Connect', () => {
  let provider;
  beforeAll(async () => {
    provider = await startOidc();
    await provider.register(addresses.callback);
  });
  afterEach(() => void (provider.isDown = false));
  afterAll(() => provider.close());

  const party = (rest = {}, client = http) =>
    openOidc(client, providerRequest.parse(oidcSettings(provider.url, rest)), addresses);

  /** A client that changes the JSON which comes from one of the provider's paths. */
  const changing = (path: string, change) => ({
    ...http,
    async send(request) {
      const answer = await http.send(request);
      if (!request.url.endsWith(path)) return answer;
      return { ...answer, body: Buffer.from(JSON.stringify(await change(JSON.parse(answer.body)))) };
    },
  });
  const withToken = (make) => changing('/token', async (body) => ({ ...body, id_token: await make(body.id_token) }));
  const resigned = (claims: object, key = provider.privateKey) =>
    withToken((token) =>
      new SignJWT({ ...decodeJwt(token), ...claims }).setProtectedHeader({ alg: 'ES256', kid: 'one' }).sign(key),
    );

  async function logIn(form: object = { login: 'ada@example.com' }) {
    const challenge = newChallenge();
    const { searchParams } = await provider.logIn(await party().begin(challenge), form);
    return [challenge, searchParams] as const;
  }

  test('asks for a fresh sign-in at the level, and reads the token and the user info', async () => {
    await party().check();
    const asked = Object.fromEntries(new URL(await party().begin(newChallenge())).searchParams);
    expect(asked).toMatchObject({ max_age: '0', acr_values: HIGH, code_challenge_method: 'S256' });
    // Signed anew but unchanged, so that the refusals below are for what they change.
    expect(await party({}, resigned({})).finish(...(await logIn()))).toMatchObject({
      subject: 'ada@example.com',
      claims: { iss: provider.url, acr: HIGH, email: 'ada@example.com', email_verified: true, birthdate: '1985-12-10' },
    });
  });

  const seconds = (minutes: number) => Math.floor(Date.now() / 1000) + minutes * 60;
  const encoded = (json: object) => Buffer.from(JSON.stringify(json)).toString('base64url');
  test.each([
    [
      'a changed token',
      /signature/,
      () => withToken((t) => t.replace(/\..*\./, `.${encoded({ ...decodeJwt(t), sub: 'eve' })}.`)),
    ],
    ['an unsigned token', /alg/, () => withToken((t) => `${encoded({ alg: 'none' })}.${t.split('.')[1]}.`)],
    ['another key', /signature/, () => resigned({}, generateKeyPairSync('ec', { namedCurve: 'P-256' }).privateKey)],
    ['no token', /id_token/, () => withToken(() => undefined)],
    ['an expired token', /"exp"/, () => resigned({ exp: seconds(-2) })],
    ["another client's token", /"aud"/, () => resigned({ aud: 'another' })],
    ["another issuer's token", /"iss"/, () => resigned({ iss: 'https://other.example.test' })],
    ['another nonce', /"nonce"/, () => resigned({ nonce: random() })],
    ['an old sign-in', /auth_time/, () => resigned({ auth_time: seconds(-5) })],
    ['a sign-in of no time', /auth_time/, () => resigned({ auth_time: undefined })],
    ['a lower level', /acr is "low"/, () => resigned({ acr: 'low' })],
    ["another person's user info", /"sub"/, () => changing('/me', (info) => ({ ...info, sub: 'eve' }))],
  ])('refuses %s', async (_, message, client) => {
    await expect(party({}, client()).finish(...(await logIn()))).rejects.toMatchObject(failure(message));
  });

  test("refuses a code for another sign-in, from another issuer, or twice; and tells a person's no", async () => {
    const [challenge, answer] = await logIn();
    const changed = (name, value) => new URLSearchParams({ ...Object.fromEntries(answer), [name]: value });
    const other = newChallenge();
    const refuses = (pending, ...how: [RegExp, string?]) => expect(pending).rejects.toMatchObject(failure(...how));
    await refuses(party().finish(other, answer), /"state"/);
    await refuses(party().finish(challenge, changed('iss', 'https://other.example.test')), /"iss"/);
    await refuses(party().finish(other, changed('state', other.state)), /invalid_grant/);
    await party().finish(challenge, answer);
    await refuses(party().finish(challenge, answer), /invalid_grant/);
    await refuses(party().finish(...(await logIn({ cancel: '' }))), /access_denied/, 'refused');
  });

  test('finds mistakes in the settings, and a provider that is down or not allowed', async () => {
    const describing = (fields) => changing('/openid-configuration', (server) => ({ ...server, ...fields }));
    const refuses = (party, ...how: [RegExp, string?]) => expect(party.check()).rejects.toMatchObject(failure(...how));
    await refuses(party({ clientSecret: 'wrong' }), /clientSecret/);
    await refuses(party({ clientId: 'wrong', clientAuthentication: 'client_secret_post' }), /clientSecret/);
    await refuses(party({ acrValues: ['gold'] }), /none of the acrValues/);
    await refuses(party({ issuer: `${provider.url}/tenant` }), /404/);
    await refuses(party({}, describing({ issuer: 'https://other.example.test' })), /issuer does not match/);
    await refuses(party({}, describing({ authorization_endpoint: 'javascript:void 0' })), /no https address/);
    await refuses(party({}, describing({ code_challenge_methods_supported: ['plain'] })), /S256/);
    const strict = createHttpClient(addressGuard([]));
    await refuses(party({}, strict), /private network/, 'unavailable');
    await strict.close();
    const begun = await logIn();
    provider.isDown = true;
    await expect(party().begin(newChallenge())).rejects.toMatchObject({ fault: 'unavailable' });
    await expect(party().finish(...begun)).rejects.toMatchObject({ fault: 'unavailable' });
  });
});

describe('SAML', () => {
  let provider;
  const terms = (rest: object = {}) => providerRequest.parse(samlSettings({ metadata: provider.metadata(), ...rest }));
  const party = (rest = {}) => openSaml(http, terms(rest), addresses);
  beforeAll(async () => {
    provider = await startSaml();
  });
  afterEach(() => void (provider.isDown = false));
  afterAll(() => provider.close());

  /** `tamper` changes the response after it was signed. */
  async function signIn({ tamper = (xml) => xml, settings = {}, ...options }: Options & Record<string, any> = {}) {
    const challenge = newChallenge();
    provider.theirMetadata = (options.register ?? String)(ourMetadata(terms(settings), addresses));
    const { fields, request } = await provider.respond(
      await party(settings).begin(challenge),
      '19851210-1234',
      options,
    );
    const xml = tamper(Buffer.from(fields.get('SAMLResponse'), 'base64').toString());
    fields.set('SAMLResponse', Buffer.from(xml).toString('base64'));
    return { request, ...(await party(settings).finish(options.challenge?.(challenge) ?? challenge, fields)) };
  }

  const assertionIn = (xml: string) => /<saml:Assertion[^]*<\/saml:Assertion>/.exec(xml)![0];
  const signatureIn = (xml: string) => /<ds:Signature[^]*<\/ds:Signature>/.exec(xml)![0];
  const forged = (xml: string) => xml.replaceAll('19851210-1234', '19900101-9999');
  const unsigned = (xml: string) => xml.replace(signatureIn(xml), '');
  const wrapped = (wrap) => ({ tamper: (xml) => xml.replace(assertionIn(xml), wrap(assertionIn(xml))) });
  const ELSEWHERE = 'https://other.example.test/';

  test('asks for a fresh sign-in at the level, and reads the signed assertion', async () => {
    const { request, ...asserted } = await signIn();
    expect(request).toMatch(/ForceAuthn="true"/);
    expect(request).toContain(SMARTCARD);
    expect(asserted).toMatchObject({
      subject: 'person-19851210-1234',
      claims: { nationalId: ['19851210-1234'], givenName: ['Björn'], AuthnContextClassRef: SMARTCARD },
    });
    // With the response signed too. And a comment, which no signature covers, cuts no value short.
    const tamper = (xml) => xml.replaceAll('19851210-1234', '19851210<!---->-1234');
    expect((await signIn({ sp: { wantMessageSigned: true }, tamper })).claims.nationalId).toEqual(['19851210-1234']);
  });

  test.each([
    ['a changed assertion', /Invalid signature/, { tamper: forged }],
    ['an unsigned assertion', /not signed/, { tamper: unsigned }],
    ['a signed response alone', /not signed/, { register: (xml) => xml.replace('WantAssertionsSigned="true"', '') }],
    ['a forged assertion beside it', /exactly one/, wrapped((real) => unsigned(forged(real)) + real)],
    [
      'a forged one around it',
      /exactly one/,
      wrapped((real) =>
        forged(real).replace('</ds:Signature>', `<ds:Object>${unsigned(real)}</ds:Object></ds:Signature>`),
      ),
    ],
    ['one moved into an extension', /not signed/, wrapped((real) => `<samlp:Extensions>${real}</samlp:Extensions>`)],
    ['a DOCTYPE', /DOCTYPE/, { tamper: (xml) => `<!DOCTYPE r [<!ENTITY e "x">]>${xml}` }],
    ['SHA-1', /weak hash/, { idp: { requestSignatureAlgorithm: 'http://www.w3.org/2000/09/xmldsig#rsa-sha1' } }],
    ['an expired assertion', /expired/, { tags: { ConditionsNotOnOrAfter: inMinutes(-2) } }],
    ['one that is not yet valid', /not yet valid/, { tags: { ConditionsNotBefore: inMinutes(60) } }],
    ['an expired confirmation', /confirmation/, { tags: { SubjectConfirmationDataNotOnOrAfter: inMinutes(-2) } }],
    [
      'an endless confirmation',
      /confirmation|NotOnOrAfter/,
      { edit: (xml) => xml.replace(/(?<=Data) NotOnOrAfter="[^"]*"/, '') },
    ],
    ['an old sign-in', /AuthnInstant/, { tags: { AuthnInstant: inMinutes(-5) } }],
    ['another audience', /audience mismatch/, { tags: { Audience: ELSEWHERE } }],
    ['another recipient', /Recipient/, { tags: { SubjectRecipient: ELSEWHERE } }],
    ['another destination', /Destination/, { tags: { Destination: ELSEWHERE } }],
    ['another issuer', /Issuer/, { tags: { Issuer: ELSEWHERE } }],
    ['a holder-of-key assertion', /bearer/, { edit: (xml) => xml.replace('cm:bearer', 'cm:holder-of-key') }],
    ['an unknown condition', /condition/, { edit: (xml) => xml.replace('</saml:Conditions>', '<saml:Condition/>$&') }],
    ['a lower level', /AuthnContextClassRef/, { edit: (xml) => xml.replace('SmartcardPKI', 'Password') }],
    ['an unsolicited response', /InResponseTo/, { edit: (xml) => xml.replaceAll(/ InResponseTo="[^"]*"/g, '') }],
    ["another sign-in's response", /RelayState/, { challenge: newChallenge }],
    [
      "another sign-in's assertion",
      /confirmation with our request/,
      { edit: (xml) => xml.replace(/(Recipient="[^"]*" InResponseTo=")/, '$1x') },
    ],
  ])('refuses %s', async (_, message, options) => {
    await expect(signIn(options)).rejects.toMatchObject(failure(message));
  });

  test("tells the provider's no from a fault", async () => {
    const tags = { StatusCode: 'urn:oasis:names:tc:SAML:2.0:status:Responder' };
    await expect(signIn({ tags })).rejects.toMatchObject(failure(/Responder/, 'refused'));
  });

  test("takes any of the metadata's signing keys, and none that the response brings along", async () => {
    // The same certificate around another key. Nothing checks a certificate's own signature.
    const { raw, publicKey } = new X509Certificate((await pemPair()).certificate);
    const der = (key) => key.export({ format: 'der', type: 'spki' });
    const changed = Buffer.from(raw);
    changed.set(der(generateKeyPairSync('rsa', { modulusLength: 2048 }).publicKey), raw.indexOf(der(publicKey)));
    const own = /<KeyDescriptor use="signing">.*?<\/KeyDescriptor>/s.exec(provider.metadata())![0];
    const other = own.replace(/(?<=X509Certificate>)[^<]+/, changed.toString('base64'));
    const listing = (keys: string) => ({ settings: { metadata: provider.metadata().replace(own, keys) } });
    expect((await signIn(listing(other + own))).subject).toBe('person-19851210-1234');
    const forEncryption = listing(other + own.replace('"signing"', '"encryption"'));
    await expect(signIn(forEncryption)).rejects.toMatchObject(failure(/Invalid signature/));
  });

  test('signs its requests for a provider that wants that', async () => {
    const idp = { wantAuthnRequestsSigned: true };
    const metadata = provider.metadata(idp);
    const pair = await pemPair();
    await expect(party({ metadata }).check()).rejects.toMatchObject(failure(/wants signed requests/));
    const odd = { ...pair, privateKey: (await pemPair('p256')).privateKey };
    await expect(party({ metadata, ...odd }).check()).rejects.toMatchObject(failure(/privateKey must be/));
    expect((await signIn({ idp, settings: { metadata, ...pair } })).subject).toBe('person-19851210-1234');
  });

  test('reads metadata as it is pasted or published, and says what is wrong with it', () => {
    const xml = provider.metadata();
    const group = (entities: string, more = '') =>
      `<EntitiesDescriptor xmlns="urn:oasis:names:tc:SAML:2.0:metadata" ${more}>${entities}</EntitiesDescriptor>`;
    const two = group(xml.replace('idp.example.test', 'other.example.test') + xml);
    const read = readMetadata(xml, undefined);
    expect(read).toMatchObject({ entityId: 'https://idp.example.test/saml', signInUrl: `${provider.url}/sso` });
    expect(readMetadata(`\ufeff\r\n<?xml version="1.0" encoding="utf-16"?>\r\n${xml}`, undefined)).toEqual(read);
    expect(readMetadata(Buffer.from(`\ufeff${xml}`, 'utf16le'), undefined)).toEqual(read);
    expect(readMetadata(two, read.entityId)).toEqual(read);
    for (const [given, message] of [
      [two, /Set issuer to one of/],
      [group(xml, `validUntil="${inMinutes(-1)}"`), /validUntil/],
      [ourMetadata(terms(), addresses), /no SAML 2.0 identity provider/],
      [xml.replaceAll('HTTP-Redirect', 'HTTP-POST'), /HTTP-Redirect/],
      [xml.replace(`${provider.url}/sso`, 'http://idp.example.test/sso'), /no https address/],
      [xml.replace(/(?<=X509Certificate>)[^<]{40}/, ''), /no readable signing certificate/],
      [xml.slice(0, 300), /not well-formed/],
    ]) {
      expect(() => readMetadata(given, undefined)).toThrow(message);
    }
  });

  test('sends nobody to a provider that is down', async () => {
    expect(await reachesSaml(http, terms())).toBe(true);
    provider.isDown = true;
    const byUrl = party({ metadata: undefined, metadataUrl: `${provider.url}/metadata` });
    for (const down of [byUrl, openSaml(http, { ...terms(), wasReached: true }, addresses)]) {
      await expect(down.begin(newChallenge())).rejects.toMatchObject({ fault: 'unavailable' });
    }
    // One that only browsers can reach.
    expect(await party().begin(newChallenge())).toContain(`${provider.url}/sso?SAMLRequest=`);
  });
});
