import { createHash, randomBytes } from 'node:crypto';
import { expect, test } from '@jest/globals';
import { unzipSync } from 'fflate';
import { call, field, linkIn, newOrganization, ok, person, sign } from '../support/client.js';
import { judgeWithPyhanko, pdfText } from '../support/judges.js';
import { onePagePdf, plainPdf, stream } from '../support/pdfs.js';
import { sharedStack } from '../support/shared-stack.js';
import { withTemporal } from '../support/temporal.js';
import { testWith } from '../support/tools.js';

const shared = sharedStack();
const good = { intact: true, changesAllowed: true };
const statusOf = async (link: string) => (await ok(call('GET', `${link}/dossier`))).status;
const inviteePath = (dossier: any, index = 0) => `/dossiers/${dossier.id}/invitees/${dossier.invitees[index].id}`;
const ended = (dossier: any) =>
  withTemporal(shared.stack, (client) => client.workflow.getHandle(dossier.workflowId).result());

testWith('pyhanko', 'pdftotext')('someone is added after the first signature, which stays valid', async () => {
  const { api } = shared;
  const file = await api.upload();
  const signer = (position: number, y: number) =>
    person('Ada Quill', {
      position,
      fields: [field('signature', file.id, { y }), field('text', file.id, { x: 300, y }, { defaultValue: `At ${y}` })],
    });
  const { dossier, links } = await api.start({ files: [file], invitees: [signer(1, 200), signer(2, 300)] });
  await ok(sign(links[0]));
  const add = (invitee: object, headers = {}) =>
    api.request('POST', `/dossiers/${dossier.id}/invitees`, invitee, headers);
  for (const position of [1, 4])
    expect((await add(signer(position, 400))).body.errors).toMatchObject([{ path: 'position' }]);

  const late = signer(3, 400);
  const added = await ok(add(late, { 'Idempotency-Key': dossier.id }));
  expect(await ok(add(late, { 'Idempotency-Key': dossier.id }))).toEqual(added);
  const [{ inviteUri }] = await api.invite({ id: dossier.id, invitees: [added] });
  expect(await statusOf(inviteUri)).toBe('waiting');
  for (const link of [links[1], inviteUri]) await ok(sign(link));
  await api.reaches(dossier, 'completed');
  const signed = await api.download(dossier);
  expect(await judgeWithPyhanko(signed)).toMatchObject([good, good, good]);
  expect(await pdfText(signed)).toMatch(/At 200[^]*At 300[^]*At 400/);
  expect((await add(signer(4, 500))).status).toBe(409);
});

test('a corrected address voids the old links, clears the bounce and invites again', async () => {
  const { api } = shared;
  const { dossier, links } = await api.start({ invitees: [{ name: 'Ada Quil', email: 'ada@mail.invalid' }] });
  await api.invite(dossier, { channel: 'email' });
  await api.when(dossier, 'the bounce', ({ problems }) => problems.length);
  await ok(api.request('PATCH', inviteePath(dossier), { name: 'Ada Quill' }));
  expect(await statusOf(links[0])).toBe('open');

  const { email } = person('Ada');
  const corrected = await ok(api.request('PATCH', inviteePath(dossier), { email }));
  expect(corrected).toMatchObject({
    name: 'Ada Quill',
    email,
    problems: [],
    invites: [{ channel: null }, { channel: 'email' }],
  });
  expect((await sign(links[0])).body.code).toBe('link_revoked');
  await ok(sign(linkIn((await api.mail(email))[0])));
  expect((await api.request('PATCH', inviteePath(dossier), { name: 'Someone Else' })).status).toBe(409);
});

