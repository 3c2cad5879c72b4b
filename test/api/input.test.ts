import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import { type Answer, call, clientFor, field, form, ok, person, sign } from '../support/client.js';
import { assemblePdf, certifiedPdf, encryptedPdf, lockedPdf, onePagePdf, plainPdf, stream } from '../support/pdfs.js';
import { drawing } from '../support/png.js';
import { withPostgres } from '../support/postgres.js';
import { sharedStack } from '../support/shared-stack.js';

// It counts every row and file, which another file's late work would add to.
const shared = sharedStack({ own: true });
const MB = 1024 * 1024;

// The sample dossier's first signature must not count as something that a refusal left behind.
beforeAll(async () => {
  const first = clientFor(shared.stack, shared.stack.apiKey);
  const [sample] = (await first.get('/dossiers')).dossiers;
  await first.when(sample, 'the sample', ({ invitees }) =>
    invitees.every(({ progress }: any) => progress !== 'signing'),
  );
});

async function stored() {
  const counts = ['Upload', 'Layout', 'Dossier', 'Event'].map(
    (table) => `(SELECT count(*) FROM "${table}") AS "${table}"`,
  );
  const { rows } = await withPostgres(shared.stack, (client) => client.query(`SELECT ${counts.join()}`));
  return { rows, files: readdirSync(join(shared.stack.dataDir, 'files'), { recursive: true }) };
}

/** Gives the problem, having checked its form and that it left nothing behind. */
async function refused(attempt: () => Promise<Answer>) {
  const before = await stored();
  const { status, headers, body } = await attempt();
  expect(headers.get('Content-Type')).toContain('application/problem+json');
  expect(body).toMatchObject({ status, message: body.detail, type: expect.any(String), title: expect.any(String) });
  expect(await stored()).toEqual(before);
  return body;
}

/** A sound file of exactly this size. */
function pdfOfSize(size: number) {
  const make = (padding: number) => onePagePdf({ objects: [stream('x'.repeat(padding))] });
  const padding = size - 2000;
  return make(padding + size - make(padding).length);
}

test.each<[string, number, () => any, string?]>([
  ['file_empty', 422, () => new Uint8Array()],
  ['not_a_pdf', 422, () => Buffer.from('<html>Not found</html>')],
  ['pdf_truncated', 422, async () => (await plainPdf({ pages: 5 })).subarray(0, 900)],
  ['pdf_damaged', 422, () => assemblePdf(['<</Type /Catalog>>'])],
  ['password_required', 422, () => encryptedPdf({ user: 'secret' })],
  ['password_wrong', 422, () => encryptedPdf({ user: 'secret' }), 'guess'],
  ['pdf_certified', 422, () => certifiedPdf(1)],
  ['pdf_locked', 422, () => lockedPdf()],
  ['file_too_large', 413, () => pdfOfSize(50 * MB + 1)],
])('an upload is refused as %s', async (...[code, status, make, password]) => {
  const data = form(await make(), { password: typeof password === 'string' ? password : '' });
  expect(await refused(() => shared.api.request('POST', '/upload', data))).toMatchObject({ status, code });
});

test('an upload that is no form with a file says how to send one', async () => {
  const misnamed = new FormData();
  misnamed.set('document', new Blob(['x']), 'a.pdf');
  const upload = (body: unknown, headers = {}) => refused(() => shared.api.request('POST', '/upload', body, headers));
  expect(await upload(await plainPdf())).toMatchObject({ status: 415, detail: expect.stringContaining('curl -F') });
  expect(await upload(new FormData())).toMatchObject({ status: 400 });
  expect(await upload(misnamed)).toMatchObject({ status: 400, errors: [{ path: 'document' }] });
  expect(await upload('x', { 'Content-Type': 'multipart/form-data' })).toMatchObject({ status: 400 });
  const cutShort = '--b\r\nContent-Disposition: form-data; name="file"; filename="a.pdf"\r\n\r\n%PDF-1.7';
  expect(await upload(cutShort, { 'Content-Type': 'multipart/form-data; boundary=b' })).toMatchObject({ status: 400 });
});

