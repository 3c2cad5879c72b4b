import { createHash } from 'node:crypto';
import { expect, test } from '@jest/globals';
import { unzipSync } from 'fflate';
import { call, field, form, linkIn, newOrganization, ok, person, sign } from '../support/client.js';
import {
  judgeTimestampsWithPyhanko,
  judgeWithPdfsig,
  judgeWithPyhanko,
  pdfText,
  timestampsByPdfsig,
} from '../support/judges.js';
import { certifiedPdf, encryptedPdf, plainPdf, signedPdf } from '../support/pdfs.js';
import { testPkcs12 } from '../support/pki.js';
import { drawing } from '../support/png.js';
import { sharedStack } from '../support/shared-stack.js';
import { testWith } from '../support/tools.js';

const shared = sharedStack();
const judged = testWith('pyhanko', 'pdfsig', 'pdftotext');
const sha256 = (data: Uint8Array | string) => createHash('sha256').update(data).digest('hex');
const rootPem = async () => String(await ok(call('GET', `${shared.stack.url}/pki/root.pem`)));
const good = { intact: true, coversRevision: true, changesAllowed: true };

judged('each signer follows a mailed link, and the file holds one valid signature for each', async () => {
  const { api } = shared;
  const original = await plainPdf({ pages: 3 });
  const file = await api.upload(original);
  const fields = (y: number) => [
    field('signature', file.id, { range: '-1', y }),
    field('signatureDate', file.id, { range: '-1', x: 240, y, height: 16 }),
    field('text', file.id, { range: '-1', x: 240, y: y + 25, height: 16 }),
    field('initials', file.id, { range: 'all', x: 500, y, width: 40, height: 30 }),
  ];
  const invitees = [
    person('Ada Quill', { position: 1, fields: fields(500) }),
    person("Bo O'Brien (CEO)", { position: 2, fields: fields(600) }),
  ];
  const dossier = await api.create({ files: [file], invitees, timeZone: 'America/Chicago' });
  await api.invite(dossier, { channel: 'email', emailConfig: { message: 'Please sign by Friday' } });

  for (const [index, { email }] of invitees.entries()) {
    const [mail] = await api.mail(email);
    expect(mail.text).toContain('Please sign by Friday');
    expect(mail.html).toContain(linkIn(mail));
    const [signature, , text] = dossier.invitees[index].fields;
    await ok(
      sign(linkIn(mail), { [text.id]: `Town ${index}`, ...(index && { [signature.id]: { image: drawing() } }) }),
    );
  }
  const done = await api.reaches(dossier, 'completed');
  const signed = await api.download(dossier);

  expect(signed.subarray(0, original.length).equals(original)).toBe(true);
  expect(done).toMatchObject({ completed: true, problems: [], files: [{ signedHash: sha256(signed) }] });
  expect(await judgeWithPyhanko(signed, { rootPem: await rootPem(), longTermDays: 3650 })).toMatchObject([
    { ...good, trusted: true, longTerm: 'holds' },
    { ...good, trusted: true, longTerm: 'holds' },
  ]);
  expect(await judgeTimestampsWithPyhanko(signed, { rootPem: await rootPem() })).toMatchObject([
    { ...good, trusted: true },
  ]);
  expect(await judgeWithPdfsig(signed)).toMatchObject([{ valid: true }, { valid: true }]);
  expect(await timestampsByPdfsig(signed)).toMatchObject([{ coversFile: true }]);
  const shownDate = new Date(done.invitees[0].stateChanged).toLocaleDateString('en-US', {
    dateStyle: 'medium',
    timeZone: 'America/Chicago',
  });
  const text = await pdfText(signed, { page: 3 });
  for (const part of ['Town 0', 'Town 1', 'Ada Quill', shownDate, 'America/Chicago']) expect(text).toContain(part);

  const valueOf = async ({ id }: any) => (await api.get(`/dossiers/${dossier.id}/fields/${id}/value`)).value;
  expect(await Promise.all(dossier.invitees[1].fields.map(valueOf))).toEqual([
    { image: drawing() },
    expect.stringMatching(/\d{4}$/),
    'Town 1',
    { text: 'BO' },
  ]);
});

