import { randomUUID } from 'node:crypto';
import { expect, test } from '@jest/globals';
import { call, linkIn, newOrganization, ok, person, sign, until } from '../support/client.js';
import { pdfText } from '../support/judges.js';
import { sharedStack } from '../support/shared-stack.js';
import { testWith } from '../support/tools.js';

const world = sharedStack();
const VOUCHED = { identificationMethods: ['vouched'] };

const register = (who: object, api = world.api) => ok(api.request('POST', '/signers', who));
const vouchFor = ({ id }: any) =>
  ok(
    world.api.request('POST', `/signers/${id}/identifications`, {
      method: 'vouched',
      vouchedBy: 'Olive Clerk',
      ground: 'Met',
    }),
  );
const statusOf = async (link: string) => (await ok(call('GET', `${link}/dossier`))).status;
const opens = (link: string) => until('the link to open', async () => (await statusOf(link)) === 'open');
const problem = (dossier: any, code: string) => world.api.when(dossier, code, (now) => now.problems[0]?.code === code);

testWith('pdftotext')('a dossier waits for an identification, and keeps it as it was', async () => {
  const { api } = world;
  const ada = person('Ada Quill');
  const dossier = await api.create({ invitees: [{ ...ada, email: ada.email.toUpperCase(), ...VOUCHED }] });
  await api.invite(dossier, { channel: 'email' });
  const sent = (count: number) => api.mail(dossier.invitees[0].email, count);
  const link = linkIn((await sent(1))[0]);
  await until('the invite', async () => (await api.get(`/dossiers/${dossier.id}/invites`))[0].emailSentAt);
  expect((await problem(dossier, 'identification_awaited')).invitees[0].identification.state).toBe('awaited');
  expect(String(await ok(call('GET', link)))).toContain('Your identification is awaited');
  const refusals = [await sign(link), await call('GET', `${link}/files/${dossier.files[0].id}`)];
  expect(refusals.map(({ body }) => body.code)).toEqual(['not_identified', 'not_identified']);

  const signer = await register(ada);
  await vouchFor(signer);
  expect(linkIn((await sent(2))[1])).toBe(link);
  await ok(sign(link));
  await api.reaches(dossier, 'completed');
  await ok(api.request('PATCH', `/signers/${signer.id}`, { name: 'Ada Married' }));

  const facts = { signerId: signer.id, name: 'Ada Quill', method: 'vouched', approvedBy: 'Olive Clerk' };
  expect((await api.get(`/dossiers/${dossier.id}`)).invitees[0].identification).toMatchObject({ signer: facts });
  expect((await api.events(dossier)).find(({ type }) => type === 'invitee.identified').data.identified).toMatchObject(
    facts,
  );
  const report = await pdfText(await api.get(`/dossiers/${dossier.id}/download?type=auditReport`));
  expect(report).toContain('Identified as Ada Quill');
  expect(report).toContain('Olive Clerk');
});

test('an approval that lands while dossiers are being made reaches each of them', async () => {
  const bo = person('Bo Inkwell');
  const [signer, file] = [await register(bo), await world.api.upload()];
  const start = () => world.api.start({ files: [file], invitees: [{ ...bo, signerId: signer.id }] });
  const [first, second] = await Promise.all([start(), start(), vouchFor(signer)]);
  for (const { links } of [first, second]) await opens(links[0]);
});

test('nobody signs under another name, by another method, or on data that has changed', async () => {
  const { api } = world;
  const cy = person('Cy Reader');
  const signer = await register(cy);
  await vouchFor(signer);
  await problem(
    (await api.start({ invitees: [{ ...cy, identificationMethods: ['hosted'] }] })).dossier,
    'identification_method_differs',
  );

  const invitee = { ...cy, name: 'Cy Writer', signerId: signer.id, allowDelegation: true };
  const { dossier, links } = await api.start({ invitees: [invitee] });
  const correct = (changes: object) =>
    ok(api.request('PATCH', `/dossiers/${dossier.id}/invitees/${dossier.invitees[0].id}`, changes));
  await problem(dossier, 'identified_name_differs');
  await correct({ name: 'Cy Reader' });
  await opens(links[0]);

  await ok(api.request('PATCH', `/signers/${signer.id}`, { name: 'Cy Married' }));
  expect((await sign(links[0])).body.code).toBe('not_identified');
  expect(await statusOf(links[0])).toBe('unidentified');
  await vouchFor(signer);
  await problem(dossier, 'identified_name_differs');
  await correct({ name: 'Cy Married' });
  await opens(links[0]);

  const dee = person('Dee Deputy');
  await ok(call('POST', `${links[0]}/delegate`, dee));
  expect((await problem(dossier, 'identification_awaited')).invitees).toMatchObject([{ signerId: null }]);
  expect((await sign(linkIn((await api.mail(dee.email))[0]))).body.code).toBe('not_identified');
});

test('a demand that could never be met is refused', async () => {
  const stranger = await register(person('Eli Else'), await newOrganization(world.stack));
  const files = [await world.api.upload()];
  const faultOf = async (terms: object) => {
    const { body } = await world.api.request('POST', '/dossiers', {
      name: 'Lease',
      files,
      invitees: [{ name: 'Ada', ...terms }],
    });
    return [body.code, body.errors[0].path];
  };
  expect(
    await Promise.all(
      [{ signerId: stranger.id }, { signerId: randomUUID() }, VOUCHED, { identificationMethods: ['idin'] }].map(
        faultOf,
      ),
    ),
  ).toEqual([
    ['not_found', 'invitees[0].signerId'],
    ['not_found', 'invitees[0].signerId'],
    ['invalid_request', 'invitees[0].signerId'],
    ['invalid_request', 'invitees[0].identificationMethods[0]'],
  ]);
});
