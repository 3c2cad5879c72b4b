import { afterAll, afterEach, beforeAll, expect, test } from '@jest/globals';
import { Client as Temporal, Connection } from '@temporalio/client';
import pg from 'pg';
import {
  accessibilityFaults,
  buttonNamed,
  consentAndSubmit,
  downloadNamed,
  PHONE,
  sees,
  useBrowser,
} from '../support/browser.js';
import { bearer, call, type Client, field, newOrganization, ok, person, until } from '../support/client.js';
import { type Holding, type MockProvider, serve, startProvider } from '../support/csc.js';
import { judgeTimestampsWithPyhanko, judgeWithPyhanko, pdfText, runTool } from '../support/judges.js';
import { onePagePdf } from '../support/pdfs.js';
import { testWith } from '../support/tools.js';
import { startCertomancer } from './certomancer.js';

const world = useBrowser();
const [PIN, WRONG] = ['4829137560', '9991113335'];
let mock: MockProvider;

const trust = (method: string, path: string, body?: unknown, api = world.api) =>
  call(method, `${world.stack.url}/trust/v1${path}`, body, bearer(api.apiKey));
const signer = (name: string, id: string, provider = 'Example Trust 1', rest = {}) =>
  person(name, { credential: { provider, id }, ...rest });
const consent = (link: string, authorization?: object, headers = {}) =>
  call('POST', `${link}/sign`, { consent: true, authorization }, headers);
const settled = (link: string) =>
  until('the outcome', () =>
    ok(call('GET', `${link}/dossier`)).then((view) => (view.status === 'signing' ? null : view)),
  );
const attempt = (link: string, authorization?: object) => ok(consent(link, authorization)).then(() => settled(link));
const tries = (id: string) => mock.count('credentials/authorize', id);

async function startFor(id: string, holding: Holding, api: Client = world.api) {
  await mock.enrol(id, holding);
  const { dossier, links } = await api.start({ signatureLevel: 'qes', invitees: [signer('Ada Quill', id)] });
  return { dossier, link: links[0] as string };
}

async function query(text: string) {
  const database = new pg.Client(world.stack.databaseUrl);
  await database.connect();
  return (await database.query(text).finally(() => database.end())).rows;
}

beforeAll(async () => {
  mock = await startProvider();
  for (const terms of [mock.terms(1, 'basic'), mock.terms(2, 'oauth2')]) await ok(trust('POST', '/providers', terms));
});
afterEach(() => mock.overrides.clear());
afterAll(() => mock?.stop());

test("a provider is tried out, keeps its secret, and lists a user's credentials", async () => {
  const { providers } = await ok(trust('GET', '/providers'));
  expect(providers.map(({ auth }: any) => auth)).toEqual([
    { type: 'basic', username: 'example' },
    { type: 'oauth2', clientId: 'example' },
  ]);
  const refused = await Promise.all([
    trust('POST', '/providers', mock.terms(1)),
    trust('PUT', `/providers/${providers[1].id}`, mock.terms(1)),
    trust('POST', '/providers', { ...mock.terms(1), name: 'Other', auth: { type: 'bearer', token: 'wrong' } }),
  ]);
  expect(refused.map(({ body }) => body.code)).toEqual(['name_taken', 'name_taken', 'provider_refused']);

  await mock.enrol('dee-1', { user: 'dee', name: 'Dee Quill', pin: PIN });
  await mock.enrol('dee-2', { user: 'dee', statements: ['compliance'] });
  await mock.enrol('eli-1', { user: 'eli' });
  expect((await ok(trust('GET', `/providers/${providers[0].id}/credentials?userId=dee`))).credentials).toMatchObject([
    { id: 'dee-1', qualified: true, certificate: { name: 'Dee Quill' }, demands: { pin: { numeric: true } } },
    { id: 'dee-2', qualified: false, reason: expect.stringContaining('QcSSCD') },
  ]);

  const files = [await world.api.upload()];
  const create = async (credential?: object, more = {}) => {
    const invitees = [
      person('Dee Quill', { credential: credential && { provider: 'Example Trust 2', ...credential } }),
    ];
    return (
      await world.api.request('POST', '/dossiers', { name: 'Loan', signatureLevel: 'qes', files, invitees, ...more })
    ).body;
  };
  const answers = await Promise.all([
    create(),
    create({ id: 'dee-2' }),
    create({ id: 'none' }),
    create({ userId: 'dee' }),
    create({ id: 'dee-1', provider: 'Nobody' }),
    create({ id: 'dee-1' }, { signatureLevel: 'ses' }),
    create({ id: 'dee-1' }, { allowDelegation: true }),
  ]);
  expect(answers.map(({ code, errors }) => `${code} ${errors[0].path}`)).toEqual([
    'invalid_request invitees[0].credential',
    'not_qualified invitees[0].credential',
    'provider_refused invitees[0].credential',
    'provider_refused invitees[0].credential',
    'not_found invitees[0].credential.provider',
    'invalid_request invitees[0].credential',
    'invalid_request invitees[0].allowDelegation',
  ]);
  const draft = await create({ userId: 'eli' });
  expect(draft.invitees[0].credential).toMatchObject({ id: 'eli-1', providerName: 'Example Trust 2' });
  expect((await ok(world.api.request('PUT', `/dossiers/${draft.id}`, draft))).invitees).toEqual(draft.invitees);

  const roles = [{ name: 'Borrower' }];
  const template = await ok(
    world.api.request('POST', '/templates', { name: 'Loan', signatureLevel: 'qes', files, roles }),
  );
  const invitees = [signer('Dee Quill', 'dee-1', providers[0].id, { role: 'Borrower' })];
  expect((await world.api.create({ templateId: template.id, files, invitees })).invitees[0].credential.id).toBe(
    'dee-1',
  );
});

