import { spawnSync } from 'node:child_process';
import { randomBytes, X509Certificate } from 'node:crypto';
import { join } from 'node:path';
import { afterAll, expect, test } from '@jest/globals';
import { Authority } from '../../backends/authority/authority.js';
import { localKeyStore } from '../../backends/keys/key-store.js';
import { createLocalKeys } from '../../backends/keys/local.js';
import { freePort } from '../../cli/embedded/ports.js';
import { openRecords } from '../../prisma/records.js';
import { createSigner, issuePersonal, signPdf, toPem } from '../../trust/index.js';
import { HASH, isBy, organizationAt, trustFor } from '../keys/caller.js';
import { newToken } from '../keys/token.js';
import { bearer, call, form, newOrganization, ok, person, sign, until } from '../support/client.js';
import { judgeWithPyhanko } from '../support/judges.js';
import { plainPdf } from '../support/pdfs.js';
import { withPostgres } from '../support/postgres.js';
import { sharedStack } from '../support/shared-stack.js';
import { countersign, READY } from '../support/stack.js';
import { withTemporal } from '../support/temporal.js';
import { testWith, toolPath } from '../support/tools.js';
import { folder, get, makeCertificate, openssl, put } from '../trust/openssl.js';
import { POLICY, startOutsideTsa } from './outside-tsa.js';
import { newDatabase, releasedDatabase } from './released-database.js';

const shared = sharedStack();
const YEAR = 365.25 * 86_400_000;

const as =
  (key: string, url = shared.stack.url) =>
  (method: string, path: string, body?: unknown) =>
    call(method, url + path, body, bearer(key));
const download = (path: string, url = shared.stack.url) => ok(call('GET', url + path));
const withData = (bytes: Uint8Array, data: object) => {
  const parts = form(bytes);
  parts.set('data', JSON.stringify(data));
  return parts;
};

/** All that OpenSSL says, whether or not it approves. */
function says(command: string) {
  const { stdout, stderr } = spawnSync(toolPath('openssl'), command.split(' '), { cwd: folder, encoding: 'utf8' });
  return stdout + stderr;
}

/** Writes leaf.pem, issuer.pem and root.pem. */
async function putChain(chain: string[], url?: string) {
  put('leaf.pem', chain[0]);
  put('issuer.pem', chain[1]);
  put('root.pem', await download('/pki/root.pem', url));
}

const askOcsp = (about = '-issuer issuer.pem -cert leaf.pem', url = shared.stack.url) =>
  says(`ocsp ${about} -CAfile root.pem -url ${url}/pki/ocsp -no_proxy 127.0.0.1 -resp_text`);

/** By the CRLs that the certificates themselves point to. */
async function checkCrls(chain: string[]) {
  const pointers = chain
    .slice(0, 2)
    .map((pem) => /http:[ -~]+?\.crl/.exec(new X509Certificate(pem).raw.toString())![0]);
  const crls = await Promise.all(pointers.map((url) => ok(call('GET', url))));
  put(
    'all.crl',
    crls.map((der) => `-----BEGIN X509 CRL-----\n${der.toString('base64')}\n-----END X509 CRL-----\n`).join(''),
  );
  return says('verify -x509_strict -crl_check_all -CAfile root.pem -CRLfile all.crl -untrusted issuer.pem leaf.pem');
}