const withField = (file: string, box: object, rest = {}) => ({
  invitees: [person('Ada Quill', { fields: [field('signature', file, box, rest)] })],
});
const LOCATION = 'invitees[0].fields[0].locations[0]';
const STRANGE_ID = '00000000-0000-4000-8000-000000000000';

test.each<[string, (file: string) => object, string, string]>([
  ['a field off its page', (file) => withField(file, { x: 700 }), LOCATION, 'off page 1'],
  ['a field above its page', (file) => withField(file, { y: -1 }), LOCATION, 'off page 1'],
  ['a page that is not there', (file) => withField(file, { range: '2-4' }), `${LOCATION}.range`, 'Page 4'],
  ['a range in words', (file) => withField(file, { range: 'last' }), `${LOCATION}.range`, 'no page range'],
  [
    'a tag that is not there',
    (file) => withField(file, {}, { locations: null, tag: '{x}' }),
    'invitees[0].fields[0].tag',
    '{x}',
  ],
  ['a field on another file', () => withField(STRANGE_ID, {}), 'invitees[0].fields[0].file', "this dossier's files"],
  ['a misspelling', () => ({ remindIn: 5 }), 'remindIn', 'did you mean "reminderIn"'],
  ['a deadline in the wrong form', () => ({ expiresAt: '2040-01-01' }), 'expiresAt', 'did you mean "expiresIn"'],
  ['a deep misspelling', () => ({ invitees: [{ name: 'A', emial: 'a@example.com' }] }), 'invitees[0].emial', '"email"'],
  [
    'a gap in the positions',
    () => ({ invitees: [1, 3].map((position) => ({ name: 'A', position })) }),
    'invitees[1].position',
    'no gap',
  ],
  [
    'two addresses in one',
    () => ({ owners: [{ name: 'A', email: 'a@example.com, b@example.com' }] }),
    'owners[0].email',
    'one mail address',
  ],
  ['a line break in a name', () => ({ name: 'A\r\nBcc: b@example.com' }), 'name', 'one line'],
  ['a NUL in a message', () => ({ message: 'a\0b' }), 'message', 'control characters'],
  ['an unknown zone', () => ({ timeZone: 'Mars/Olympus' }), 'timeZone', 'IANA'],
  [
    'a script as redirect',
    () => ({ invitees: [{ name: 'A', redirectUrl: 'javascript:alert(1)' }] }),
    'invitees[0].redirectUrl',
    'http',
  ],
  ['a fraction of a second', () => ({ expiresIn: 0.5 }), 'expiresIn', 'whole number'],
  ['a level that we cannot give', () => ({ signatureLevel: 'notarial' }), 'signatureLevel', 'ses'],
  ['no name', () => ({ name: null }), 'name', 'required'],
])('a dossier with %s gets a 400 that names it', async (_what, change, path, message) => {
  const file = await shared.api.upload(await plainPdf({ pages: 3 }));
  const body = { name: 'Lease', files: [file], invitees: [person('Ada Quill')], ...change(file.id) };
  const problem = await refused(() => shared.api.request('POST', '/dossiers', body));
  expect(problem).toMatchObject({ status: 400, errors: [{ path, message: expect.stringContaining(message) }] });
  expect(problem.detail).toContain(path);
});

test('null is absent, other properties are named as ignored, and JSON may be as an editor saved it', async () => {
  const { api } = shared;
  const body = {
    name: 'Zoë',
    files: [{ id: (await api.upload()).id }],
    invitees: [{ name: 'A', locale: null, 日本: 1 }],
    colour: 1,
  };
  for (const encoding of ['utf8', 'utf16le'] as const) {
    const answer = await api.request('POST', '/dossiers', Buffer.from(`\uFEFF${JSON.stringify(body)}`, encoding));
    expect(answer.body).toMatchObject({ name: 'Zoë', invitees: [{ locale: 'en-US' }] });
    expect(answer.headers.get('Ignored-Properties')).toBe(`invitees[0].${encodeURIComponent('日本')}, colour`);
  }
  const post = (raw: unknown) => refused(() => api.request('POST', '/dossiers', raw));
  expect(await post(Buffer.from(JSON.stringify(body), 'latin1'))).toMatchObject({
    detail: expect.stringContaining('UTF-8'),
  });
  expect(await post('{"name": ')).toMatchObject({ status: 400, code: 'invalid_json' });
  expect(await post({ ...body, message: 'x'.repeat(2 * MB) })).toMatchObject({ status: 413, code: 'body_too_large' });
  expect(await refused(() => api.request('GET', '/dossiers/%E0'))).toMatchObject({ status: 400 });
  expect(await refused(() => api.request('GET', '/dossiers/12'))).toMatchObject({ status: 404 });
  expect(await refused(() => api.request('PATCH', '/dossiers'))).toMatchObject({ status: 405 });
});