test('where the owner allows it, a request is passed on once', async () => {
  const { api } = shared;
  const [ada, bo, cy, owner] = ['Ada Quill', 'Bo Quill', 'Cy Deputy', 'Olive Owner'].map((name) => person(name));
  const { dossier, links } = await api.start({ invitees: [{ ...ada, allowDelegation: true }, bo], owners: [owner] });
  const delegate = (link: string, to: object) => call('POST', `${link}/delegate`, { ...to, reason: 'On leave' });
  expect((await delegate(links[1], cy)).status).toBe(403);
  expect((await delegate(links[0], ada)).status).toBe(400);
  for (const _ of ['once', 'again'])
    expect(await ok(delegate(links[0], cy))).toMatchObject({ status: 'delegated', files: [] });
  expect((await sign(links[0])).status).toBe(410);

  const [invite] = await api.mail(cy.email);
  expect(invite.text).toContain('Ada Quill');
  expect((await api.mail(owner.email))[0].text).toMatch(/Cy Deputy[^]*On leave/);
  expect((await delegate(linkIn(invite), person('Di Further'))).status).toBe(403);
  for (const link of [linkIn(invite), links[1]]) await ok(sign(link));
  expect((await api.reaches(dossier, 'completed')).invitees[0]).toMatchObject({ ...cy, delegatedBy: ada });
  expect((await api.events(dossier)).find(({ type }) => type === 'invitee.signed').data.name).toBe('Cy Deputy');
});

const board = (members: number) => ({
  groups: [{ name: 'Board', required: 2 }],
  invitees: Array.from({ length: members }, () => person('Board Member', { position: 1, group: 'Board' })),
});

testWith('pyhanko')(
  'any two of a group sign, also when three try at once, and then the next position opens',
  async () => {
    const { api } = shared;
    const { groups, invitees } = board(4);
    const { dossier, links } = await api.start({ groups, invitees: [...invitees, person('Cy Last', { position: 2 })] });
    await ok(call('POST', `${links[0]}/decline`, { reason: 'Conflict of interest' }));
    const answers = await Promise.all(links.slice(1, 4).map((link: string) => sign(link)));
    expect(answers.map(({ status }) => status).toSorted((a, b) => a - b)).toEqual([200, 200, 409]);
    expect(await statusOf(links[1 + answers.findIndex(({ status }) => status === 409)])).toBe('unneeded');
    expect(await ok(sign(links[4]))).toMatchObject({ progress: { done: 3, total: 3 } });
    await api.reaches(dossier, 'completed');
    expect(await judgeWithPyhanko(await api.download(dossier))).toMatchObject([good, good, good]);
    expect(await statusOf(links[0])).toBe('declined');
  },
);

test('a group that can no longer reach its number declines the dossier', async () => {
  const { api } = shared;
  await expect(api.create(board(1))).rejects.toThrow('groups[0].required');
  const { dossier, links } = await api.start(board(3));
  const states = [];
  for (const link of links.slice(0, 2)) {
    await ok(call('POST', `${link}/decline`, { reason: 'No' }));
    states.push((await api.get(`/dossiers/${dossier.id}`)).state);
  }
  expect(states).toEqual(['pending', 'declined']);
});

test('a member who was not needed gets only their link, and one whose invite was revoked nothing', async () => {
  const { api, stack } = shared;
  const { invitees } = board(4);
  const { dossier, invites, links } = await api.start({ ...board(0), invitees });
  await ok(api.request('DELETE', `/dossiers/${dossier.id}/invites/${invites[3].id}`));
  for (const link of links.slice(0, 2)) await ok(sign(link));
  await ended(dossier);
  expect(await Promise.all(invitees.slice(1).map(({ email }) => stack.messages(email)))).toMatchObject([
    [{ attachments: [{ filename: 'Contract.pdf' }] }],
    [{ attachments: [], text: expect.stringContaining(links[2]) }],
    [],
  ]);
});

test('several people are added at once', async () => {
  const { api } = shared;
  const dossier = await api.create({ invitees: [person('Ada Quill')] });
  const add = () =>
    ok(
      api.request(
        'POST',
        `/dossiers/${dossier.id}/invitees`,
        person('Bo Quill', { fields: [field('text', dossier.files[0].id)] }),
      ),
    );
  await Promise.all([add(), add(), add()]);
  expect((await api.get(`/dossiers/${dossier.id}`)).invitees.map(({ fields }: any) => fields.length)).toEqual([
    0, 1, 1, 1,
  ]);
});

