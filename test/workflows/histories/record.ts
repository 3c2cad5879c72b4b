// Not a test: `npm run record-histories` runs it, to add today's histories to those that must always replay.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { test } from '@jest/globals';
import { historyToJSON } from '@temporalio/common/proto-utils';
import { bearer, call, codeIn, field, form, linkIn, ok, person, sign, until } from '../../support/client.js';
import { connectParties, euros, issuance, termsFor, unregistered } from '../../support/guarantees.js';
import { sharedStack } from '../../support/shared-stack.js';
import { ROOT } from '../../support/stack.js';
import { withTemporal } from '../../support/temporal.js';

const shared = sharedStack();

async function save(name: string, workflowId: string, { ended = true } = {}) {
  const history = await withTemporal(shared.stack, async (client) => {
    const handle = client.workflow.getHandle(workflowId);
    if (ended) await handle.result();
    return handle.fetchHistory();
  });
  // Who recorded it is of no account.
  const json = JSON.stringify(JSON.parse(historyToJSON(history)), (key, value) =>
    /identity|binaryChecksum/i.test(key) ? undefined : value,
  );
  const anonymous = json.replaceAll(/\d+@[\w.-]+/g, 'worker');
  const day = new Date().toISOString().slice(0, 10);
  writeFileSync(join(ROOT, `test/workflows/histories/${name}.${day}.json.gz`), gzipSync(anonymous));
}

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