test('the events form a chain that the documented recipe verifies', async () => {
  const { api } = shared;
  const { dossier, links } = await api.start({ invitees: [person('Zoë Ünal')] });
  await ok(sign(links[0]));
  await api.reaches(dossier, 'completed');
  const events = await api.events(dossier);
  expect(events.map(({ type }) => type)).toEqual([
    'dossier.draft',
    'dossier.pending',
    'invite.created',
    'invitee.invited',
    'invitee.approved',
    'invitee.signed',
    'dossier.completed',
  ]);
  const sorted = (_key: string, value: any) =>
    value?.constructor?.name === 'Object'
      ? Object.fromEntries(Object.entries(value).toSorted(([a], [b]) => (a < b ? -1 : 1)))
      : value;
  let previous = dossier.id;
  for (const [index, { type, at, data, hash }] of events.entries()) {
    const dataHash = sha256(JSON.stringify(data, sorted));
    previous = sha256(JSON.stringify({ at, dataHash, previous, sequence: index + 1, type }));
    expect(hash).toBe(previous);
  }
  expect(events[4].data).toMatchObject({ ip: '127.0.0.1', consent: true, name: 'Zoë Ünal' });
  expect(events[5].data.files[0].hashAfter).toBe(sha256(await api.download(dossier)));
});

judged('ten signers who finish at the same moment all get their value and signature', async () => {
  const { api } = shared;
  const file = await api.upload();
  const invitees = Array.from({ length: 10 }, (_, index) => {
    const y = 100 + index * 60;
    return person(`Signer ${index}`, {
      fields: [field('text', file.id, { x: 300, y }), field('signature', file.id, { y })],
    });
  });
  const { dossier, links } = await api.start({ files: [file], invitees });
  const valuesOf = (index: number) => ({ [dossier.invitees[index].fields[0].id]: `value-${index}` });
  await Promise.all(links.map((link: string, index: number) => ok(sign(link, valuesOf(index)))));
  await api.reaches(dossier, 'completed');
  const signed = await api.download(dossier);
  expect(await judgeWithPyhanko(signed)).toMatchObject(invitees.map(() => good));
  expect((await pdfText(signed)).match(/value-\d/g)).toEqual(invitees.map((_, index) => `value-${index}`));
});

test('sixty commands at once, more than Temporal admits for one workflow, are all answered', async () => {
  const { api } = shared;
  const dossier = await api.create({ invitees: Array.from({ length: 60 }, (_, index) => person(`Signer ${index}`)) });
  const answers = await Promise.all(
    dossier.invitees.map(({ id }) => api.request('POST', `/dossiers/${dossier.id}/invites`, [{ inviteeId: id }])),
  );
  expect(answers.flatMap(({ body }) => body.code ?? [])).toEqual([]);
  expect((await api.events(dossier)).filter(({ type }) => type === 'invite.created')).toHaveLength(60);
});

judged('the same signing call, at once and again later, gives one signature and one event', async () => {
  const { api } = shared;
  const { dossier, links } = await api.start({ invitees: [person('Ada Quill')] });
  const answers = await Promise.all([1, 2, 3, 4].map(() => sign(links[0])));
  await api.reaches(dossier, 'completed');
  answers.push(await sign(links[0]));
  expect(answers.map(({ status }) => status)).toEqual([200, 200, 200, 200, 200]);
  expect((await api.events(dossier)).filter(({ type }) => type === 'invitee.approved')).toHaveLength(1);
  expect(await judgeWithPyhanko(await api.download(dossier))).toMatchObject([good]);
});

judged('two signers with one address get two links and make two signatures', async () => {
  const { api } = shared;
  const first = person('Ada Quill');
  const dossier = await api.create({ invitees: [first, { ...first, name: 'Bo Quill' }] });
  await api.invite(dossier, { channel: 'email' });
  const links = (await api.mail(first.email, 2)).map(linkIn);
  expect(new Set(links).size).toBe(2);
  for (const link of links) await ok(sign(link));
  await api.reaches(dossier, 'completed');
  expect(await judgeWithPyhanko(await api.download(dossier))).toMatchObject([good, good]);
});