testWith('openssl')('a revoked seal is replaced, and the very next OCSP answer and CRL show it', async () => {
  const api = await newOrganization(shared.stack);
  const seal = await api.get('/seal');
  await putChain(seal.chain);
  const { infoAccess } = new X509Certificate(seal.chain[0]);
  expect(infoAccess).toContain(`OCSP - URI:${shared.stack.url}/pki/ocsp`);
  expect(toPem(await ok(call('GET', /CA Issuers - URI:(\S+)/.exec(infoAccess!)![1])))).toBe(seal.chain[1]);
  const good = askOcsp();
  expect(good).toMatch(/Archive Cutoff.*OCSP Nonce.*leaf\.pem: good/s);
  expect(good).toContain('Response verify OK');
  expect(good).not.toContain('WARNING');
  expect(await checkCrls(seal.chain)).toBe('leaf.pem: OK\n');

  const path = `/trust/v1/issued-certificates/${seal.serialNumber.toUpperCase()}/revoke`;
  const revoke = (key: string, reason: string) => as(key)('POST', path, { reason });
  expect((await revoke(shared.api.apiKey, 'keyCompromise')).status).toBe(404);
  expect((await revoke(api.apiKey, 'certificateHold')).status).toBe(400);
  const revoked = await ok(revoke(api.apiKey, 'keyCompromise'));
  expect(revoked).toMatchObject({ kind: 'seal', status: 'revoked', reason: 'keyCompromise' });
  expect(askOcsp()).toMatch(/leaf\.pem: revoked.*Reason: keyCompromise/s);
  expect(await checkCrls(seal.chain)).toContain('0 depth lookup: certificate revoked');
  expect(await ok(revoke(api.apiKey, 'keyCompromise'))).toEqual(revoked);
  expect((await revoke(api.apiKey, 'superseded')).body.code).toBe('wrong_state');

  const [next, same] = await Promise.all([api.get('/seal'), api.get('/seal')]);
  expect(same).toEqual(next);
  const listed = async (query = '') =>
    (await ok(as(api.apiKey)('GET', `/trust/v1/issued-certificates${query}`))).certificates.map(
      ({ serialNumber }) => serialNumber,
    );
  expect(await listed()).toEqual([next.serialNumber, seal.serialNumber]);
  expect(await listed('?revoked=true&kind=seal')).toEqual([seal.serialNumber]);
});

testWith('openssl')('OCSP answers GET, and what it does not know or cannot read, in its own terms', async () => {
  await putChain((await shared.api.get('/seal')).chain);
  const mixed = askOcsp('-sha256 -issuer issuer.pem -cert leaf.pem -serial 0x1234');
  expect(mixed).toMatch(/leaf\.pem: good.*0x1234: unknown/s);
  expect(mixed).toContain('Response verify OK');
  // That serial is real, but the root did not issue it.
  expect(askOcsp(`-issuer root.pem -serial 0x${new X509Certificate(get('leaf.pem')).serialNumber}`)).toContain(
    ': unknown',
  );
  expect(askOcsp('-issuer leaf.pem -serial 1')).toContain('unauthorized (6)');

  openssl('ocsp -issuer issuer.pem -cert leaf.pem -reqout ask.der');
  // The nonce comes last, and this one puts both of base64's signs in the path.
  const request = get('ask.der').fill(Buffer.from('//////++++++', 'base64'), get('ask.der').length - 16);
  const base64 = request.toString('base64');
  for (const path of [base64, encodeURIComponent(base64)]) {
    put('answer.der', await download(`/pki/ocsp/${path}`));
    expect(says('ocsp -respin answer.der -CAfile root.pem -resp_text')).toMatch(/Cert Status: good.*verify OK/s);
  }

  const url = `${shared.stack.url}/pki/ocsp`;
  const bad = [undefined, 'hello', request.subarray(0, 40), randomBytes(100_000)].map((body) =>
    call('POST', url, body),
  );
  for (const { status, headers, bytes } of await Promise.all([...bad, call('GET', `${url}/%zz`), call('GET', url)]))
    expect([status, headers.get('Content-Type'), bytes.toString('hex')]).toEqual([
      200,
      'application/ocsp-response',
      '30030a0101',
    ]);
  expect((await call('GET', `${shared.stack.url}/pki/tsa.crl`)).status).toBe(404);
});

