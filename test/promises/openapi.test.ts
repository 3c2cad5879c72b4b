import { readdirSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, test } from '@jest/globals';
import { call, ok } from '../support/client.js';
import { sharedStack } from '../support/shared-stack.js';
import { breaksBetween } from './breaks.js';

const shared = sharedStack();
const folder = new URL('openapi/', import.meta.url);
const releases = readdirSync(folder);
const read = (name) => JSON.parse(String(gunzipSync(readFileSync(new URL(name, folder)))));

test.each(releases)('nothing breaks a caller of %s', async (name) => {
  expect(breaksBetween(read(name), await ok(call('GET', `${shared.stack.url}/openapi.json`)))).toEqual([]);
});

const createDossier = ({ paths }) => paths['/sign/v1/dossiers'].post;
const request = ({ components }) => components.schemas.InviteeRequest;
const answer = ({ components }) => components.schemas.File;

test.each([
  ['/sign/v1/seal: is gone', (document) => delete document.paths['/sign/v1/seal']],
  ['another credential', (document) => createDossier(document).security.pop()],
  ['application/json is gone', (document) => delete createDossier(document).responses[201]],
  ['email: is required', (document) => request(document).required.push('email')],
  ['locale: is gone', (document) => delete request(document).properties.locale],
  ['stricter maximum', (document) => request(document).properties.position.maximum--],
  ['no longer takes otp_sms', (document) => request(document).properties.authenticationMethods.items.enum.pop()],
  ['size: was integer, is string', (document) => (answer(document).properties.size.type = 'string')],
  ['size: may now be null', (document) => (answer(document).properties.size.type = ['integer', 'null'])],
  ['pages: may be absent', (document) => answer(document).required.pop()],
])('the check finds "%s"', (complaint, change) => {
  const changed = read(releases[0]);
  change(changed);
  expect(breaksBetween(read(releases[0]), changed).join('\n')).toContain(complaint);
});
