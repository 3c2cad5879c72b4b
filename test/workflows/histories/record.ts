// Not a test: `npm run record-histories` runs it, to add today's histories to those that must always replay.
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { setTimeout as pause } from 'node:timers/promises';
import { test } from '@jest/globals';
import { SECRET, startFreeRadius } from '../../assurance/freeradius.js';
import { receiver } from '../../delivery/receiver.js';
import { testAuthority } from '../../support/authority.js';
import {
  bearer,
  call,
  codeIn,
  field,
  form,
  linkIn,
  newOrganization,
  ok,
  person,
  sign,
  until,
} from '../../support/client.js';
import { startProvider } from '../../support/csc.js';
import { connectParties, euros, issuance, termsFor, unregistered } from '../../support/guarantees.js';
import { sharedStack } from '../../support/shared-stack.js';
import { withTemporal } from '../../support/temporal.js';
import { saveHistory } from './save.js';

const shared = sharedStack();

const save = (name: string, workflowId: string, options?) => saveHistory(shared.stack, name, workflowId, options);

test('a dossier that is reminded, returned, resubmitted and signed with a code; its webhook', async () => {
  const { api, stack } = shared;
  const webhook = await ok(
    api.request('POST', '/webhooks', { url: `${stack.url}/nowhere`, events: ['dossier.completed'] }),
  );
  const file = await api.upload();
  const ada = person('Ada Quill', { position: 1, fields: [field('signature', file.id)] });
  const bo = person('Bo Quill', { position: 2, authenticationMethods: ['otp_email'] });
  const dossier = await api.create({
    files: [file],
    invitees: [ada, bo],
    owners: [person('Olive Owner')],
    reminderIn: 1,
  });
  await api.invite(dossier, { channel: 'email' });
  await ok(call('POST', `${linkIn((await api.mail(ada.email, 2))[1])}/return`, { reason: 'Wrong rent' }));
  const next = await ok(api.request('POST', `/dossiers/${dossier.id}/resubmit`));
  const links = (await api.invite(next)).map(({ inviteUri }: any) => inviteUri);
  await ok(sign(links[0]));
  await ok(call('POST', `${links[1]}/otp`));
  const code = await until('a code', async () =>
    (await stack.messages(bo.email))
      .filter((mail) => !linkIn(mail))
      .map(codeIn)
      .find(Boolean),
  );
  const { session } = await ok(call('POST', `${links[1]}/otp/verify`, { code }));
  await ok(call('POST', `${links[1]}/sign`, { consent: true }, bearer(session)));
  await save('dossier-completed', dossier.workflowId);

  await until('a retry', async () => (await api.get(`/webhooks/${webhook.id}/deliveries`)).deliveries[0]?.attempts[1]);
  await save('webhook-retrying', webhook.workflowId, { ended: false });
});

test('a dossier that expires, and a batch', async () => {
  const { api } = shared;
  await save(
    'dossier-expired',
    (await api.start({ invitees: [person('Ada Quill')], expiresIn: 3 })).dossier.workflowId,
  );

  const template = await ok(
    api.request('POST', '/templates', { name: 'Lease', files: [await api.upload()], roles: [{ name: 'Tenant' }] }),
  );
  const rows = form(Buffer.from('name,email\nAda Quill,ada@example.com\nBo Quill,bo@example.com\n'), {
    name: 'rows.csv',
  });
  rows.set('templateId', template.id);
  const batch = await ok(api.request('POST', '/batches', rows));
  await until('the batch', async () => (await api.get(`/batches/${batch.id}`)).state === 'completed');
  await save('batch-completed', batch.workflowId);
});

test("a guarantee that is signed, in force and closed; its signatories' dossier", async () => {
  const parties = await connectParties(shared.stack);
  const { applicant, guarantor } = parties;
  const [signatory, beneficiary] = [person('Sam Specimen'), unregistered()];
  const { guaranteeRequestId: id, workflowId } = await applicant.post(
    '/guarantee-requests',
    termsFor(parties, { beneficiary }),
  );
  const { signing } = await guarantor.post(
    `/guarantee-requests/${id}/issue`,
    await issuance({ signatories: [signatory] }),
  );
  await ok(sign(linkIn((await shared.api.mail(signatory.email))[0])));
  await shared.api.mail(beneficiary.email);
  await save('dossier-signatories', `dossier/${signing.dossierId}`);
  await applicant.post(`/guarantees/${id}/releases`, { amount: euros('100') });
  await save('guarantee-in-force', workflowId, { ended: false });
  await guarantor.post(`/guarantees/${id}/close`);
  await save('guarantee-closed', workflowId);
});

