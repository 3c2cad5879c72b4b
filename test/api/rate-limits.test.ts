import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { freePort } from '../../cli/embedded/ports.js';
import { bearer, call, clientFor, newOrganization, ok, person } from '../support/client.js';
import { type Infrastructure, startInfrastructure } from '../support/stack.js';

let world: Infrastructure;
/** One API believes no proxy, and the other two. */
let direct: string, proxied: string;

beforeAll(async () => {
  world = await startInfrastructure();
  const port = await freePort();
  [direct, proxied] = [world.url, `http://127.0.0.1:${port}`];
  const limits = { COUNTERSIGN_KEY_RATE_LIMIT: '8', COUNTERSIGN_LINK_RATE_LIMIT: '4' };
  await Promise.all([
    world.run('serve', limits),
    world.run('api', { ...limits, COUNTERSIGN_PORT: String(port), COUNTERSIGN_TRUST_PROXY: '2' }),
  ]);
});
afterAll(() => world.stop());

const toBoth = (count: number, path: string, headers = {}) =>
  Promise.all(
    Array.from({ length: count }, (_, index) => call('GET', [direct, proxied][index % 2] + path, undefined, headers)),
  );

test("a key's limit holds across two processes, and leaves other keys alone", async () => {
  const api = await newOrganization(world);
  const limited = clientFor(world, (await ok(api.request('POST', '/clients'))).apiKey);
  const answers = await toBoth(12, '/sign/v1/dossiers', bearer(limited.apiKey));
  const remaining = answers
    .filter(({ status }) => status === 200)
    .map(({ headers }) => headers.get('X-RateLimit-Remaining'));
  expect(remaining.map(Number).toSorted((a, b) => a - b)).toEqual([0, 1, 2, 3, 4, 5, 6, 7]);
  const { body, headers } = answers.find(({ status }) => status !== 200)!;
  expect(body).toMatchObject({ status: 429, code: 'rate_limited' });
  expect(headers.get('X-RateLimit-Limit')).toBe('8');
  expect(Number(headers.get('Retry-After'))).toBeGreaterThan(0);
  expect(Number(headers.get('X-RateLimit-Reset')) * 1000).toBeGreaterThan(Date.now());
  await api.get('/dossiers');
});

test("a platform's key has one limit for all accounts, and makes none beyond it", async () => {
  const api = await newOrganization(world, { platform: true });
  const limited = clientFor(world, (await ok(api.request('POST', '/clients'))).apiKey);
  const act = (_, user) => limited.request('GET', '/dossiers', undefined, { 'X-Impersonate-User': String(user) });
  const answers = await Promise.all(Array.from({ length: 10 }, act));
  expect(answers.filter(({ status }) => status === 429)).toHaveLength(2);
  expect((await api.get('/accounts')).accounts).toHaveLength(8);
});

test("a link's limit holds across them too", async () => {
  const { links } = await (await newOrganization(world)).start({ invitees: [person('Ada Quill'), person('Bo Quill')] });
  const answers = await toBoth(6, `${new URL(links[0]).pathname}/dossier`);
  expect(answers.filter(({ status }) => status === 429)).toHaveLength(2);
  expect((await call('GET', links[0])).status).toBe(429);
  await ok(call('GET', links[1]));
});

test("the evidence has the client's true address, by the operator's proxy setting", async () => {
  const api = await newOrganization(world);
  const { dossier, links } = await api.start({ invitees: [person('Ada Quill'), person('Bo Quill')] });
  // Forged by the client; the client, as the first proxy saw it; the first proxy, as the second saw it.
  const headers = { 'X-Forwarded-For': '192.0.2.66, 198.51.100.7, 203.0.113.1' };
  for (const [index, url] of [proxied, direct].entries()) {
    await ok(call('POST', `${url}${new URL(links[index]).pathname}/sign`, { consent: true }, headers));
  }
  const approvals = (await api.events(dossier)).filter(({ type }) => type === 'invitee.approved');
  expect(approvals.map(({ data }) => data.ip)).toEqual(['198.51.100.7', '127.0.0.1']);
});
