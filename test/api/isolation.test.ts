// Every route of the OpenAPI document is tried on another organization's records. The table is in isolation/, by area.
import { randomUUID } from 'node:crypto';
import { expect, test } from '@jest/globals';
import { bearer, call, newOrganization, ok, person } from '../support/client.js';
import { sharedStack } from '../support/shared-stack.js';
import { consents } from './isolation/consents.js';
import { dossiers } from './isolation/dossiers.js';
import { identity } from './isolation/identity.js';
import { keeping } from './isolation/keeping.js';
import { platforms } from './isolation/platforms.js';
import { organizationIdOf, post, tokenOf } from './isolation/scene.js';
import { settings } from './isolation/settings.js';
import { signers } from './isolation/signers.js';
import { trust } from './isolation/trust.js';

const shared = sharedStack();

/** Dossiers name the records of the first areas. The settings come last, since they change how everything is signed. */
const WAVES = [[keeping, trust, identity, signers, consents, platforms], [dossiers], [settings]];

async function allOperations() {
  const { paths } = await ok(call('GET', `${shared.stack.url}/openapi.json`));
  return Object.entries<any>(paths).flatMap(([path, methods]) =>
    Object.entries<any>(methods).map(([method, operation]) => ({ ...operation, path, method: method.toUpperCase() })),
  );
}

const urlOf = (path: string, valueOf: (name: string) => string) =>
  shared.stack.url + path.replaceAll(/\{(\w+)\}/g, (_, name) => valueOf(name));

test('no route lets one organization read or change what another has', async () => {
  const { stack } = shared;
  const name = `Victim ${randomUUID()}`;
  const victim = await newOrganization(stack, { name, platform: true });
  const stranger = await newOrganization(stack, { platform: true });
  const theirs: any = { organizationId: await organizationIdOf(stack, name) };
  const own = await stranger.start({ invitees: [person('Eve Other')] });
  const [reads, attempts] = [[], {}];
  for (const wave of WAVES) {
    for (const made of await Promise.all(wave.map((area) => area({ stack, victim, stranger, theirs, own })))) {
      reads.push(...made.reads.map((path) => stack.url + (path.startsWith('/trust/') ? path : `/sign/v1${path}`)));
      Object.assign(attempts, made.attempts);
    }
  }
  const readAll = () => Promise.all(reads.map((url) => ok(call('GET', url, undefined, bearer(victim.apiKey)))));
  const before = await readAll();

  // test/guarantee has a table of its own, by role.
  const operations = (await allOperations()).filter(
    ({ path }) => !/^\/(applicant|guarantor|beneficiary|g)\//.test(path),
  );
  // A new route must be added to its area.
  expect(new Set(operations.map(({ operationId }) => operationId))).toEqual(new Set(Object.keys(attempts)));

  const kinds = 'dossier key webhook batch signer identification consent proof archive hold account'.split(' ');
  const secrets = ['Ada Quill', 'Victim', '#123456', ...kinds.map((kind) => theirs[`${kind}Id`])];
  const [got, wanted]: unknown[][] = [[], []];
  for (const { path, method, operationId } of operations) {
    for (const { status, answer = {}, body, query = '', headers, ...ids } of attempts[operationId]) {
      const named = { ...theirs, token: tokenOf(own.links[0]), ...ids };
      const url = urlOf(path, (parameter) => named[parameter]) + query;
      // Or its 404 would say nothing.
      expect(url).not.toContain('undefined');
      const given = await call(method, url, body, { ...bearer(stranger.apiKey), ...headers });
      const told = secrets.filter((secret) => String(given.bytes).includes(secret));
      got.push({ operationId, status: given.status, answer: { ...given.body }, told });
      wanted.push({ operationId, status, answer, told: [] });
    }
  }
  expect(got).toMatchObject(wanted);

  // A platform's name for an account opens only its own account of that name.
  for (const user of [theirs.user, theirs.accountId, theirs.organizationId]) {
    const acting = { 'X-Impersonate-User': user };
    expect((await ok(stranger.request('GET', '/seal', undefined, acting))).subject).not.toContain('Victim');
  }
  expect(await readAll()).toEqual(before);
});

test("a reader's key changes nothing on any route, and a sender's only what is sent", async () => {
  const changing = (await allOperations()).filter(
    ({ method, security }) => method !== 'GET' && security?.some((scheme) => 'header' in scheme),
  );
  const admitted = async (role: string) => {
    const { apiKey } = await post(shared.api, '/clients', { role });
    const answers = await Promise.all(
      changing.map(({ method, path }) =>
        call(
          method,
          urlOf(path, () => randomUUID()),
          undefined,
          bearer(apiKey),
        ),
      ),
    );
    const paths = changing.filter((_, index) => answers[index].status !== 403).map(({ path }) => path);
    return new Set(paths.map((path) => path.split('/').slice(1, 4).join('/')));
  };
  const checking = ['validate', 'certificates', 'signature-fields'].map((name) => `trust/v1/${name}`);
  const sending = ['upload', 'attachments', 'dossiers', 'templates', 'batches', 'consents', 'accounts'].map(
    (name) => `sign/v1/${name}`,
  );
  expect(await admitted('reader')).toEqual(new Set(checking));
  expect(await admitted('sender')).toEqual(new Set([...checking, ...sending]));
});
