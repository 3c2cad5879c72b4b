import { expect, test } from '@jest/globals';
import { call, field, linkIn, ok, person, sign, until } from '../support/client.js';
import { judgeWithPyhanko, pdfText } from '../support/judges.js';
import { plainPdf } from '../support/pdfs.js';
import { sharedStack } from '../support/shared-stack.js';
import { historyText, withTemporal } from '../support/temporal.js';
import { testWith } from '../support/tools.js';

const shared = sharedStack();
const statusOf = async (link: string) => (await ok(call('GET', `${link}/dossier`))).status;
const subjects = async (to: string) => (await shared.stack.messages(to)).map(({ subject }) => subject);

/** Once the workflow has ended, no more mail can come. */
const ended = (dossier: any) =>
  withTemporal(shared.stack, (client) => client.workflow.getHandle(dossier.workflowId).result());

testWith('pyhanko')('positions open one after another, and a reviewer approves without signing', async () => {
  const { api } = shared;
  const invitees = [
    person('Rae Reviewer', { position: 1, readOnly: true }),
    person('Ada Quill', { position: 2 }),
    person('Bo Quill', { position: 2 }),
    person('Cy Last', { position: 3 }),
    person('Di Anytime'),
  ];
  const { dossier, links } = await api.start({ invitees });
  await api.invite(dossier, { channel: 'email' });
  const statuses = () => Promise.all(links.map(statusOf));

  expect(await statuses()).toEqual(['open', 'waiting', 'waiting', 'waiting', 'open']);
  expect((await sign(links[1])).body).toMatchObject({ status: 409, code: 'not_your_turn' });
  expect((await call('GET', `${links[1]}/files/${dossier.files[0].id}`)).status).toBe(409);
  await api.mail(invitees[4].email);
  expect(await subjects(invitees[1].email)).toEqual([]);

  await ok(sign(links[0]));
  await api.mail(invitees[1].email);
  await ok(sign(links[2]));
  expect(await statuses()).toEqual(['signed', 'open', 'signed', 'waiting', 'open']);
  expect((await api.request('GET', `/dossiers/${dossier.id}/download?type=file`)).status).toBe(409);
  for (const index of [1, 3, 4]) await ok(sign(links[index]));

  await api.reaches(dossier, 'completed');
  const signed = await api.download(dossier);
  expect(await judgeWithPyhanko(signed)).toHaveLength(4);
  expect(signed.equals(await ok(call('GET', `${links[0]}/files/${dossier.files[0].id}`)))).toBe(true);
});

test('owners hear of each step, a copy only of the end, and one address hears of it once', async () => {
  const { api } = shared;
  const [ada, bo, owner, copy] = ['Ada Quill', 'Bo Quill', 'Olive Owner', 'Cass Copy'].map((name) => person(name));
  const owners = [owner, { ...copy, cc: true }, { ...bo, email: bo.email.toUpperCase(), cc: true }, bo];
  const { dossier, links } = await api.start({ invitees: [ada, bo], owners });
  for (const link of links) await ok(sign(link));
  expect(await ended(dossier)).toBe('completed');

  const [completion] = await subjects(copy.email);
  expect(await subjects(copy.email)).toHaveLength(1);
  expect(await subjects(owner.email)).toEqual([expect.stringContaining('Ada Quill'), completion]);
  expect(await subjects(bo.email)).toHaveLength(2);
  expect(linkIn((await api.mail(bo.email))[1])).toBe(links[1]);
});

test('a decline ends the dossier, and only the owner is told why', async () => {
  const { api } = shared;
  const [ada, bo, owner] = ['Ada Quill', 'Bo Quill', 'Olive Owner'].map((name) => person(name));
  const { dossier, links } = await api.start({ invitees: [ada, bo], owners: [owner] });
  await api.invite(dossier, { channel: 'email' });
  await api.mail(bo.email);
  expect((await call('POST', `${links[0]}/decline`, { reason: ' ' })).body.errors).toMatchObject([{ path: 'reason' }]);
  await ok(call('POST', `${links[0]}/decline`, { reason: 'The rent is too high' }));

  expect(await ended(dossier)).toBe('declined');
  expect((await api.get(`/dossiers/${dossier.id}`)).invitees).toMatchObject([
    { state: 'declined', stateComment: 'The rent is too high' },
    { state: null },
  ]);
  expect((await sign(links[0])).body.code).toBe('already_answered');
  expect((await sign(links[1])).body.code).toBe('wrong_state');
  expect((await api.request('DELETE', `/dossiers/${dossier.id}`)).status).toBe(409);
  expect(await api.mail(owner.email)).toMatchObject([{ text: expect.stringContaining('The rent is too high') }]);
  expect(await api.mail(bo.email, 2)).toMatchObject([{}, { text: expect.not.stringContaining('rent') }]);
});

