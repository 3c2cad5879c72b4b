import { generateKeyPairSync, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { decodeJwt, importJWK, importPKCS8, SignJWT } from 'jose';
import * as oidc from 'openid-client';
import { freePort } from '../../cli/embedded/ports.js';
import { registerScopes } from '../../domain/organization/scopes.js';
import { bearer, call, type Client, clientFor, newOrganization, ok, until } from '../support/client.js';
import { withPostgres } from '../support/postgres.js';
import { type Infrastructure, startInfrastructure } from '../support/stack.js';

let world: Infrastructure, api: Client;
/** Another API process. It has a rate limit, and may fetch from no private address. */
let second: string;

const published = { keys: [] as object[], status: 200, fetches: 0, url: '' };
const jwks = createServer((_request, response) => {
  published.fetches += 1;
  response.writeHead(published.status, { Location: published.url }).end(JSON.stringify({ keys: published.keys }));
});

beforeAll(async () => {
  world = await startInfrastructure();
  await once(jwks.listen(0, '127.0.0.1'), 'listening');
  published.url = `http://127.0.0.1:${(jwks.address() as any).port}/jwks.json`;
  const port = String(await freePort());
  second = `http://127.0.0.1:${port}`;
  await Promise.all([
    world.run('api', { COUNTERSIGN_OUTBOUND_ALLOW: '127.0.0.1' }),
    world.run('api', { COUNTERSIGN_PORT: port, COUNTERSIGN_LINK_RATE_LIMIT: '30', COUNTERSIGN_TRUST_PROXY: '1' }),
  ]);
  api = await newOrganization(world);
});
afterAll(async () => {
  jwks.close().closeAllConnections();
  await world?.stop();
});

const sql = (text: string, ...values: unknown[]) =>
  withPostgres(world, async (postgres) => (await postgres.query(text, values)).rows);
const create = (body: object, headers = {}) =>
  ok(api.request('POST', '/service-accounts', { name: 'Treasury', ...body }, headers));

async function newPair(kid?: string) {
  const { publicKey, privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const pem = privateKey.export({ type: 'pkcs8', format: 'pem' }).toString();
  return { pem, kid, key: await importPKCS8(pem, 'ES256'), jwk: { ...publicKey.export({ format: 'jwk' }), kid } };
}

const connect = ({ client_id }: any, key: any, algorithm: 'oidc' | 'oauth2' = 'oidc') =>
  oidc.discovery(new URL(world.url), client_id, {}, oidc.PrivateKeyJwt(key), {
    algorithm,
    execute: [oidc.allowInsecureRequests],
  });
const logIn = async (account: any, key: any) => oidc.clientCredentialsGrant(await connect(account, key));

async function newAccount(body: object = {}) {
  const { key, jwk } = await newPair();
  const account = await create({ publicKey: jwk, ...body });
  const client = await connect(account, key);
  /** What `openid-client` would send, for the tests that must send it twice or wrongly. */
  const form = async (fields: object = {}, claims: object = {}) => ({
    grant_type: 'client_credentials',
    client_assertion_type: 'urn:ietf:params:oauth:client-assertion-type:jwt-bearer',
    client_assertion: await new SignJWT({
      iss: account.id,
      sub: account.id,
      aud: `${world.url}/oauth/token`,
      jti: randomUUID(),
      exp: Math.floor(Date.now() / 1000) + 300,
      ...claims,
    })
      .setProtectedHeader({ alg: 'ES256' })
      .sign(key),
    ...fields,
  });
  return { account, client, form, path: `/service-accounts/${account.id}` };
}

const post = (form: any, url = world.url, headers = {}) =>
  call('POST', `${url}/oauth/token`, String(new URLSearchParams(form)), {
    'Content-Type': 'application/x-www-form-urlencoded',
    ...headers,
  });
const toBoth = (forms: object[]) => Promise.all(forms.map((form, index) => post(form, [world.url, second][index % 2])));
/** Always in the process that `openid-client` does not get its tokens from. */
const statusWith = async ({ access_token }: any, path = '/applicant/v0/guarantees', method = 'GET') =>
  (await call(method, second + path, undefined, bearer(access_token))).status;
const refusal = (error: string, cause: RegExp) => ({ error, error_description: expect.stringMatching(cause) });

test('a generated pair is shown once, and gives a token for an hour with the twelve scopes', async () => {
  const { privateKey, privateJwk, ...account } = await create({});
  expect(account).toMatchObject({ client_id: account.id, keySource: 'generated', scopes: registerScopes });
  expect(await api.get(`/service-accounts/${account.id}`)).toEqual(account);
  expect(await api.get('/service-accounts')).toContainEqual(account);
  expect(JSON.stringify(await sql('SELECT * FROM "ServiceAccount"'))).not.toContain(privateJwk.d);
  expect(await sql('SELECT * FROM "IdempotencyKey"')).toEqual([]);

  const tokens = await logIn(account, await importPKCS8(privateKey, 'RS256'));
  expect(tokens).toMatchObject({ token_type: 'bearer', expires_in: 3600, scope: registerScopes.join(' ') });
  const { iat, exp, sub } = decodeJwt(tokens.access_token);
  expect([exp! - iat!, sub]).toEqual([3600, account.id]);
  expect(await statusWith(tokens)).toBe(200);
  expect(await statusWith(tokens, '/sign/v1/dossiers')).toBe(403);

  const byOtherDiscovery = await connect(account, await importJWK(privateJwk), 'oauth2');
  expect(await statusWith(await oidc.clientCredentialsGrant(byOtherDiscovery))).toBe(200);
});

test('repeats with one idempotency key get one pair that works, and it is not stored in the clear', async () => {
  const answers = await Promise.all([1, 2, 3].map(() => create({}, { 'Idempotency-Key': 'one' })));
  expect(answers).toEqual([answers[0], answers[0], answers[0]]);
  // As after a crash between making the account and storing the answer.
  await sql(`UPDATE "IdempotencyKey" SET answer = NULL WHERE scope NOT LIKE 'pair/%'`);
  const account = await create({}, { 'Idempotency-Key': 'one' });
  expect(account).toEqual(answers[0]);
  expect(await statusWith(await logIn(account, await importJWK(account.privateJwk)))).toBe(200);
  const stored = (await sql('SELECT answer FROM "IdempotencyKey"')).map(({ answer }) => String(answer));
  expect(stored).toHaveLength(2);
  expect(stored.join()).not.toContain(account.privateJwk.d);
});

test('an imported key works with RS256 and PS256, and a private one is refused', async () => {
  const { publicKey, privateKey } = generateKeyPairSync('rsa', {
    modulusLength: 2048,
    publicKeyEncoding: { type: 'spki', format: 'pem' },
    privateKeyEncoding: { type: 'pkcs8', format: 'pem' },
  });
  const account = await create({ publicKey });
  expect(account).not.toHaveProperty('privateKey');
  for (const alg of ['RS256', 'PS256']) {
    expect(await statusWith(await logIn(account, await importPKCS8(privateKey, alg)))).toBe(200);
  }
  const before = await api.get('/service-accounts');
  for (const key of [{ publicKey: privateKey }, { publicKey, jwksUrl: published.url }]) {
    const { status, body } = await api.request('POST', '/service-accounts', { name: 'Wrong', ...key });
    expect([status, body.errors[0].path]).toEqual([400, 'publicKey']);
  }
  expect(await api.get('/service-accounts')).toEqual(before);
});

test('keys at a JWKS URL are cached, follow a rotation, and are fetched only so often', async () => {
  const [old, next, stranger] = await Promise.all(['old', 'next', 'stranger'].map(newPair));
  Object.assign(published, { keys: [old!.jwk], fetches: 0 });
  const account = await create({ jwksUrl: published.url });
  const age = () => sql(`UPDATE "ServiceAccount" SET "keysFetchedAt" = now() - interval '301 seconds'`);
  expect(await statusWith(await logIn(account, old))).toBe(200);
  await logIn(account, old);
  expect(published.fetches).toBe(1);

  published.keys = [old!.jwk, next!.jwk];
  await logIn(account, next);
  expect(published.fetches).toBe(2);

  published.keys = [next!.jwk];
  await age();
  await expect(logIn(account, old)).rejects.toMatchObject(refusal('invalid_client', /no public signing key/));

  // Holds the minute open, however slow the machine.
  await sql(`UPDATE "Counter" SET count = 3, "resetAt" = now() + interval '1 hour' WHERE name LIKE 'jwks/%'`);
  for (let tries = 0; tries < 9; tries++) await expect(logIn(account, stranger)).rejects.toMatchObject({ status: 401 });
  await expect(logIn(account, stranger)).rejects.toMatchObject(refusal('invalid_client', /10 times a minute/));
  await logIn(account, next);
  expect(published.fetches).toBe(10);

  published.status = 302;
  const moved = await create({ jwksUrl: published.url });
  await expect(logIn(moved, next)).rejects.toMatchObject(refusal('invalid_client', /answered 302/));
  published.status = 200;
});

test('a JWKS URL in a private network is refused, when it is given and when it is fetched', async () => {
  const { path, form } = await newAccount();
  const key = { jwksUrl: published.url };
  const given = await call('POST', `${second}/sign/v1${path}/key`, key, bearer(api.apiKey));
  expect(given.body.code).toBe('address_not_allowed');
  await ok(api.request('POST', `${path}/key`, key));
  published.fetches = 0;
  expect((await post(await form(), second)).body).toEqual(refusal('invalid_client', /private network/));
  expect(published.fetches).toBe(0);
});

test('an assertion works once, also in two processes at once', async () => {
  const form = await (await newAccount()).form();
  const answers = await toBoth(Array(8).fill(form));
  const [won, ...lost] = answers.toSorted((a, b) => a.status - b.status);
  expect([won!.status, won!.headers.get('Cache-Control')]).toEqual([200, 'no-store']);
  expect(lost.map(({ body }) => body)).toEqual(Array(7).fill(refusal('invalid_client', /jti was used before/)));
});

test("refusals have OAuth's form, and name their cause", async () => {
  const [{ form }, other] = await Promise.all([newAccount(), newAccount()]);
  const { id } = other.account;
  const cases: [object, number, string, RegExp][] = [
    [await form({ grant_type: '' }), 400, 'invalid_request', /grant_type is required/],
    [await form({ grant_type: 'password' }), 400, 'unsupported_grant_type', /client_credentials or/],
    [await form({ grant_type: 'refresh_token' }), 400, 'invalid_request', /refresh_token is required/],
    [[...Object.entries(await form({ scope: 'a' })), ['scope', 'b']], 400, 'invalid_request', /given twice/],
    [await form({ scope: 'x'.repeat(20_000) }), 400, 'invalid_request', /at most 16384 bytes/],
    [await form({ scope: '"é"' }), 400, 'invalid_scope', /The scope \?\?\? was not/],
    [await form({ client_assertion: '' }), 401, 'invalid_client', /Use private_key_jwt/],
    [await form({ client_id: 'nobody' }), 401, 'invalid_client', /No service account/],
    [await form({ client_id: id }), 401, 'invalid_client', /iss and sub/],
    [await form({}, { iss: id, sub: id }), 401, 'invalid_client', /signature does not fit/],
    [await form({}, { exp: Date.now() / 1000 - 61 }), 401, 'invalid_client', /has expired/],
    [await form({}, { aud: 'https://other.example.com' }), 401, 'invalid_client', /aud must be/],
  ];
  for (const [sent, status, error, cause] of cases) {
    const answer = await post(sent);
    expect([answer.status, answer.body]).toEqual([status, refusal(error, cause)]);
  }
  const asJson = await call('POST', `${world.url}/oauth/token`, await form());
  expect(asJson.body).toEqual(refusal('invalid_request', /x-www-form-urlencoded/));
});

test('a token has only the scopes asked for, which its holder cannot add to', async () => {
  const { client } = await newAccount({ scopes: ['guarantee:manage', 'keys:write'] });
  await expect(oidc.clientCredentialsGrant(client, { scope: 'claim:view' })).rejects.toMatchObject({
    error: 'invalid_scope',
  });
  const tokens = await oidc.clientCredentialsGrant(client, { scope: 'guarantee:view' });
  expect([await statusWith(tokens), await statusWith(tokens, '/sign/v1/service-accounts')]).toEqual([200, 403]);

  const [header, , signature] = tokens.access_token.split('.');
  const claims = Buffer.from(JSON.stringify({ ...decodeJwt(tokens.access_token), scope: 'guarantee:manage' }));
  expect(await statusWith({ access_token: [header, claims.toString('base64url'), signature].join('.') })).toBe(401);

  await expect(oidc.refreshTokenGrant(client, tokens.refresh_token!, { scope: 'keys:write' })).rejects.toMatchObject({
    error: 'invalid_scope',
  });
  expect((await oidc.refreshTokenGrant(client, tokens.refresh_token!)).scope).toBe('guarantee:view');
});

test('no caller gives or manages a scope that it lacks', async () => {
  const [{ client }, wider] = await Promise.all([newAccount({ scopes: ['keys:write', 'claim:view'] }), newAccount()]);
  const limited = clientFor(world, (await oidc.clientCredentialsGrant(client)).access_token);
  const answers = await Promise.all([
    limited.request('POST', '/service-accounts', { name: 'All twelve' }),
    limited.request('POST', '/clients', { scopes: ['claim:manage'] }),
    limited.request('POST', `${wider.path}/key`),
    limited.request('DELETE', wider.path),
    limited.request('POST', '/service-accounts', { name: 'Less', scopes: ['claim:view'], jwksUrl: published.url }),
  ]);
  expect(answers.map(({ status }) => status)).toEqual([403, 403, 403, 403, 201]);
  expect((await ok(limited.request('POST', '/clients'))).scopes).toEqual(['keys:write', 'claim:view']);
});

test('a refresh token rotates, is for its own client, and revokes its family when used again', async () => {
  const [{ client }, other] = await Promise.all([newAccount(), newAccount()]);
  const [first, unrelated] = [await oidc.clientCredentialsGrant(client), await oidc.clientCredentialsGrant(client)];
  const token = first.refresh_token!;
  expect(JSON.stringify(await sql('SELECT * FROM "RefreshToken"'))).not.toContain(token);
  expect((await post({ grant_type: 'refresh_token', refresh_token: token })).body.error).toBe('invalid_client');
  await expect(oidc.refreshTokenGrant(other.client, token)).rejects.toMatchObject(
    refusal('invalid_grant', /not known/),
  );

  const narrowed = await oidc.refreshTokenGrant(client, token, { scope: 'claim:view' });
  const latest = await oidc.refreshTokenGrant(client, narrowed.refresh_token!);
  expect(await Promise.all([first, narrowed, latest].map((one) => statusWith(one)))).toEqual([200, 403, 200]);

  await expect(oidc.refreshTokenGrant(client, token)).rejects.toMatchObject(refusal('invalid_grant', /used before/));
  await expect(oidc.refreshTokenGrant(client, latest.refresh_token!)).rejects.toMatchObject({ error: 'invalid_grant' });
  expect(await Promise.all([first, latest, unrelated].map((one) => statusWith(one)))).toEqual([401, 401, 200]);
});

test('of those who bring one refresh token at once, only one gets tokens', async () => {
  const { client, form } = await newAccount();
  const { refresh_token } = await oidc.clientCredentialsGrant(client);
  const forms = await Promise.all([1, 2, 3, 4].map(() => form({ grant_type: 'refresh_token', refresh_token })));
  const answers = (await toBoth(forms)).toSorted((a, b) => a.status - b.status);
  expect(answers.map(({ status }) => status)).toEqual([200, 400, 400, 400]);
  expect(await statusWith(answers[0]!.body)).toBe(401);
});

test('replacing the key or revoking the account ends its tokens at once', async () => {
  const { account, client, path } = await newAccount();
  const before = await oidc.clientCredentialsGrant(client);
  const { key, jwk } = await newPair();
  expect(await ok(api.request('POST', `${path}/key`, { publicKey: jwk }))).toMatchObject({ client_id: account.id });
  expect(await statusWith(before)).toBe(401);
  await expect(oidc.clientCredentialsGrant(client)).rejects.toMatchObject({ error: 'invalid_client' });
  const renewed = await connect(account, key);
  await expect(oidc.refreshTokenGrant(renewed, before.refresh_token!)).rejects.toMatchObject({
    error: 'invalid_grant',
  });

  const after = await oidc.clientCredentialsGrant(renewed);
  expect(await statusWith(after)).toBe(200);
  const revoked = await ok(api.request('DELETE', path));
  expect(await statusWith(after)).toBe(401);
  await expect(oidc.refreshTokenGrant(renewed, after.refresh_token!)).rejects.toMatchObject({
    error: 'invalid_client',
  });
  expect(await ok(api.request('DELETE', path))).toEqual(revoked);
  expect((await api.request('POST', `${path}/key`)).body.code).toBe('wrong_state');
});

test('another organization cannot see or touch an account', async () => {
  const [{ account, path }, stranger] = await Promise.all([newAccount(), newOrganization(world)]);
  const answers = [
    stranger.request('GET', path),
    stranger.request('POST', `${path}/key`),
    stranger.request('DELETE', path),
  ];
  expect((await Promise.all(answers)).map(({ status }) => status)).toEqual([404, 404, 404]);
  expect(await stranger.get('/service-accounts')).toEqual([]);
  expect(await api.get(path)).toEqual(account);
});

test('the token endpoint has a rate limit for each address', async () => {
  const from = (address: string) => post({}, second, { 'X-Forwarded-For': address });
  const answers = await Promise.all(Array.from({ length: 31 }, () => from('192.0.2.1')));
  const limited = answers.filter(({ status }) => status === 429);
  expect(limited.map(({ body }) => body)).toEqual([refusal('temporarily_unavailable', /30 requests a minute/)]);
  expect(Number(limited[0]!.headers.get('Retry-After'))).toBeGreaterThan(0);
  expect((await from('192.0.2.2')).status).toBe(400);
});

test('a refresh token ends after two hours, and a worker forgets only what has expired', async () => {
  const [{ account, client }, live] = await Promise.all([newAccount(), newAccount()]);
  const { refresh_token } = await oidc.clientCredentialsGrant(client);
  const spent = await live.form();
  const kept = await ok(post(spent));
  const pass = async (time: string) => {
    const older = `SET "expiresAt" = "expiresAt" - $2::interval WHERE`;
    const family = `"grantId" IN (SELECT id FROM "Grant" WHERE "accountId" = $1)`;
    await sql(`UPDATE "RefreshToken" ${older} ${family}`, account.id, time);
    for (const table of ['Grant', 'SpentAssertion'])
      await sql(`UPDATE "${table}" ${older} "accountId" = $1`, account.id, time);
  };
  await pass('115 minutes');
  const next = await oidc.refreshTokenGrant(client, refresh_token!);
  await pass('120 minutes');
  await expect(oidc.refreshTokenGrant(client, next.refresh_token!)).rejects.toMatchObject(
    refusal('invalid_grant', /has expired/),
  );

  await pass('2 days');
  await world.run('worker', { COUNTERSIGN_PORT: String(await freePort()) });
  const rows = `SELECT 1 FROM "Grant" WHERE "accountId" = $1 UNION SELECT 1 FROM "SpentAssertion" WHERE "accountId" = $1`;
  await until('the rows to be forgotten', async () => (await sql(rows, account.id)).length === 0);
  expect(await statusWith(kept)).toBe(200);
  expect((await post(spent)).body).toEqual(refusal('invalid_client', /jti was used before/));
});
