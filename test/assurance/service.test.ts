import { afterAll, expect } from '@jest/globals';
import {
  accessibilityFaults,
  buttonNamed,
  consentAndSubmit,
  drawnPage,
  PHONE,
  useBrowser,
} from '../support/browser.js';
import { bearer, call, codeIn, form, newAddress, newOrganization, ok, person, until } from '../support/client.js';
import { pdfText, runTool } from '../support/judges.js';
import { withTemporal } from '../support/temporal.js';
import { testWith } from '../support/tools.js';
import { SECRET, startFreeRadius, startRelay } from './freeradius.js';

const world = useBrowser();
const withRadius = testWith('freeradius');
let started;
const stops = [];
afterAll(async () => {
  for (const stop of stops) stop();
  await (await started)?.stop();
});

/** An organization whose tokens are at level 3, behind a relay. */
async function withTokens(settings = {}) {
  const relay = await startRelay((await (started ??= startFreeRadius())).port);
  stops.push(relay.stop);
  const api = await newOrganization(world.stack, { name: 'Example Bank' });
  const provider = await ok(
    api.request('POST', '/identity-providers', {
      kind: 'radius',
      name: 'Staff token',
      level: 3,
      match: { claim: 'User-Name', equals: 'reference' },
      nameClaims: ['Callback-Id'],
      servers: [{ host: '127.0.0.1', port: relay.port }],
      secret: SECRET,
      timeoutSeconds: 1,
      tries: 5,
      ...settings,
    }),
  );
  const passcode = (link, userName, typed, more = {}, headers = {}) =>
    call('POST', `${link}/passcode`, { providerId: provider.id, userName, passcode: typed, ...more }, headers);
  return { api, provider, relay, passcode };
}

let serial = 770_000;
const fresh = () => String((serial += 1));
const viewOf = (link, session?) => ok(call('GET', `${link}/dossier`, undefined, session ? bearer(session) : {}));
const lastCode = (to, count = 1) =>
  until('a code', async () => (await world.stack.messages(to)).map(codeIn).filter(Boolean)[count - 1]);

testWith(
  'freeradius',
  'chromium',
  'pdfsig',
  'pdftotext',
)(
  'on a phone: a choice, a wrong person, a challenge, an advanced signature, and a second dossier with no question',
  async () => {
    const { api, relay } = await withTokens();
    const invitees = [person('Ada Quill', { reference: 'ada' })];
    const { dossier, links } = await api.start({ invitees, assuranceLevel: 1, signatureLevel: 'aes' });
    const page = await world.open(links[0], PHONE);
    await buttonNamed(page, /^Email me a code/).waitFor();
    await buttonNamed(page, 'Continue with Staff token').click();
    async function enter(label, typed, userName?) {
      if (userName) await page.getByLabel('User name').fill(userName);
      await page.getByLabel(label, { exact: true }).fill(typed);
      await buttonNamed(page, 'Confirm').click();
    }
    relay.onRequest = (datagram) => (relay.requests.length === 1 ? [] : [datagram]);
    await enter('Passcode', fresh(), 'bob');
    await page.getByRole('alert').getByText('does not belong to the invited person').waitFor();
    expect(await accessibilityFaults(page)).toEqual([]);
    await enter('Passcode', 'pin-of-ada', 'ada');
    await page.getByText('Enter the code on token <0042>.').waitFor();
    await enter('Your answer', '778899');
    await drawnPage(page).waitFor();
    // Another tab takes the session over, and this one takes it back unasked.
    const tab = await page.context().newPage();
    await tab.goto(links[0]);
    await drawnPage(tab).waitFor();
    await page.bringToFront();
    await consentAndSubmit(page);
    await api.reaches(dossier, 'completed');

    const second = await api.start({ invitees, assuranceLevel: 3 });
    await tab.bringToFront();
    await tab.goto(second.links[0]);
    await drawnPage(tab).waitFor();
    expect((await api.events(second.dossier)).find(({ type }) => type === 'invitee.authenticated').data).toMatchObject({
      fromDossierId: dossier.id,
      identity: { subject: 'ada', level: 3 },
    });

    expect(String((await runTool('pdfsig', ['-nocert', await api.download(dossier)])).stdout)).toMatch(
      /Distinguished Name: CN=Augusta Ada Quill,serialNumber=ada\n[^]*Signature is Valid/i,
    );
    const report = await until('the report', async () => {
      const { status, bytes } = await api.request('GET', `/dossiers/${dossier.id}/download?type=auditReport`);
      return status === 200 && (await pdfText(bytes)).replaceAll(/\s+/g, ' ');
    });
    for (const told of [
      'Signed in at "Staff token" as Augusta Ada Quill',
      '26.9.1: "token=0042"',
      'Someone else signed in',
    ])
      expect(report).toContain(told);

    const { events } = await withTemporal(world.stack, (client) =>
      client.workflow.getHandle(dossier.workflowId).fetchHistory(),
    );
    const payloads = JSON.stringify(events).replaceAll(/"data":"([\w+/=]+)"/g, (_, data) =>
      String(Buffer.from(data, 'base64')),
    );
    expect(payloads).toContain('Augusta Ada Quill');
    expect(payloads + JSON.stringify(await api.events(dossier)) + report + world.stack.output()).not.toMatch(
      /pin-of-ada|\b778899\b|tunnel secret/,
    );
  },
);