test('a qualified dossier with a wrong PIN, an approval and two stamps', async () => {
  const api = await newOrganization(shared.stack);
  const [mock, desk] = [
    await startProvider(),
    await receiver((_, response) => void response.end('{"decision":"allow"}')),
  ];
  await ok(call('POST', `${shared.stack.url}/trust/v1/providers`, mock.terms(1), bearer(api.apiKey)));
  await ok(api.request('PUT', '/approval-endpoint', { url: desk.url }));
  await mock.enrol('ada', { name: 'Ada Quill', pin: '482913' });
  const { dossier, links } = await api.start({
    signatureLevel: 'qes',
    invitees: [person('Ada Quill', { credential: { provider: mock.terms(1).name, id: 'ada' } })],
    stamps: [{ when: 'before' }, { when: 'after' }],
  });
  for (const pin of ['999111', '482913']) {
    await until('their turn', async () => (await ok(call('GET', `${links[0]}/dossier`))).status === 'open');
    await ok(call('POST', `${links[0]}/sign`, { consent: true, authorization: { pin } }));
  }
  await save('dossier-qualified', dossier.workflowId);
  await mock.stop();
});

test('a dossier whose signer gives a wrong passcode, answers a challenge, and goes on in another tab', async () => {
  const [api, radius] = await Promise.all([newOrganization(shared.stack), startFreeRadius()]);
  const { id: providerId } = await ok(
    api.request('POST', '/identity-providers', {
      kind: 'radius',
      name: 'Staff token',
      level: 3,
      match: { claim: 'Filter-Id', equals: 'email' },
      servers: [{ host: '127.0.0.1', port: radius.port }],
      secret: SECRET,
    }),
  );
  const invitees = [{ name: 'Ada Quill', email: 'ada@example.com' }];
  const { dossier, links } = await api.start({ invitees, assuranceLevel: 3, signatureLevel: 'aes' });
  const enter = (passcode, challenge?) =>
    call('POST', `${links[0]}/passcode`, { providerId, userName: 'ada', passcode, challenge });
  await enter('wrong');
  const first = await ok(enter('770001', (await ok(enter('pin-of-ada'))).challenge.token));
  await radius.stop();
  const { pass } = await ok(call('GET', `${links[0]}/dossier`, undefined, bearer(first.session)));
  const { session } = await ok(call('POST', `${links[0]}/resume`, { passes: [pass.token] }));
  await ok(call('POST', `${links[0]}/sign`, { consent: true }, bearer(session)));
  await save('dossier-signed-in', dossier.workflowId);
});

test('a dossier whose timestamps are renewed', async () => {
  const api = await newOrganization(shared.stack);
  const { dossier, links } = await api.start({ invitees: [person('Ada Quill')] });
  const brief = await testAuthority({ name: 'Example Brief', tsaTerm: { hours: 1 / 60 } });
  const server = createServer(
    (request, response) => void buffer(request).then(async (query) => response.end(await brief.exchange(query))),
  );
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  const tsas = `${shared.stack.url}/trust/v1/timestamp-authorities`;
  const tsa = { name: 'brief', url: `http://127.0.0.1:${server.address().port}/` };
  const { id } = await ok(call('POST', tsas, tsa, bearer(api.apiKey)));
  await ok(sign(links[0]));
  await withTemporal(shared.stack, (client) => client.workflow.getHandle(dossier.workflowId).result());
  await ok(call('DELETE', `${tsas}/${id}`, undefined, bearer(api.apiKey)));
  // It is due halfway to the end of that certificate.
  await until('the renewal', async () => {
    const upkeep = { taskQueue: 'countersign', workflowId: randomUUID() };
    await withTemporal(shared.stack, (client) => client.workflow.execute('upkeep', upkeep));
    await pause(2000);
    return (await api.events(dossier)).at(-1).type === 'dossier.timestampRenewed';
  });
  await save('dossier-renewed', dossier.workflowId);
});
