// A new organization, with short ways to call /trust/v1.
import { createHash, createPublicKey, randomUUID, verify } from 'node:crypto';
import { bearer, call, form, newOrganization, ok } from '../support/client.js';
import type { Stack } from '../support/stack.js';

export const TEXT = Buffer.from('Example agreement\n');
export const HASH = createHash('sha256').update(TEXT).digest('hex');

export function parts(
  bytes: Uint8Array,
  data: object = {},
  name = 'Agreement',
  others: Record<string, Uint8Array> = {},
) {
  const body = form(bytes, { name });
  body.set('data', JSON.stringify(data));
  for (const [part, content] of Object.entries(others)) body.set(part, new Blob([new Uint8Array(content)]));
  return body;
}

export function trustFor(stack: Stack, apiKey: string) {
  const ask = (method: string, path: string, body?: unknown, headers = {}) =>
    call(method, `${stack.url}/trust/v1${path}`, body, { ...bearer(apiKey), ...headers });
  const post = (path: string, body?: unknown) => ok(ask('POST', path, body));
  const create = (name: string, more: object = {}) =>
    post('/keys', { name, algorithm: 'P-256', subject: [{ attribute: 'CN', value: name }], ...more });
  return {
    ask,
    post,
    create,
    read: (path: string) => ok(ask('GET', path)),
    certified: async (name: string, more?: object) => post(`/keys/${(await create(name, more)).id}/certify`),
    /** The problem's code, or the status of a success. */
    outcome: async (method: string, path: string, body?: unknown) => {
      const { status, body: answer } = await ask(method, path, body);
      return status < 300 ? status : answer.code;
    },
  };
}

export async function organizationAt(stack: Stack) {
  const name = `Example ${randomUUID().slice(0, 8)}`;
  const api = await newOrganization(stack, { name });
  const all = await ok(call('GET', `${stack.url}/admin/v1/organizations`, undefined, bearer(stack.operatorKey)));
  const trust = trustFor(stack, api.apiKey);
  const signs = (terms: object) => trust.outcome('POST', '/sign-hash', { hash: HASH, ...terms });
  return { api, id: all.find((one: any) => one.name === name).id, name, signs, ...trust };
}

export const isBy = (pem: string | Buffer, signature: string, options: object = {}, digest = 'sha256') =>
  verify(digest, TEXT, { key: createPublicKey(pem), ...options }, Buffer.from(signature, 'base64'));