withRadius('a used passcode and a used challenge fail, and five wrong tries block, also under one key', async () => {
  const { api, passcode, relay } = await withTokens();
  const named = { reference: 'ada', authenticationMethods: ['provider:staff token'] };
  const {
    dossier,
    links: [link],
  } = await api.start({ invitees: [person('Ada Quill', named)] });
  const challenged = async () => ({ challenge: (await ok(passcode(link, 'ada', 'pin-of-ada'))).challenge.token });
  const [used, first] = [fresh(), await challenged()];
  const { session } = await ok(passcode(link, 'ada', used, first, { 'Idempotency-Key': 'same' }));
  expect((await viewOf(link, session)).files).toHaveLength(1);
  expect((await passcode(link, 'ada', fresh(), first, { 'Idempotency-Key': 'same' })).body.code).toBe('code_expired');

  const recorded = relay.replies.at(-1);
  const second = await challenged();
  relay.onReply = (reply) => [Buffer.concat([Buffer.of(recorded[0], reply[1]), recorded.subarray(2)]), reply];
  expect((await passcode(link, 'ada', used, second)).body).toMatchObject({
    code: 'code_wrong',
    detail: expect.stringContaining('left: 4'),
  });
  const codes = [];
  for (const guess of ['a', 'b', 'c', 'd', 'pin-of-ada'])
    codes.push((await passcode(link, 'ada', guess, {}, { 'Idempotency-Key': 'same' })).body.code);
  expect(codes).toEqual(['code_wrong', 'code_wrong', 'code_wrong', 'blocked', 'blocked']);
  expect((await viewOf(link, session)).files).toEqual([]);
  await ok(api.request('POST', `/dossiers/${dossier.id}/invitees/${dossier.invitees[0].id}/unblock`));
  // Some servers answer a wrong code with another challenge.
  for (let round = 0; round < 4; round++) await challenged();
  expect((await api.events(dossier)).at(-1)).toMatchObject({ type: 'invitee.codeWrong', data: { tries: 1 } });
});

withRadius(
  'a server gets one passcode at a time; one that is down costs no try, and the organization learns of it',
  async () => {
    const { api, passcode, provider, relay } = await withTokens({ tries: 1, timeoutSeconds: 30 });
    const {
      dossier,
      links: [link],
    } = await api.start({ assuranceLevel: 3, invitees: [person('Bob Quill', { reference: 'bob' })] });
    relay.onRequest = () => [];
    const first = passcode(link, 'bob', fresh());
    const held = await until('the request', async () => relay.requests[0]);
    expect((await passcode(link, 'bob', fresh())).body.code).toBe('too_soon');
    relay.pass(held);
    expect((await ok(first)).session).toEqual(expect.any(String));

    relay.stop();
    expect((await passcode(link, 'bob', fresh())).status).toBe(503);
    expect((await api.get(`/identity-providers/${provider.id}`)).lastFailure.detail).toContain('cannot be reached');
    expect((await api.events(dossier)).map(({ type }) => type)).not.toContain('invitee.codeWrong');
    // A refusal that comes too late looks like this too, so even these have an end.
    const statuses = [];
    for (let tries = 3; tries <= 21; tries++) statuses.push((await passcode(link, 'bob', fresh())).status);
    expect(statuses).toEqual([...Array(18).fill(503), 429]);
  },
);