testWith('openssl')('the TSA speaks RFC 3161 to whoever has a key', async () => {
  const url = `${shared.stack.url}/pki/tsa`;
  const basic = { Authorization: `Basic ${btoa(shared.api.apiKey.replace('.', ':'))}`, 'Idempotency-Key': 'same' };
  const ask = async (options: string) => {
    put('ask.tsq', openssl(`ts -query -data root.pem ${options}`));
    put('answer.tsr', await ok(call('POST', url, get('ask.tsq'), basic)));
    return says('ts -reply -in answer.tsr -text');
  };
  const verify = (more = '') => says(`ts -verify -queryfile ask.tsq -in answer.tsr -CAfile root.pem${more}`);
  put('root.pem', await download('/pki/root.pem'));

  expect(await ask('-sha512 -cert')).toContain('Status: Granted');
  expect(verify()).toContain('Verification: OK');
  await ask('-sha256 -no_nonce');
  expect(verify()).toContain('signer certificate not found');
  const keys = await ok(as(shared.stack.operatorKey)('GET', '/admin/v1/ca'));
  put('tsa.pem', keys.findLast(({ role }) => role === 'tsa').certificate);
  expect(verify(' -untrusted tsa.pem')).toContain('Verification: OK');

  expect(await ask('-sha1')).toMatch(/Rejected.*unrecognized or unsupported algorithm/s);
  expect(await ask('-tspolicy 1.2.3')).toMatch(/Rejected.*policy is not supported/s);
  put('answer.tsr', await ok(call('POST', url, 'hello', basic)));
  expect(says('ts -reply -in answer.tsr -text')).toMatch(/Rejected.*wrong format/s);
  const refused = await call('POST', url, get('ask.tsq'));
  expect([refused.status, refused.headers.get('WWW-Authenticate')]).toEqual([401, expect.stringContaining('Basic')]);
});

testWith('openssl')('outside TSAs are asked by priority, and each one that fails is named', async () => {
  const tsa = await startOutsideTsa();
  try {
    const request = as((await newOrganization(shared.stack)).apiKey);
    const path = '/trust/v1/timestamp-authorities';
    const add = (name: string, more = {}) => ok(request('POST', path, { name, url: `${tsa.url}/${name}`, ...more }));
    const stamp = (data = {}) => request('POST', '/trust/v1/timestamps', withData(Buffer.from('Lease'), data));
    const stampedBy = async (root: string, data = {}) => {
      put('answer.tsr', await ok(stamp(data)));
      put('lease.txt', 'Lease');
      put('root.pem', root);
      return says('ts -verify -data lease.txt -in answer.tsr -CAfile root.pem').includes('Verification: OK');
    };
    const asked = () => tsa.asked.splice(0).map((one) => one.path);

    const faults = { down: 'HTTP 502', private: 'credentials', page: 'not an RFC 3161', nonce: 'nonce' };
    const names = [...Object.keys(faults), 'imprint', 'signature'];
    for (const [priority, name] of [...names.entries()].toReversed()) await add(name, { priority });
    const { status, body } = await stamp();
    expect([status, body.code, asked()]).toEqual([503, 'timestamp_unavailable', names]);
    for (const [name, cause] of Object.entries({
      ...faults,
      imprint: 'not a timestamp of these',
      signature: 'does not match',
    }))
      expect(body.detail).toMatch(new RegExp(`"${name}": [^"]*${cause}`));

    const credentials = { username: 'bank', password: 'hunter2' };
    const good = await add('good', { policy: POLICY, credentials, root: tsa.rootPem });
    expect(good).toMatchObject({ authentication: 'basic', root: tsa.rootPem });
    expect(await stampedBy(tsa.rootPem)).toBe(true);
    expect(says('ts -reply -in answer.tsr -text')).toContain(`Policy OID: ${POLICY}`);
    // Those that have just failed are asked last.
    expect(tsa.asked.at(-1)).toEqual({ path: 'good', authorization: `Basic ${btoa('bank:hunter2')}` });
    expect(asked()).toEqual(['good']);
    const stored = await withPostgres(shared.stack, (client) => client.query('SELECT * FROM "TimestampAuthority"'));
    const seen = stored.rows.map((row) => String(row.credentials)).join() + String((await request('GET', path)).bytes);
    expect(seen).not.toContain('hunter2');

    const replace = (more: object) =>
      ok(request('PUT', `${path}/${good.id}`, { name: 'good', url: good.url, ...more }));
    expect((await replace({ priority: 0 })).authentication).toBe('basic');
    expect((await replace({ url: `${tsa.url}/moved` })).authentication).toBe('none');
    await replace({ credentials: { token: 'abc' } });
    await ok(stamp({ timestampAuthorities: ['good'] }));
    expect(tsa.asked.splice(0)).toEqual([{ path: 'good', authorization: 'Bearer abc' }]);
    await replace({ enabled: false });
    expect((await stamp({ timestampAuthorities: ['good'] })).body.detail).toContain('"good" is disabled');

    await ok(request('POST', path, { name: 'built-in', priority: 1000 }));
    expect(await stampedBy(String(await download('/pki/root.pem')))).toBe(true);

    const refusal = async (sent: object) => (await request('POST', path, sent)).body.detail;
    expect(await refusal({ name: 'good', url: good.url })).toContain('Choose another name');
    expect(await refusal({ name: 'other' })).toContain('url: Is required');
    expect(await refusal({ name: 'other', url: good.url.replace('//', '//a:b@') })).toContain('"credentials"');
    expect(await refusal({ name: 'other', url: good.url, root: 'Example Root' })).toContain('root: Must be one');
  } finally {
    tsa.stop();
  }
});