testWith(
  'certomancer-csc',
  'pyhanko',
  'pdftotext',
  'openssl',
)("two signers sign three files at certomancer's server, each with one authorization", async () => {
  const { api } = world;
  const server = await startCertomancer();
  try {
    await ok(trust('POST', '/providers', { name: 'Certomancer', url: server.url }));
    const files = [
      await api.upload(),
      await api.upload(),
      await api.upload(Buffer.from('Pay 100'), { name: 'Order.txt' }),
    ];
    const terms = { name: 'Loan', signatureLevel: 'qes', files };
    const plain = await api.request('POST', '/dossiers', {
      ...terms,
      invitees: [signer('Cy Plain', 'pki/plain', 'Certomancer')],
    });
    expect(plain.body).toMatchObject({ code: 'not_qualified', detail: expect.stringContaining('QcCompliance') });

    const invitees = [
      signer('Ada Quill', 'pki/ada', 'Certomancer', { fields: [field('signature', files[0].id)] }),
      signer('Bo Quill', 'pki/bo', 'Certomancer', { fields: [field('signature', files[0].id, { x: 300 })] }),
    ];
    const { dossier, links } = await api.start({ ...terms, invitees });
    for (const link of links) await ok(consent(link));
    await api.when(dossier, 'its protection', ({ protectedUntil }) => protectedUntil);
    expect(server.output().match(/POST \/csc\/v1\/credentials\/authorize/g)).toHaveLength(2);

    const [pdf, , cades] = await Promise.all(files.map(({ id }) => api.download(dossier, `&file=${id}`)));
    const holds = { intact: true, coversRevision: true, changesAllowed: true, trusted: true };
    expect(await judgeWithPyhanko(pdf, { rootPem: server.rootPem })).toMatchObject([
      { ...holds, certificateName: 'Ada Quill' },
      { ...holds, certificateName: 'Bo Quill' },
    ]);
    expect(await judgeTimestampsWithPyhanko(pdf)).toMatchObject([{ intact: true }]);
    const check = [
      'cms',
      '-verify',
      '-inform',
      'DER',
      '-purpose',
      'any',
      '-in',
      cades,
      '-CAfile',
      Buffer.from(server.rootPem),
    ];
    expect(String((await runTool('openssl', check)).stdout)).toBe('Pay 100');

    expect((await api.events(dossier)).find(({ type }) => type === 'invitee.signed').data).toMatchObject({
      level: 'qes',
      provider: { name: 'Certomancer', credentialId: 'pki/ada', presented: [] },
      certificate: { subject: 'CN=Ada Quill', issuer: 'CN=Example Qualified Root' },
    });
    const report = await pdfText(await api.get(`/dossiers/${dossier.id}/download?type=auditReport`));
    expect(report).toMatch(/Qualified electronic signature \(QES\)[^]*Signed at\W+Certomancer/);
    expect(report).not.toContain('not a qualified electronic');
  } finally {
    await server.stop();
  }
});