test('a required consent must be ticked, and each is recorded with its words', async () => {
  const { api } = shared;
  const consents = [{ text: 'I accept the terms' }, { text: 'Send me news', required: false }];
  const { dossier, links } = await api.start({ invitees: [person('Ada Quill')], consents });
  const [terms] = dossier.consents;
  expect((await sign(links[0])).body.errors).toMatchObject([{ path: `consents.${terms.id}` }]);
  await ok(call('POST', `${links[0]}/sign`, { consent: true, consents: { [terms.id]: true } }));
  expect((await api.events(dossier)).find(({ type }) => type === 'invitee.approved').data.consents).toEqual([
    { text: 'I accept the terms', given: true },
    { text: 'Send me news', given: false },
  ]);
});

test('rejectDuplicates refuses a file that is out already, until that dossier comes to nothing', async () => {
  const { api } = shared;
  const pdf = await plainPdf({ text: 'Only once' });
  const body = async () => ({
    name: 'Lease',
    files: [await api.upload(pdf)],
    invitees: [person('Ada Quill')],
    rejectDuplicates: true,
  });
  const { dossier } = await api.start(await body());
  const { body: problem } = await api.request('POST', '/dossiers', await body());
  expect(problem).toMatchObject({
    status: 409,
    code: 'file_already_sent',
    detail: expect.stringContaining(dossier.id),
  });
  const stranger = await newOrganization(shared.stack);
  await stranger.create({ ...(await body()), files: [await stranger.upload(pdf)] });
  await ok(api.request('DELETE', `/dossiers/${dossier.id}`));
  await api.create(await body());
});

async function completeWith(pdf: Uint8Array, body: object = {}) {
  const [ada, owner] = [person('Ada Quill'), person('Olive Owner')];
  const { dossier, links } = await shared.api.start({
    files: [await shared.api.upload(pdf)],
    invitees: [ada],
    owners: [owner],
    ...body,
  });
  await ok(sign(links[0]));
  await ended(dossier);
  return {
    dossier,
    links,
    toSigner: await shared.stack.messages(ada.email),
    toOwner: await shared.stack.messages(owner.email),
  };
}

test('everyone is mailed the signed copy, and owners the report too', async () => {
  const { dossier, toSigner, toOwner } = await completeWith(await plainPdf());
  const sha256 = createHash('sha256')
    .update(await shared.api.download(dossier))
    .digest('hex');
  expect(toSigner).toMatchObject([{ attachments: [{ filename: 'Contract.pdf', sha256 }] }]);
  expect(toOwner).toMatchObject([{ attachments: [{ sha256 }, { filename: 'Audit report.pdf' }] }]);
});

test('a copy that is too large comes as a link', async () => {
  const { links, toSigner, toOwner } = await completeWith(
    onePagePdf({ objects: [stream(randomBytes(4_000_000).toString('hex'))] }),
  );
  expect([toSigner, toOwner]).toMatchObject([[{ attachments: [] }], [{ attachments: [] }]]);
  expect(linkIn(toSigner[0])).toBe(links[0]);
  const zip = unzipSync(await ok(call('GET', /^http\S+\/c\/\w+$/m.exec(toOwner[0].text)![0])));
  expect(Object.keys(zip)).toContainEqual(expect.stringContaining('Contract.pdf'));
});

test('a kind of message can be turned off', async () => {
  const { api } = shared;
  expect(await completeWith(await plainPdf(), { notifications: { completed: false } })).toMatchObject({
    toSigner: [],
    toOwner: [],
  });
  const dossier = await api.create({ invitees: [person('Ada Quill')], notifications: { invite: false } });
  expect(await api.invite(dossier, { channel: 'email' })).toMatchObject([
    { channel: null, inviteUri: expect.any(String) },
  ]);
});

test('a resubmission does not guess which new file takes over the fields', async () => {
  const { api } = shared;
  const file = await api.upload();
  const { dossier, links } = await api.start({
    files: [file],
    invitees: [person('Ada Quill', { fields: [field('signature', file.id)] })],
  });
  await ok(call('POST', `${links[0]}/return`, { reason: 'Add a cover' }));
  const files = [await api.upload(), await api.upload()];
  expect((await api.request('POST', `/dossiers/${dossier.id}/resubmit`, { files })).body.errors).toMatchObject([
    { path: 'files' },
  ]);
});
