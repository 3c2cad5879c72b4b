import { generateKeyPairSync, randomBytes, X509Certificate } from 'node:crypto';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { SignJWT, UnsecuredJWT } from 'jose';
import { Refusal } from '../../domain/errors.js';
import { scopesOfAccessToken, signAccessToken } from '../../domain/oauth/access-token.js';
import { checkClaims, isSignedBy, readAssertion } from '../../domain/oauth/assertion.js';
import { OAuthError } from '../../domain/oauth/errors.js';
import { readKeySet, readPublicKey } from '../../domain/oauth/public-key.js';
import { accountRequest } from '../../domain/oauth/schemas.js';
import { narrow, readTokenRequest } from '../../domain/oauth/token-request.js';
import { allows, scopes } from '../../domain/organization/scopes.js';
import { testCredential } from '../support/pki.js';

const NOW = 1_800_000_000;
const at = (seconds: number) => new Date((NOW + seconds) * 1000);
const seeded = { seed: 7523, numRuns: 300 };

const rsa = generateKeyPairSync('rsa', { modulusLength: 2048 });
const ec = generateKeyPairSync('ec', { namedCurve: 'P-256' });
const jwkOf = (key: any) => key.export({ format: 'jwk' });
const pemOf = (key: any, type = 'spki') => key.export({ format: 'pem', type });

const expected = { clientId: 'c', audiences: ['https://a.test', 'https://a.test/oauth/token'] };
const check = (claims: object) =>
  checkClaims({ iss: 'c', sub: 'c', aud: 'https://a.test', jti: 'j', exp: NOW + 60, ...claims }, expected, at(0));

test.each([
  { exp: NOW - 59 },
  { exp: NOW + 3660 },
  { nbf: NOW + 60, iat: NOW + 60 },
  { aud: 'https://a.test/oauth/token' },
  { aud: expected.audiences },
])('an assertion may have %j, and is remembered for as long as it would work', (claims: any) => {
  expect(check(claims)).toEqual({ jti: 'j', expiresAt: new Date(((claims.exp ?? NOW + 60) + 60) * 1000) });
});

test.each([
  [{ exp: NOW - 60 }, /has expired/],
  [{ exp: NOW + 3661 }, /at most 3600 seconds ahead/],
  [{ exp: NOW * 1000 }, /in seconds since 1970/],
  [{ exp: undefined }, /needs an exp/],
  [{ exp: String(NOW) }, /must be numbers/],
  [{ nbf: NOW + 61 }, /in the future/],
  [{ iat: NOW + 61 }, /in the future/],
  [{ iss: 'other' }, /iss and sub/],
  [{ sub: 'other' }, /iss and sub/],
  [{ aud: undefined }, /aud must be/],
  [{ aud: ['https://a.test', 'https://b.test'] }, /and nothing else/],
  [{ jti: '' }, /needs a jti/],
  [{ jti: 7 }, /needs a jti/],
])('an assertion may not have %j', (claims, cause) => {
  expect(() => check(claims)).toThrow(cause);
});

test('a signature counts only with a listed algorithm, and one that its key is for', async () => {
  const signed = (alg: string, key: any) => new SignJWT({}).setProtectedHeader({ alg }).sign(key);
  const pss = readAssertion(await signed('PS256', rsa.privateKey));
  expect(await isSignedBy(pss, [jwkOf(ec.publicKey), jwkOf(rsa.publicKey)])).toBe(true);
  expect(await isSignedBy(pss, [{ ...jwkOf(rsa.publicKey), alg: 'RS256' }])).toBe(false);
  const withPublicKeyAsSecret = await signed('HS256', new TextEncoder().encode(pemOf(rsa.publicKey)));
  for (const text of [withPublicKeyAsSecret, new UnsecuredJWT({}).encode()]) {
    expect(() => readAssertion(text)).toThrow(/alg must be one of RS256, PS256, ES256/);
  }
});

test('a public key is read from each of its forms, and keeps nothing else', async () => {
  const jwk = jwkOf(rsa.publicKey);
  const forms = [pemOf(rsa.publicKey), pemOf(rsa.publicKey, 'pkcs1'), JSON.stringify(jwk), { ...jwk, x5u: 'x' }];
  for (const form of forms) expect(readPublicKey(form)).toEqual(jwk);
  const certificate = new X509Certificate((await testCredential({ algorithm: 'p256' })).credential.chain[0]!);
  expect(readPublicKey(certificate.toString())).toEqual(jwkOf(certificate.publicKey));
});