test('a mail scanner that fetches the link spends nothing', async () => {
  const { api } = shared;
  const { dossier, links } = await api.start({ invitees: [person('Ada Quill')] });
  const before = await api.events(dossier);
  for (const method of ['HEAD', 'GET', 'GET']) expect((await call(method, links[0])).status).toBe(200);
  expect(await api.events(dossier)).toEqual(before);

  await ok(call('GET', `${links[0]}/files/${dossier.files[0].id}`));
  await api.when(dossier, 'the view', ({ invitees }) => invitees[0].progress === 'viewed');
  expect(await ok(sign(links[0]))).toMatchObject({ invitee: { state: 'approved' } });
});

judged('plain, signed, certified and encrypted files go through one dossier', async () => {
  const { api } = shared;
  const inputs = [
    { bytes: await plainPdf(), earlier: 0, password: '' },
    { bytes: await signedPdf(), earlier: 1, password: '' },
    { bytes: await certifiedPdf(2), earlier: 1, password: '' },
    { bytes: await encryptedPdf({ user: 'open sesame' }), earlier: 0, password: 'open sesame' },
  ];
  const files = await Promise.all(inputs.map(({ bytes, password }) => api.upload(bytes, { password })));
  const invitees = [100, 200].map((y) =>
    person('Ada Quill', { fields: files.map(({ id }) => field('signature', id, { y })) }),
  );
  const { dossier, links } = await api.start({ files, invitees });
  expect(dossier.warnings).toMatchObject([{ code: 'fields_not_shown' }]);
  for (const link of links) await ok(sign(link));
  await api.reaches(dossier, 'completed');

  expect((await api.request('GET', `/dossiers/${dossier.id}/download?type=file`)).body.errors).toMatchObject([
    { path: 'file' },
  ]);
  const zip = unzipSync(await api.get(`/dossiers/${dossier.id}/download`));
  const names = ['Contract.pdf', 'Contract (2).pdf', 'Contract (3).pdf', 'Contract (4).pdf'];
  expect(Object.keys(zip)).toEqual([
    ...names,
    expect.stringMatching(/^certificates\//),
    'audit-report.pdf',
    'events.json',
  ]);
  for (const [index, { earlier, password }] of inputs.entries()) {
    const signed = await api.download(dossier, `&file=${files[index].id}`);
    expect(signed.equals(zip[names[index]])).toBe(true);
    expect(await judgeWithPyhanko(signed, { password })).toMatchObject(Array.from({ length: earlier + 2 }, () => good));
  }
});

judged("an organization's own PKCS#12 signs, and an expired one is refused before anyone signs", async () => {
  const api = await newOrganization(shared.stack);
  const put = ({ bytes }: any, password: string) => api.request('PUT', '/seal', form(bytes, { password }));
  const own = await testPkcs12({ password: 'pässword', algorithm: 'p256', name: 'Société Fictive' });

  expect((await put(own, 'wrong')).body).toMatchObject({ status: 422, code: 'pkcs12_password_wrong' });
  const expired = await put(await testPkcs12({ password: 'x', expired: true }), 'x');
  expect(expired.body).toMatchObject({ status: 422, code: 'certificate_expired' });
  expect(await api.get('/seal')).toMatchObject({
    source: 'built-in',
    subject: expect.stringContaining('Example Lettings'),
  });

  expect(await ok(put(own, 'pässword'))).toMatchObject({ source: 'own' });
  const { dossier, links } = await api.start({ invitees: [person('Ada Quill')] });
  await ok(sign(links[0]));
  await api.reaches(dossier, 'completed');
  expect(await judgeWithPyhanko(await api.download(dossier), { rootPem: own.rootPem })).toMatchObject([
    { ...good, trusted: true, signerName: 'Ada Quill', certificateName: 'Société Fictive' },
  ]);
  expect(await ok(api.request('DELETE', '/seal'))).toMatchObject({ source: 'built-in' });
});