test('one invite that is wrong refuses them all', async () => {
  const { api } = shared;
  const dossier = await api.create({ invitees: [person('Ada Quill'), { name: 'No Address' }] });
  const invites = dossier.invitees.map(({ id }: any) => ({ inviteeId: id, channel: 'email' }));
  const problem = await refused(() => api.request('POST', `/dossiers/${dossier.id}/invites`, invites));
  expect(problem).toMatchObject({ status: 400, errors: [{ path: '[1].channel' }] });
});

test('a signer is told which value is wrong, and can still sign', async () => {
  const { api } = shared;
  const file = await api.upload();
  const fields = [field('signature', file.id), field('text', file.id, { y: 100 }, { label: 'Town', maxLength: 10 })];
  const { dossier, links } = await api.start({ files: [file], invitees: [person('Ada Quill', { fields })] });
  const [signature, town] = dossier.invitees[0].fields.map(({ id }: any) => id);
  const wrong: [object, string][] = [
    [{ [town]: null }, town],
    [{ [town]: 'x'.repeat(11) }, town],
    [{ [signature]: { text: ' ' } }, signature],
    [{ [signature]: { image: 'https://example.com/a.png' } }, signature],
    [{ [signature]: { image: drawing().slice(0, 130) } }, signature],
    [{ [STRANGE_ID]: 'x' }, STRANGE_ID],
  ];
  for (const [values, id] of wrong) {
    const problem = await refused(() => sign(links[0], { [town]: 'Testville', ...values }));
    expect(problem).toMatchObject({ status: 400, errors: [{ path: `values.${id}` }] });
  }
  const unconsented = await refused(() => call('POST', `${links[0]}/sign`, { values: { [town]: 'Testville' } }));
  expect(unconsented.errors).toMatchObject([{ path: 'consent' }]);
  await ok(sign(links[0], { [town]: 'Testville' }));
  await api.reaches(dossier, 'completed');
});

test('a file of 50 MB is signed', async () => {
  const { api } = shared;
  const original = pdfOfSize(50 * MB);
  const file = await api.upload(original);
  expect(file.size).toBe(50 * MB);
  const { dossier, links } = await api.start({ files: [file], ...withField(file.id, {}) });
  await ok(sign(links[0]));
  await api.reaches(dossier, 'completed');
  const signed = await api.download(dossier);
  expect(signed.subarray(0, original.length).equals(original)).toBe(true);
  expect(signed.subarray(original.length).includes('/ByteRange')).toBe(true);
});

test('50 files are signed, and one more of anything than its limit is refused', async () => {
  const { api } = shared;
  const pdf = await plainPdf({ pages: 20 });
  const files = await Promise.all(Array.from({ length: 51 }, () => api.upload(pdf)));
  const fields = [field('initials', files[0].id, { range: 'all' })];
  const crowd = Array.from({ length: 100 }, () => person('Ada Quill', { fields }));
  const create = (body: object) =>
    refused(() => api.request('POST', '/dossiers', { name: 'Lease', files: [files[0]], invitees: crowd, ...body }));

  expect(await create({ files })).toMatchObject({ status: 400, code: 'too_many_files' });
  expect(await create({ invitees: [...crowd, person('One More')] })).toMatchObject({ code: 'too_many_invitees' });
  const greedy = person('Ada Quill', { fields: [...fields, field('signature', files[0].id)] });
  expect(await create({ invitees: [...crowd.slice(1), greedy] })).toMatchObject({ code: 'too_many_fields' });

  const { dossier, links } = await api.start({ files: files.slice(1), invitees: [person('Ada Quill')] });
  await ok(sign(links[0]));
  const done = await api.reaches(dossier, 'completed');
  expect(done.files.filter(({ signedHash }: any) => signedHash)).toHaveLength(50);
});