test.each([
  ['PKCS#8', pemOf(rsa.privateKey, 'pkcs8'), /private key/],
  ['a pair', pemOf(ec.publicKey) + pemOf(ec.privateKey, 'sec1'), /private key/],
  ['a private JWK', jwkOf(ec.privateKey), /private key/],
  ['a private JWK as text', JSON.stringify(jwkOf(rsa.privateKey)), /private key/],
  ['a short key', pemOf(generateKeyPairSync('rsa', { modulusLength: 1024 }).publicKey), /2048 to 8192/],
  ['an exponent of 1', { ...jwkOf(rsa.publicKey), e: 'AQ' }, /Must be an RSA key/],
  ['another curve', pemOf(generateKeyPairSync('ec', { namedCurve: 'P-384' }).publicKey), /P-256/],
  ['a key for encryption', { ...jwkOf(rsa.publicKey), use: 'enc' }, /not marked for signatures/],
  ['a key for another algorithm', { ...jwkOf(ec.publicKey), alg: 'RS256' }, /"alg" must be/],
  ['a set', { keys: [jwkOf(ec.publicKey)] }, /set of keys/],
])('%s is refused as a public key', (_name, given, cause) => {
  expect(() => readPublicKey(given)).toThrow(cause);
});

test('a key set gives its public signing keys and passes over the rest', () => {
  const good = { ...jwkOf(ec.publicKey), kid: 'a' };
  const keys = [null, jwkOf(rsa.privateKey), { ...jwkOf(rsa.publicKey), use: 'enc' }, good];
  expect(readKeySet(JSON.stringify({ keys }))).toEqual([good]);
  expect(readKeySet('<html>')).toBeNull();
});

test('a JWKS URL is https or on loopback, and has no login', () => {
  const takes = (jwksUrl: string) => accountRequest.safeParse({ name: 'A', jwksUrl }).success;
  expect(['https://a.test/k', 'http://127.0.0.1:1/k', 'http://[::1]/k'].map(takes)).toEqual([true, true, true]);
  expect(['http://a.test/k', 'http://127.0.0.1.a.test', 'https://u:p@a.test', 'keys'].filter(takes)).toEqual([]);
});

test('whatever is sent as a key, a form or an assertion is refused in words', () => {
  fc.assert(
    fc.property(fc.oneof(fc.string({ unit: 'binary' }), fc.json()), (text) => {
      expect(() => readPublicKey(text)).toThrow(Refusal);
      expect(() => readTokenRequest(text)).toThrow(OAuthError);
      expect(() => readAssertion(text)).toThrow(OAuthError);
    }),
    seeded,
  );
});

test('narrowing never gives more than is held, nor the empty list', () => {
  fc.assert(
    fc.property(fc.subarray(scopes, { minLength: 1 }), fc.subarray(scopes, { maxLength: 3 }), (held, asked) => {
      const within = asked.filter((scope) => allows(held, scope));
      expect(narrow(held, ` ${within.join('  ')}`)).toEqual(within.length > 0 ? within : held);
      for (const beyond of asked.filter((scope) => !within.includes(scope))) {
        expect(() => narrow(held, [...within, beyond].join(' '))).toThrow(/was not granted/);
      }
    }),
    seeded,
  );
});

test('an access token works for one hour, and only with its own family', async () => {
  const grant = { id: 'g', accountId: 'c', scopes, secret: new Uint8Array(randomBytes(32)) };
  const token = await signAccessToken(grant, { id: 't', issuer: 'https://a.test', scopes: ['claim:view'] }, at(0));
  expect(await scopesOfAccessToken(token, grant, at(3599))).toEqual(['claim:view']);
  await expect(scopesOfAccessToken(token, grant, at(3600))).rejects.toThrow(/has expired/);
  const other = { ...grant, secret: new Uint8Array(randomBytes(32)) };
  await expect(scopesOfAccessToken(token, other, at(0))).rejects.toThrow(/not as it was issued/);
});

test('an EC point at infinity is refused, and does not end the process', () => {
  const spki = Buffer.from('3019301306072a8648ce3d020106082a8648ce3d03010703020000', 'hex').toString('base64');
  expect(() => readPublicKey(`-----BEGIN PUBLIC KEY-----\n${spki}\n-----END PUBLIC KEY-----`)).toThrow(
    /Cannot be read/,
  );
});