testWith('pyhanko', 'pdftotext')('a returned dossier is resubmitted, and everyone signs the new file', async () => {
  const { api } = shared;
  const file = await api.upload(await plainPdf({ text: 'First version' }));
  const invitees = [1, 2].map((position) =>
    person('Ada Quill', { position, fields: [field('signature', file.id, { y: position * 200 })] }),
  );
  const dossier = await api.create({ files: [file], invitees });
  const resubmit = (body?: object) => api.request('POST', `/dossiers/${dossier.id}/resubmit`, body);
  await api.invite(dossier, { channel: 'email' });
  const oldLink = linkIn((await api.mail(invitees[0].email))[0]);
  await ok(sign(oldLink));
  expect((await resubmit()).body.code).toBe('wrong_state');
  await ok(call('POST', `${linkIn((await api.mail(invitees[1].email))[0])}/return`, { reason: 'Wrong address' }));
  expect(await statusOf(oldLink)).toBe('returned');

  const corrected = await api.upload(await plainPdf({ text: 'Second version' }));
  expect(await ok(resubmit({ files: [corrected], message: 'Address corrected' }))).toMatchObject({
    state: 'pending',
    round: 2,
    invitees: dossier.invitees.map(({ id }: any) => ({ id, state: null, fields: [{ file: corrected.id }] })),
    invites: [{ state: 'open' }, { state: 'held' }],
  });
  expect((await sign(oldLink)).body).toMatchObject({ status: 410, code: 'link_revoked' });
  for (const { email } of invitees) {
    const [, again] = await api.mail(email, 2);
    expect(again.text).toContain('Address corrected');
    await ok(sign(linkIn(again)));
  }
  await api.reaches(dossier, 'completed');

  const [signed, evidence] = [await api.download(dossier), await api.download(dossier, '&round=1')];
  expect(await pdfText(signed)).toContain('Second version');
  expect(await judgeWithPyhanko(signed)).toMatchObject([{ intact: true }, { intact: true }]);
  expect(await pdfText(evidence)).toContain('First version');
  expect(await judgeWithPyhanko(evidence)).toMatchObject([{ intact: true }]);
});

test('a resubmission can change who signs', async () => {
  const { api } = shared;
  const [ada, bo, cy] = ['Ada Quill', 'Bo Quill', 'Cy New'].map((name) => person(name));
  const { dossier, links } = await api.start({ invitees: [ada, bo] });
  await ok(call('POST', `${links[1]}/return`, { reason: 'Ask Cy' }));
  const resubmit = () =>
    ok(
      api.request(
        'POST',
        `/dossiers/${dossier.id}/resubmit`,
        { invitees: [cy, ada] },
        { 'Idempotency-Key': dossier.id },
      ),
    );
  const next = await resubmit();
  expect(await resubmit()).toEqual(next);
  expect(next.invitees[1].id).toBe(dossier.invitees[0].id);
  expect((await call('GET', links[1])).status).toBe(410);
  for (const { inviteUri } of next.invites) await ok(sign(inviteUri));
  expect((await api.reaches(dossier, 'completed')).invitees).toMatchObject([cy, ada]);
});

test('a draft can be sent back as it was read, changed, until it has invites', async () => {
  const { api } = shared;
  const file = await api.upload();
  const draft = await api.create({
    files: [file],
    invitees: [person('Ada Quill', { fields: [field('text', file.id)] })],
  });
  const put = () => api.request('PUT', `/dossiers/${draft.id}`, { ...draft, name: 'Renamed' });
  expect(await ok(put())).toMatchObject({ name: 'Renamed', state: 'draft', invitees: [{ id: draft.invitees[0].id }] });
  await api.invite(draft);
  expect((await put()).body).toMatchObject({ status: 409, code: 'wrong_state' });
});