test('upkeep runs at start by its Schedule, and a chore that fails holds up no other', async () => {
  const sql = (text: string) => withPostgres(shared.stack, async (client) => (await client.query(text)).rows);
  await withTemporal(shared.stack, async (temporal) => {
    const schedule = temporal.schedule.getHandle('upkeep/countersign');
    const described = () => schedule.describe().catch(() => null);
    const first = await until('the first run', async () => (await described())?.info.recentActions[0]);
    await temporal.workflow.getHandle(first.action.workflow.workflowId).result();
    expect((await schedule.describe()).spec.intervals).toMatchObject([{ every: 3_600_000 }]);

    await sql(`INSERT INTO "Counter" VALUES ('old', 1, now() - interval '2 days'), ('new', 1, now())`);
    await sql(`UPDATE "RevocationList" SET "thisUpdate" = now() - interval '1 day'`);
    await sql('ALTER TABLE "EnrolledKey" RENAME TO "Away"');
    const run = temporal.workflow.execute('upkeep', { workflowId: 'upkeep/by-hand', taskQueue: 'countersign' });
    const failure = await run
      .catch(({ cause }) => cause.message)
      .finally(() => sql('ALTER TABLE "Away" RENAME TO "EnrolledKey"'));
    expect(failure).toBe('These chores failed: warnOfExpiry');
  });
  expect(await sql(`SELECT name FROM "Counter" WHERE name IN ('old', 'new')`)).toEqual([{ name: 'new' }]);
  const fresh = await sql(`SELECT "thisUpdate" > now() - interval '1 hour' AS fresh FROM "RevocationList"`);
  expect(fresh).toEqual([{ fresh: true }, { fresh: true }]);

  await sql(`UPDATE "RevocationList" SET "thisUpdate" = now() - interval '1 day', der = 'stale'`);
  expect(String(await download('/pki/root.crl'))).toContain('Root CA');
  expect(String(await download('/pki/issuing.crl'))).toContain('Issuing CA');
});

const keyStores = { local: localKeyStore, pkcs11: null };
const open = (records) => Authority.open({ records, keyStores, store: 'local', publicUrl: 'https://sign.example.com' });

