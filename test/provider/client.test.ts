import { constants, createHash, verify, X509Certificate } from 'node:crypto';
import { afterAll, afterEach, beforeAll, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { createHttpClient } from '../../backends/http/client.js';
import { algorithmFor } from '../../backends/keys/csc-credential.js';
import { factorsOf } from '../../backends/keys/csc-factors.js';
import { openCsc } from '../../backends/keys/csc.js';
import { whyNotQualified } from '../../commands/provider/qualify.js';
import { providerRequest } from '../../domain/provider/schemas.js';
import { type Holding, type MockProvider, startProvider } from '../support/csc.js';

const http = createHttpClient((address) => address === '127.0.0.1');
const DATA = Buffer.from('What is signed');
const HASH = createHash('sha256').update(DATA).digest();
const pin = '482913';
let mock: MockProvider;
let enrolled = 0;

beforeAll(async () => void (mock = await startProvider()));
afterEach(() => mock.overrides.clear());
afterAll(() => Promise.all([mock.stop(), http.close()]));

async function open(version: 1 | 2, holding: Holding, login?: 'basic' | 'oauth2') {
  const id = `credential-${++enrolled}`;
  const { certificate } = await mock.enrol(id, holding);
  const csc = openCsc(http, mock.terms(version, login));
  const credential = await csc.credential(id);
  return {
    id,
    csc,
    credential,
    key: new X509Certificate(certificate).publicKey,
    sign: (secrets: object = { pin }, hashes = [HASH]) => csc.signHashes(credential, hashes, {}, secrets),
    tries: () => mock.count('credentials/authorize', id),
  };
}

test.each<[1 | 2, 'basic' | 'oauth2' | undefined, Holding]>([
  [1, 'basic', { algorithm: 'rsa' }],
  [1, undefined, { raw: true }],
  [2, 'oauth2', { algorithm: 'p384', raw: true }],
  [2, undefined, { confirmation: 'given' }],
])('version %s, login %s, %j: one authorization signs several hashes', async (version, login, holding) => {
  const { id, csc, credential, key, sign, tries } = await open(version, { pin, code: true, ...holding }, login);
  expect(credential.demands).toMatchObject({ pin: { numeric: true }, code: { sent: true } });
  await csc.sendCode(credential);
  const values = await sign({ pin, code: mock.lastCode(id) }, [createHash('sha256').digest(), HASH]);
  expect([verify('sha256', Buffer.of(), key, values[0]), verify('sha256', DATA, key, values[1])]).toEqual([true, true]);
  expect(tries()).toBe(1);
});

test('a key that lists only RSA-PSS signs with it, and its signer signs once', async () => {
  const info = { key: { status: 'enabled', algo: ['1.2.840.113549.1.1.10'] } };
  const { csc, credential, key, sign, tries } = await open(2, { pin, algorithm: 'rsa', info });
  await expect(sign()).rejects.toMatchObject({ fault: 'unusable' });
  const signer = csc.signerFor(credential, { pin });
  const value = await signer.sign(DATA, algorithmFor(credential));
  expect(verify('sha256', DATA, { key, padding: constants.RSA_PKCS1_PSS_PADDING, saltLength: 32 }, value)).toBe(true);
  await expect(signer.sign(DATA, algorithmFor(credential))).rejects.toThrow('signs once');
  expect(tries()).toBe(1);
});

test.each<[string, 1 | 2, Holding, object, string]>([
  ['a wrong PIN', 1, { pin }, { pin: '999111' }, 'pin_wrong'],
  ['a wrong code', 1, { pin, code: true }, { pin, code: '999111' }, 'code_wrong'],
  ['either, in version 2', 2, { pin, code: true }, { pin: '999111', code: '1' }, 'pin_or_code_wrong'],
  ['a confirmation that is denied', 2, { confirmation: 'denied' }, {}, 'not_confirmed'],
])('%s is tried once, and is not repeated in the error', async (_what, version, holding, secrets, fault) => {
  const { sign, tries } = await open(version, holding, 'basic');
  const error = await sign(secrets).catch((thrown) => thrown);
  expect(error).toMatchObject({ fault, wasTry: true, message: expect.not.stringContaining('999111') });
  expect(tries()).toBe(1);
});

test.each<[string, any, string]>([
  ['drops the connection', undefined, 'unavailable'],
  ['fails', [503], 'unavailable'],
  ['has lost the token', [401, { error: 'expired_token' }], 'refused'],
  ['gives no SAD', [200, {}], 'refused'],
  ['has locked the key', [400, { error: 'invalid_request', error_description: 'Credential locked' }], 'locked'],
])('an authorization is not sent again to a provider that %s', async (_what, reply, fault) => {
  const { sign, tries } = await open(2, { pin }, 'oauth2');
  mock.overrides.set('credentials/authorize', () => reply);
  await expect(sign()).rejects.toMatchObject({ fault });
  expect(tries()).toBe(1);
});

test('what would surely fail costs no try', async () => {
  const { sign, tries } = await open(1, { pin, multisign: 1 });
  await expect(sign({})).rejects.toThrow('pin: Is required');
  await expect(sign({ pin: '48 29' })).rejects.toThrow('digits only');
  await expect(sign({ pin }, [HASH, HASH])).rejects.toThrow('cover 1 signatures, not 2');
  expect(tries()).toBe(0);
});

test("another key's signature is refused", async () => {
  await expect((await open(1, { pin, forges: true })).sign()).rejects.toThrow("does not match the certificate's key");
});

test('a login is used again, and renewed when its token has lapsed', async () => {
  const before = mock.count('auth/login');
  const { id, csc } = await open(1, {}, 'basic');
  await csc.credential(id);
  mock.expireTokens();
  await csc.credential(id);
  expect(mock.count('auth/login') - before).toBe(2);
  const wrong = openCsc(http, { ...mock.terms(1), auth: { type: 'basic', username: 'example', password: 'no' } });
  await expect(wrong.check()).rejects.toThrow('refused to log this service in');
});

test.each<[Holding, string]>([
  [{ statements: [] }, 'QcCompliance'],
  [{ statements: ['qscd', 'signature'] }, 'QcCompliance'],
  [{ statements: ['compliance', 'signature'] }, 'QcSSCD'],
  [{ statements: ['compliance', 'qscd', 'seal'] }, 'not for signatures'],
  [{ term: { hours: 1 } }, 'expired'],
  [{ info: { key: { status: 'disabled' } } }, 'disabled'],
  [{ multisign: 1 }, 'at most 1 of the 2 files'],
])('%j is not qualified', async (holding, reason) => {
  expect(whyNotQualified((await open(1, holding)).credential, 2)).toContain(reason);
});

test('a qualified certificate that names no type is for signatures', async () => {
  expect(whyNotQualified((await open(1, { statements: ['compliance', 'qscd'] })).credential, 2)).toBeNull();
});

const objects = [
  { type: 'Password', id: 'PIN' },
  { type: 'Password', id: 'OTP', generator: 'totp' },
  { type: 'ChallengeResponse', id: 'SMS' },
  { type: 'ChallengeResponseOOB', id: 'APP' },
  { type: 'Fingerprint', id: 'BIO' },
];
const chosenFor = (expression: string) => {
  const factors = factorsOf({ auth: { mode: 'explicit', expression, objects } }, []);
  return typeof factors === 'string' ? null : (factors.present({}) as any).authData.map(({ id }: any) => id);
};

test.each([
  ['PIN AND (BIO OR SMS OR APP)', ['PIN', 'SMS']],
  ['OTP AND SMS XOR APP', ['APP']],
  ['PIN AND BIO', null],
  ['PIN AND (SMS', null],
  ['PIN AND NONE', null],
])('of %s it presents %j', (expression, ids) => expect(chosenFor(expression)).toEqual(ids));

test('whatever it chooses to present satisfies the expression', () => {
  const { expression } = fc.letrec<{ expression: string }>((tie) => ({
    expression: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(...objects.map(({ id }) => id)),
      fc
        .tuple(tie('expression'), fc.constantFrom('AND', 'OR'), tie('expression'))
        .map((parts) => `(${parts.join(' ')})`),
    ),
  }));
  const holds = (text: string): boolean =>
    text.length === 1
      ? text === '1'
      : holds(text.replace(/\((\d) (\w+) (\d)\)/, (_, a, word, b) => String(word === 'AND' ? a & b : a | b)));
  const property = fc.property(expression, (text) => {
    const ids = chosenFor(text);
    fc.pre(ids !== null);
    expect(holds(text.replaceAll(/PIN|OTP|SMS|APP|BIO/g, (id) => (ids.includes(id) ? '1' : '0')))).toBe(true);
  });
  fc.assert(property, { seed: 6 });
});

test.each([
  ['http://csc.example.com/csc/v1', 'https'],
  ['https://a:b@csc.example.com/csc/v1', 'user name'],
  ['https://csc.example.com/', '/csc/v1'],
  ['csc.example.com/csc/v2', 'https'],
])('the address %s is refused', (url, message) => {
  expect(providerRequest.safeParse({ name: 'A', url }).error?.message).toContain(message);
});