test('a revoked invite and a cancelled dossier stop their links', async () => {
  const { api } = shared;
  const { dossier, invites, links } = await api.start({ invitees: [person('Ada Quill'), person('Bo Quill')] });
  expect(await api.get(`/dossiers/${dossier.id}/invites`)).toEqual(invites);
  expect(await ok(api.request('DELETE', `/dossiers/${dossier.id}/invites/${invites[0].id}`))).toMatchObject({
    state: 'revoked',
  });
  expect((await sign(links[0])).status).toBe(410);
  expect(await ok(call('GET', `${links[0]}/dossier`))).toMatchObject({ files: [], invitee: { name: '' } });

  for (const _ of ['once', 'again']) {
    expect(await ok(api.request('DELETE', `/dossiers/${dossier.id}`))).toMatchObject({ state: 'cancelled' });
  }
  expect((await sign(links[1])).body.code).toBe('wrong_state');
  expect((await call('GET', `${links[1]}/files/${dossier.files[0].id}`)).status).toBe(409);
  await expect(api.invite(dossier)).rejects.toThrow('wrong_state');
});

test('an address that bounces shows on its invitee, and the owner is told', async () => {
  const { api } = shared;
  const [ada, owner] = [person('Ada Quill'), person('Olive Owner')];
  const dossier = await api.create({
    invitees: [{ name: 'No Body', email: 'nobody@mail.invalid' }, ada],
    owners: [owner],
  });
  await api.invite(dossier, { channel: 'email' });
  const { problems, invitees } = await api.when(dossier, 'the bounce', (now) => now.problems.length);
  expect(problems).toMatchObject([
    { code: 'mail_rejected', detail: expect.stringMatching(/nobody@mail.invalid.*550/) },
  ]);
  expect(invitees).toMatchObject([{ problems }, { problems: [] }]);
  expect((await api.mail(owner.email))[0].text).toContain('nobody@mail.invalid');
  expect(await api.mail(ada.email)).toHaveLength(1);
});

test('the list filters, and pages through each dossier once', async () => {
  const { api } = shared;
  const body = { files: [await api.upload()], invitees: [person('Ada Quill')], reference: 'BATCH 7' };
  const made = await Promise.all([0, 1, 2, 3, 4].map((n) => api.create({ ...body, metadata: { team: 'north', n } })));
  await ok(api.request('DELETE', `/dossiers/${made[1].id}`));
  const ids = async (query: string) => (await api.get(`/dossiers?${query}`)).dossiers.map(({ id }: any) => id);

  const paged = [];
  for (let cursor = ''; cursor !== null;) {
    const page = await api.get(`/dossiers?reference=BATCH+7&limit=2&cursor=${cursor}`);
    paged.push(...page.dossiers.map(({ id }: any) => id));
    cursor = page.nextCursor;
  }
  expect(paged).toHaveLength(5);
  expect(paged).toEqual(await ids('metadata[team]=north'));
  expect(await ids('metadata[team]=north&metadata[n]=3')).toEqual([made[3].id]);
  expect(await ids('reference=BATCH+7&state=cancelled')).toEqual([made[1].id]);
  expect(await ids('reference=BATCH+7&createdFrom=2001-01-01')).toEqual(paged);
  expect(await ids('createdBefore=2001-01-01')).toEqual([]);
});

test('an operator finds a dossier by its reference, and reads whom it waits for', async () => {
  const { api, stack } = shared;
  const invitees = [
    person('Ada Quill', { position: 1 }),
    person('[Bo](http://example.com)', { position: 2, email: null }),
  ];
  const { dossier, links } = await api.start({ name: '"漢\\'.repeat(60), reference: 'LEASE-42', invitees });
  await ok(sign(links[0], {}));
  await api.when(dossier, 'the signature', (now) => now.invitees[0].progress === 'done');

  await withTemporal(stack, async (client) => {
    const query = "Reference = 'LEASE-42' AND State = 'pending'";
    const found = await until('the index', async () => {
      for await (const run of client.workflow.list({ query })) return run;
    });
    expect(found.workflowId).toBe(`dossier/${dossier.id}`);
    const handle = client.workflow.getHandle(dossier.workflowId);
    const { currentDetails } = await handle.query<any>('__temporal_workflow_metadata');
    expect(currentDetails).toContain('Waiting for 1 of 2 invitees, now for \\[Bo\\]\\(http\\://example.com\\)');

    const decoded = await historyText(stack, dossier.workflowId);
    expect(decoded).toContain('Ada Quill');
    for (const secret of [links[0].split('/').at(-1), api.apiKey.split('.')[1], '%PDF'])
      expect(decoded).not.toContain(secret);
  });
});
