// Sends the requests that CM.com's Sign API documents, as they are written, and compares the answers' fields.
import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { call, form, linkIn, ok, sign } from '../support/client.js';
import { plainPdf } from '../support/pdfs.js';
import { sharedStack } from '../support/shared-stack.js';
import { material } from './material.js';

const shared = sharedStack();
const reference = readFileSync(material('reference/cm-sign.txt'), 'utf8').replaceAll(
  /\[email.protected\]/g,
  'ada@example.com',
);

/** The JSON that follows these headings, each found after the one before. */
function example(headings: string[], ids: Record<string, string> = {}) {
  let text = reference;
  for (const heading of headings) text = text.slice(text.indexOf(`\n${heading}\n`) + heading.length + 1);
  const json = /^\n((?:[[\]{}"].*\n)+)/.exec(text)![1];
  return JSON.parse(json.replaceAll(/[\da-f-]{36}/g, (id) => ids[id] ?? id));
}

function keysOf(value: any, path = ''): string[] {
  if (Array.isArray(value)) return value.flatMap((item) => keysOf(item, `${path}[]`));
  if (value === null || typeof value !== 'object') return [];
  return Object.entries(value).flatMap(([key, item]) => [`${path}.${key}`, ...keysOf(item, `${path}.${key}`)]);
}

const expectFieldsOf = (documented: unknown, answer: unknown) =>
  expect(keysOf(answer)).toEqual(expect.arrayContaining(keysOf(documented)));

test('the request for placing fields on a page', async () => {
  const { api } = shared;
  const ids = { [example(['Upload a document', 'Response']).id]: (await api.upload()).id };
  const created = await api.request(
    'POST',
    '/dossiers',
    example(['Field placement via web interface.', 'Request body'], ids),
  );
  expect(created.headers.get('Ignored-Properties')).toBeNull();
  expectFieldsOf(example(['Field placement via web interface.', 'Response']), created.body);
  expect((await call('GET', created.body.prepareUrl)).status).toBe(200);
  await expect(api.invite(created.body)).rejects.toThrow('not_prepared');
});

test.each(['Request body', 'Request body (with custom message)'])(
  'the walk-through, inviting with "%s"',
  async (heading) => {
    const { api } = shared;
    const pdf = await plainPdf({ pages: 3, text: 'Initial here: {init1}' });
    const file = await ok(api.request('POST', '/upload', form(pdf, { name: 'Document.pdf' })));
    const documentedFile = example(['Upload a document', 'Response']);
    expectFieldsOf(documentedFile, file);
    expect(file.name).toBe(documentedFile.name);

    const ids = { [documentedFile.id]: file.id };
    const created = await api.request('POST', '/dossiers', example(['Example with field points, tags'], ids));
    const dossier = created.body;
    const documented = example(['Example with field points, tags', 'Response'], ids);
    expect(created.headers.get('Ignored-Properties')).toBeNull();
    expectFieldsOf(documented, dossier);
    expectFieldsOf(example(['Field placement via web interface.', 'Response']).invitees, dossier.invitees);
    const { name, state, locale, completed, reminderIn, expiresIn } = documented;
    expect(dossier).toMatchObject({ name, state, locale, completed, reminderIn, expiresIn });
    expect(dossier.invitees[0].fields).toMatchObject([
      { locations: documented.invitees[0].fields[0].locations },
      { tag: '{init1}', locations: [{ range: '1' }, { range: '2' }, { range: '3' }] },
    ]);

    const [documentedInvite] = example(['Send invites', 'Response']);
    const request = example(['Send invites', heading], { [documentedInvite.inviteeId]: dossier.invitees[0].id });
    const mailed = (await shared.stack.messages('ada@example.com')).length;
    const [invite] = await ok(api.request('POST', `/dossiers/${dossier.id}/invites`, request));
    expectFieldsOf(documentedInvite, invite);
    expect(invite).toMatchObject({ inviteUri: null, channel: 'email', reminder: false, expiresIn });

    await ok(sign(linkIn((await api.mail('ada@example.com', mailed + 1))[mailed])));
    await api.mail('ada@example.com', mailed + 2);
    expect((await api.download(dossier)).equals(await api.download(dossier, `&file=${file.id}`))).toBe(true);
    const start = async (query: string) =>
      String(await api.get(`/dossiers/${dossier.id}/download${query}`)).slice(0, 4);
    expect([await start('?type=auditReport'), await start('')]).toEqual(['%PDF', 'PK\x03\x04']);
  },
);