withRadius('a higher demand asks only for the step up, and a pass opens nothing else', async () => {
  const { api, passcode } = await withTokens();
  const bob = person('Bob Quill', { reference: 'bob' });
  const start = async (invitee, from = api) => {
    const { dossier, links } = await from.start({ invitees: [invitee] });
    return { dossier, link: links[0] };
  };
  const resume = async ({ link }, { pass }) =>
    (await ok(call('POST', `${link}/resume`, { passes: [pass.token, 'junk'] }))).session;
  const high = await start({ ...bob, authenticationMethods: ['otp_email'], assuranceLevel: 3 });
  const low = await start({ ...bob, assuranceLevel: 1 });
  expect((await passcode(high.link, 'bob', fresh())).body.code).toBe('wrong_state');
  await ok(call('POST', `${low.link}/otp?method=otp_email`));
  const { session } = await ok(call('POST', `${low.link}/otp/verify`, { code: await lastCode(bob.email) }));
  const atOne = await viewOf(low.link, session);
  expect(atOne).toMatchObject({ authentication: null, othersWaiting: 0 });

  const halfway = await resume(high, atOne);
  expect(await viewOf(high.link, halfway)).toMatchObject({
    files: [],
    authentication: { step: 2, steps: 2, ways: [{ provider: { name: 'Staff token' } }] },
  });
  expect((await call('POST', `${high.link}/otp?method=otp_email`, undefined, bearer(halfway))).status).toBe(409);
  const atThree = await viewOf(high.link, (await ok(passcode(high.link, 'bob', fresh(), {}, bearer(halfway)))).session);
  expect(atThree.files).toHaveLength(1);

  const stranger = await start({ ...bob, email: newAddress('other'), reference: 'other', assuranceLevel: 1 });
  const elsewhere = await start({ ...bob, assuranceLevel: 1 }, await newOrganization(world.stack));
  expect([await resume(stranger, atThree), await resume(elsewhere, atThree)]).toEqual([null, null]);
  await ok(
    api.request('PATCH', `/dossiers/${high.dossier.id}/invitees/${high.dossier.invitees[0].id}`, { name: 'Rob Quill' }),
  );
  expect(await resume(await start({ ...bob, assuranceLevel: 3 }), atThree)).toBeNull();
});

withRadius("a template's level holds for its dossiers, and nobody is let in who could not meet it", async () => {
  const { api } = await withTokens();
  const files = [await api.upload()];
  const terms = {
    name: 'Loan',
    files,
    assuranceLevel: 3,
    allowDelegation: true,
    roles: [{ name: 'Borrower', assuranceLevel: 1 }],
  };
  const { id: templateId } = await ok(api.request('POST', '/templates', terms));
  const make = (more) =>
    api.request('POST', '/dossiers', { templateId, invitees: [person('Bob Quill', { role: 'Borrower', ...more })] });
  expect((await make({})).body.errors).toEqual([
    { path: 'invitees[0].assuranceLevel', message: expect.stringContaining('give the reference that "Staff token"') },
  ]);
  expect(await ok(make({ reference: 'bob' }))).toMatchObject({ assuranceLevel: 3, invitees: [{ assuranceLevel: 3 }] });

  const batchOf = async (id) => {
    const rows = form(Buffer.from('name,email,phone\nBob Quill,bob@example.com,\n'), { name: 'rows.csv' });
    rows.set('templateId', id);
    return JSON.stringify((await api.request('POST', '/batches', rows)).body);
  };
  expect(await batchOf(templateId)).toContain('which a row cannot give');
  const bySms = await ok(api.request('POST', '/templates', { ...terms, assuranceLevel: 2 }));
  expect(await batchOf(bySms.id)).toContain('cannot confirm who they are without it');
});

withRadius("another organization's provider cannot be named, and a place is not passed on to a dead end", async () => {
  const { api, provider, passcode } = await withTokens();
  const bob = person('Bob Quill', { reference: 'bob', authenticationMethods: [`provider:${provider.id}`] });
  const other = await newOrganization(world.stack);
  const refused = await other.request('POST', '/dossiers', {
    name: 'Loan',
    files: [await other.upload()],
    invitees: [bob],
  });
  expect(refused.body.errors[0].message).toContain("is none of this organization's");
  const {
    links: [link],
  } = await api.start({ invitees: [bob], allowDelegation: true });
  const { session } = await ok(passcode(link, 'bob', fresh()));
  expect((await call('POST', `${link}/delegate`, person('Cy Quill'), bearer(session))).body.code).toBe('forbidden');
});

testWith('chromium')('a code can be chosen, and the choice can be taken back', async () => {
  const phoneNumber = '+12025550168';
  const ada = person('Ada Quill', { phoneNumber, assuranceLevel: 1 });
  const page = await world.open((await world.api.start({ invitees: [ada] })).links[0], PHONE);
  await buttonNamed(page, /^Text me a code/).click();
  await page.getByLabel('Six-digit code').waitFor();
  await buttonNamed(page, 'Choose another way').click();
  await buttonNamed(page, /^Text me a code/).click();
  await page.getByLabel('Six-digit code').fill(await lastCode(phoneNumber));
  await buttonNamed(page, 'Confirm').click();
  await drawnPage(page).waitFor();
});