test('what one authorization cannot sign, or one person could sign twice, is refused at the start', async () => {
  await mock.enrol('twice');
  const objects = ['A', 'B'].map(
    (name) => `<</Subtype /Widget /FT /Sig /T (${name}) /P 3 0 R /Rect [9 9 200 60] /F 4>>`,
  );
  const file = await world.api.upload(
    onePagePdf({ catalog: '/AcroForm <</Fields [6 0 R 7 0 R]>>', page: '/Annots [6 0 R 7 0 R]', objects }),
  );
  const create = (invitees: object[], groups: object[] = []) =>
    world.api.request('POST', '/dossiers', { name: 'Loan', signatureLevel: 'qes', files: [file], invitees, groups });
  const ada = (rest: object) => signer('Ada Quill', 'twice', undefined, rest);
  const fields = ['A', 'B'].map((name) => ({ type: 'signature', file: file.id, name }));
  expect((await create([ada({ fields })])).body.detail).toContain('need more than one signature');
  expect((await create([ada({ fields: [fields[0]] })])).status).toBe(201);
  const board = await create([ada({ group: 'Board' }), ada({ group: 'Board' })], [{ name: 'Board', required: 2 }]);
  expect(board.body.detail).toContain('the same person');
});

test('each PIN is presented once and kept nowhere, and three wrong ones block the link', async () => {
  const { api, stack } = world;
  const { dossier, link } = await startFor('wrong', { pin: PIN });
  expect((await consent(link)).body.errors).toEqual([{ path: 'authorization.pin', message: expect.any(String) }]);

  const key = { 'Idempotency-Key': 'first' };
  await Promise.all([1, 2].map(() => ok(consent(link, { pin: WRONG }, key))));
  expect(await settled(link)).toMatchObject({
    status: 'open',
    invitee: { state: null },
    qualified: { attempt: 2, triesLeft: 2, failure: { fault: 'pin_wrong' } },
  });
  // The key's record does not depend on the PIN, so it gives no way to test guesses.
  await ok(consent(link, { pin: PIN }, key));
  await attempt(link, { pin: WRONG, attempt: 1 });
  expect(tries('wrong')).toBe(1);

  await attempt(link, { pin: WRONG, attempt: 2 });
  expect((await attempt(link, { pin: WRONG })).status).toBe('blocked');
  expect((await consent(link, { pin: PIN })).body.code).toBe('blocked');
  await ok(api.request('POST', `/dossiers/${dossier.id}/invitees/${dossier.invitees[0].id}/unblock`));
  expect((await attempt(link, { pin: PIN })).status).toBe('completed');
  expect(tries('wrong')).toBe(4);

  const connection = await Connection.connect({ address: stack.temporalAddress });
  const handle = new Temporal({ connection }).workflow.getHandle(dossier.workflowId);
  const history = await handle.fetchHistory().finally(() => connection.close());
  const payloads = JSON.stringify(history).replaceAll(/"data":"([^"]+)"/g, (_, data) => atob(data));
  const [{ tables }] = await query(`SELECT schema_to_xml('public', true, false, '')::text AS tables`);
  for (const kept of [payloads, tables]) expect(kept).toContain('invitee.signingFailed');
  for (const kept of [payloads, tables, stack.output()])
    expect(kept).not.toMatch(new RegExp(`${PIN}|${WRONG}|login-password`));
  expect(await query('SELECT id FROM "ProviderAuthorization" WHERE secrets IS NOT NULL')).toEqual([]);
});

test('an outage, a lapsed PIN or a changed credential takes the consent back and costs no try', async () => {
  const { api } = world;
  const { dossier, link } = await startFor('changing', { pin: PIN });
  const faultOf = async () => (await attempt(link, { pin: PIN })).qualified;
  mock.overrides.set('credentials/authorize', () => undefined);
  expect(await faultOf()).toMatchObject({ triesLeft: 3, failure: { fault: 'unavailable' } });
  mock.overrides.set('credentials/info', (usual) =>
    query(`UPDATE "ProviderAuthorization" SET "expiresAt" = now() - interval '1 second'`).then(usual),
  );
  expect(await faultOf()).toMatchObject({ triesLeft: 3, failure: { fault: 'lapsed' } });
  mock.overrides.clear();
  for (const change of [{ statements: [] }, { name: 'Eve Other' }]) {
    await mock.enrol('changing', { pin: PIN, ...change });
    expect(await faultOf()).toMatchObject({ triesLeft: 3, failure: { fault: 'unusable' } });
  }
  expect(tries('changing')).toBe(1);
  expect((await api.get(`/dossiers/${dossier.id}`)).problems).toMatchObject([{ code: 'provider_unusable' }]);

  await mock.enrol('renewed');
  const credential = { provider: 'Example Trust 2', id: 'renewed' };
  await ok(api.request('PATCH', `/dossiers/${dossier.id}/invitees/${dossier.invitees[0].id}`, { credential }));
  expect((await attempt(link)).status).toBe('completed');
});