testWith('openssl')('the CA renews itself in time, once among rivals, and its old keys go on answering', async () => {
  const records = await openRecords(await newDatabase(shared.stack), randomBytes(32));
  try {
    const [authority, rival] = await Promise.all([open(records), open(records)]);
    const keys = createLocalKeys(records, authority, keyStores);
    const [oldRoot] = await authority.roots();
    const old = await keys.signerFor('Ada Quill');

    const renewals: string[] = [];
    for (const year of [3.5, 4.5, 9, 13.5, 14.5, 18]) {
      const now = new Date(Date.now() + year * YEAR);
      const renewed = (await Promise.all([authority.renewDue(now), rival.renewDue(now)])).flat();
      renewals.push([...new Set(renewed.map(({ name }) => name))].toSorted().join());
      // A new root is published before it is the current one.
      if (year === 14.5) expect(await authority.roots()).toEqual([oldRoot, expect.anything()]);
    }
    const generation = (number) => `issuing-${number},tsa-${number}`;
    expect(renewals).toEqual(['', generation(2), generation(3), generation(4), 'root-2', generation(5)]);
    const fresh = await keys.signerFor('Bo Quill');
    expect((await authority.roots()).map(toPem)).toEqual([fresh.chain[2], oldRoot].map(toPem));

    const organization = await records.organizations.create(
      { id: crypto.randomUUID(), name: 'Example Bank', timeZone: 'UTC', defaultCountry: null },
      crypto.randomUUID(),
    );
    const { publicKey } = await localKeyStore.generate({ type: 'ec', curve: 'P-256' });
    const subject = Object.entries({ o: 'Another Bank', cn: 'Invoices' }).map(([attribute, value]) => ({
      attribute,
      value,
    }));
    const enrolled = await keys.certify(organization, { publicKey, subject });
    expect(new X509Certificate(enrolled[0]).subject).toBe('O=Example Bank\nCN=Invoices');

    const { signer: seal } = await keys.sealOf(organization);
    await authority.revoke(new X509Certificate(fresh.chain[1]).serialNumber.toLowerCase(), 'cACompromise');
    await expect(keys.assertNotRevoked(enrolled)).rejects.toThrow(/Issuing CA 5" was revoked/);
    const { signer: next } = await keys.sealOf(organization);
    expect([seal, next].map(({ chain }) => new X509Certificate(chain[0]).issuer.slice(-4))).toEqual(['CA 5', 'CA 6']);

    put('root.pem', (await authority.roots()).map(toPem).join(''));
    for (const [chain, status] of [
      [old.chain, 'good'],
      [next.chain, 'good'],
      [fresh.chain.slice(1), 'revoked'],
    ] as const) {
      put('leaf.pem', toPem(chain[0]));
      put('issuer.pem', toPem(chain[1]));
      openssl('ocsp -issuer issuer.pem -cert leaf.pem -no_nonce -reqout ask.der');
      put('answer.der', await rival.answerOcsp(get('ask.der')));
      const answer = openssl('ocsp -respin answer.der -issuer issuer.pem -cert leaf.pem -no_nonce -CAfile root.pem');
      expect(String(answer)).toContain(`leaf.pem: ${status}`);
    }
    const oldIssuer = (await rival.issuerNamed('issuing'))!;
    expect(await authority.crlOf(oldIssuer)).toEqual(await rival.crlOf(oldIssuer));
  } finally {
    await records.close();
  }
});

test('a seal whose issuer has not ten years left is replaced once there is a newer one', async () => {
  const masterKey = randomBytes(32);
  const old = await releasedDatabase(shared.stack, masterKey, 5);
  const records = await openRecords(old.databaseUrl, masterKey);
  try {
    const authority = await open(records);
    const keys = createLocalKeys(records, authority, keyStores);
    const issuer = async () =>
      toPem((await keys.sealOf({ id: old.organizationId, name: 'Old Lettings' })).signer.chain[1]);
    expect(await issuer()).toBe(toPem(old.issuing.chain[0]));
    const [renewed] = await authority.renewDue(new Date());
    expect(await issuer()).toBe(toPem(renewed.certificate));
  } finally {
    await records.close();
  }
});

const testWithHsm = testWith('openssl', 'pyhanko', 'softhsm2-util');
let stopHsm = async () => {};
afterAll(() => stopHsm());

async function startWithHsm() {
  const masterKey = randomBytes(32);
  const old = await releasedDatabase(shared.stack, masterKey);
  const token = newToken();
  const url = `http://127.0.0.1:${await freePort()}`;
  const service = countersign(['serve'], {
    env: {
      ...token.env,
      DATABASE_URL: old.databaseUrl,
      TEMPORAL_ADDRESS: shared.stack.temporalAddress,
      COUNTERSIGN_TASK_QUEUE: 'released',
      COUNTERSIGN_PORT: new URL(url).port,
      COUNTERSIGN_PUBLIC_URL: url,
      COUNTERSIGN_MASTER_KEY: masterKey.toString('hex'),
      COUNTERSIGN_OPERATOR_KEY: shared.stack.operatorKey,
      COUNTERSIGN_FILES_DIR: join(folder, 'files'),
      COUNTERSIGN_SMTP_URL: shared.stack.smtpUrl,
      COUNTERSIGN_MAIL_FROM: 'sign@example.com',
      COUNTERSIGN_CA_KEY_STORE: 'pkcs11',
    },
  });
  stopHsm = async () => {
    await service.kill();
    token.remove();
    await withTemporal(shared.stack, ({ schedule }) => schedule.getHandle('upkeep/released').delete()).catch(() => {});
  };
  await service.prints(READY);
  return { old, token, url, stack: { ...shared.stack, url } };
}

/** A service is slow to start, so the tests that need an HSM share one. It runs on a released database. */
let started: ReturnType<typeof startWithHsm> | undefined;
const withHsm = () => (started ??= startWithHsm());

testWithHsm(
  'a released database keeps its root and its seal, signs at B-LTA, and moves its CA into an HSM',
  async () => {
    const { old, url } = await withHsm();
    const admin = as(shared.stack.operatorKey, url);
    const { apiKey } = await ok(admin('POST', `/admin/v1/organizations/${old.organizationId}/clients`, {}));
    const request = as(apiKey, url);
    const rootPem = toPem(old.root.chain[0]);
    expect(String(await download('/pki/root.pem', url))).toBe(rootPem);
    const seal = await ok(request('GET', '/sign/v1/seal'));
    expect(seal.chain).toEqual(old.seal.chain.map(toPem));
    await putChain(seal.chain, url);
    expect(askOcsp(undefined, url)).toContain('leaf.pem: good');

    // A signer's certificate of that time is in no register.
    const signer = createSigner(await issuePersonal(old.issuing, { name: 'Ada Quill', now: new Date() }));
    const earlier = await signPdf(await plainPdf(), { signer, time: new Date() });
    const extended = await ok(request('POST', '/trust/v1/extend', withData(earlier.bytes, { level: 'LTA' })));
    const names = async () => (await ok(admin('GET', '/admin/v1/ca'))).map(({ name }) => name);
    await until('upkeep to replace the issuer that has no pointers', async () => (await names()).includes('issuing-2'));
    const byOldSeal = await ok(request('POST', '/trust/v1/sign', withData(extended, { level: 'LTA' })));
    await ok(admin('POST', `/admin/v1/issued-certificates/${seal.serialNumber}/revoke`, { reason: 'superseded' }));
    expect(askOcsp(undefined, url)).toContain('leaf.pem: revoked');
    const verdicts = await judgeWithPyhanko(byOldSeal, { rootPem, longTermDays: 3650 });
    expect(verdicts.map(({ certificateName, trusted, longTerm }) => [certificateName, trusted, longTerm])).toEqual([
      // pyHanko's outlook wants a timestamp inside the signature, where none can be added afterwards.
      ['Ada Quill', true, expect.stringContaining('SIG_CONSTRAINTS_FAILURE')],
      ['Old Lettings', true, 'holds'],
    ]);

    for (const role of ['root', 'issuing']) await ok(admin('POST', '/admin/v1/ca/renew', { role }));
    const { chain } = await ok(request('GET', '/sign/v1/seal'));
    await putChain(chain, url);
    expect(String(get('root.pem'))).toBe(chain[2] + rootPem);
    expect(await checkCrls(chain)).toBe('leaf.pem: OK\n');
    expect(askOcsp(undefined, url)).toContain('Response verify OK');
    const stores = (await ok(admin('GET', '/admin/v1/ca'))).map(({ name, keyStore }) => `${name} ${keyStore}`);
    expect(stores.join()).toBe('root local,root-2 pkcs11,issuing local,issuing-2 pkcs11,issuing-3 pkcs11,tsa pkcs11');
  },
);

testWithHsm('a key in the HSM seals dossiers, and the seal follows its renewal', async () => {
  const { stack } = await withHsm();
  const { ask, post, read, certified, outcome, api } = await organizationAt(stack);
  // The root may have been renewed, and the judge is given one root.
  await ok(as(stack.operatorKey, stack.url)('POST', '/admin/v1/ca/renew', { role: 'tsa' }));
  const key = await certified('Vault', { store: 'pkcs11' });
  const path = `/keys/${key.id}`;
  const limited = trustFor(
    stack,
    (await ok(api.request('POST', '/clients', { scopes: ['trust-settings:write'] }))).apiKey,
  );
  expect(await limited.outcome('PATCH', path, { seal: true })).toBe('forbidden');
  await ok(ask('PATCH', path, { seal: true }));
  for (const change of [{ enabled: false }, { guards: { reason: true } }]) {
    expect(await outcome('PATCH', path, change)).toBe('wrong_state');
  }
  expect(await outcome('DELETE', path)).toBe('wrong_state');

  await post('/keys/renew', { thumbprint: key.thumbprint, subject: [{ attribute: 'CN', value: 'Vault 2' }] });
  expect((await api.get('/seal')).fingerprint).toBe(key.thumbprint);
  expect(await limited.outcome('POST', `${path}/certify`)).toBe('forbidden');
  expect(await post(`${path}/certify`)).toMatchObject({ store: 'pkcs11', seal: true, problems: [] });
  const { dossier, links } = await api.start({ invitees: [person('Ada Quill')] });
  await ok(sign(links[0]));
  await api.reaches(dossier, 'completed');
  const rootPem = (await read(path)).certificate.chain.at(-1);
  expect(await judgeWithPyhanko(await api.download(dossier), { rootPem, longTermDays: 3650 })).toMatchObject([
    { intact: true, trusted: true, certificateName: 'Vault 2', longTerm: 'holds' },
  ]);
  expect((await read(`${path}/uses`)).uses[0]).toMatchObject({ kind: 'seal', apiKeyId: null });

  expect(await ok(api.request('DELETE', '/seal'))).toMatchObject({ source: 'built-in' });
  expect(await ok(ask('DELETE', path))).toMatchObject({ state: 'deleted', problems: [] });
});

testWithHsm("only an organization's own label can be adopted, once, and with its own certificate", async () => {
  const { stack, token } = await withHsm();
  const [owner, stranger] = [await organizationAt(stack), await organizationAt(stack)];
  const certificate = makeCertificate('held').toString('base64');
  token.put(`${owner.id}/held`, get('held.key'));
  const terms = { name: 'Held', label: 'held', certificate };
  for (const label of ['held', `${owner.id}/held`, `../${owner.id}/held`]) {
    expect(await stranger.outcome('POST', '/keys/adopt', { ...terms, label })).toBe('not_found');
  }
  const other = makeCertificate('other').toString('base64');
  expect(await owner.outcome('POST', '/keys/adopt', { ...terms, certificate: other })).toBe('certificate_unsuitable');
  await owner.post('/keys/adopt', { ...terms, guards: { reason: true } });
  expect(await owner.outcome('POST', '/keys/adopt', { ...terms, name: 'Unguarded' })).toBe('wrong_state');
  const { signature } = await owner.post('/sign-hash', { key: 'Held', hash: HASH, reason: 'Test' });
  expect(isBy(get('held.pem'), signature)).toBe(true);
});