test('a TSA that is away costs the signer no second code', async () => {
  let isAway = true;
  const tsa = await serve(async (_request, body, response) => {
    if (isAway) return void response.writeHead(503).end();
    response.setHeader('Content-Type', 'application/timestamp-reply').end(await mock.authority.exchange(body));
  });
  try {
    const api = await newOrganization(world.stack);
    await ok(trust('POST', '/timestamp-authorities', { name: 'Outside', url: tsa.origin }, api));
    await ok(trust('POST', '/providers', mock.terms(1), api));
    const { dossier, link } = await startFor('patient', { code: true }, api);
    await ok(call('POST', `${link}/provider-code`));
    expect((await call('POST', `${link}/provider-code`)).body.code).toBe('too_soon');
    await ok(consent(link, { code: mock.lastCode('patient') }));
    await api.when(dossier, 'the problem', ({ problems }) => problems[0]?.code === 'timestamp_unavailable');
    isAway = false;
    await api.reaches(dossier, 'completed');
    expect([mock.count('credentials/sendOTP', 'patient'), tries('patient')]).toEqual([1, 1]);
  } finally {
    await tsa.stop();
  }
});

testWith('chromium')('on a phone, a signer reads files of any kind and signs with a PIN and a code', async () => {
  const { api } = world;
  await mock.enrol('phone', { pin: PIN, code: true, raw: true });
  const xml = '<?xml version="1.0"?>\n<order>\n  <pay currency="EUR">100</pay>\n  <img src="/none"/>\n</order>\n';
  const files = [
    await api.upload(Buffer.from(xml), { name: 'Order.xml' }),
    await api.upload(Buffer.of(0, 1, 2, 3), { name: 'Drawing.dwg' }),
  ];
  const invitees = [signer('Ada Quill', 'phone', 'Example Trust 2')];
  const { links } = await api.start({ signatureLevel: 'qes', files, invitees });
  const page = await world.open(links[0], PHONE);
  expect(await page.locator('pre').textContent()).toBe(xml);
  await page.getByText('This kind of file cannot be shown here').waitFor();
  await consentAndSubmit(page, 'Continue');
  await page.getByText('“Drawing.dwg” cannot be shown here in full').waitFor();
  await buttonNamed(page, 'Back').click();
  const [drawing] = await Promise.all([
    page.waitForEvent('download'),
    page.locator('#document-2').getByRole('link').click(),
  ]);
  expect(drawing.suggestedFilename()).toBe('Drawing.dwg');

  await consentAndSubmit(page, 'Continue');
  await page.getByText('Issued by Example Trust CA').waitFor();
  await buttonNamed(page, 'Sign now').click();
  await page.getByText('Enter your PIN.').waitFor();
  expect(mock.count('credentials/getChallenge', 'phone')).toBe(0);
  async function signWith(pin: string) {
    await page.getByLabel('Signature PIN').fill(pin);
    await buttonNamed(page, 'Send me a code').click();
    await page.getByText('Example Trust 2 has sent you a code.').waitFor();
    await page.getByLabel('One-time code').fill(mock.lastCode('phone')!);
    await buttonNamed(page, 'Sign now').click();
  }
  await signWith(WRONG);
  const failure = 'The PIN or the code is not right. Nothing was signed. You have 2 tries left.';
  await page.getByText(failure).waitFor();
  expect(await accessibilityFaults(page)).toEqual([]);
  expect(String(await ok(call('GET', links[0])))).toContain(failure);
  await signWith(PIN);
  await sees(page, 'Signed and complete');
  await page.getByText('with a qualified certificate held at Example Trust 2').waitFor();
  expect((await downloadNamed(page, 'Download Drawing.dwg')).name).toBe('Drawing.dwg.p7m');
  expect(tries('phone')).toBe(2);
});
