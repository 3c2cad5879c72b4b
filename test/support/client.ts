// Calls the API as a program would.
import { randomInt } from 'node:crypto';
import { setTimeout as pause } from 'node:timers/promises';
import { plainPdf } from './pdfs.js';

export interface Answer {
  status: number;
  headers: Headers;
  /** Parsed when it is JSON. */
  body: any;
  bytes: Buffer;
}

export async function call(method: string, url: string, body?: unknown, headers = {}): Promise<Answer> {
  const raw = body === undefined || body instanceof FormData || body instanceof Uint8Array || typeof body === 'string';
  const response = await fetch(url, {
    method,
    headers: { ...(!raw && { 'Content-Type': 'application/json' }), ...headers },
    body: raw ? (body as BodyInit) : JSON.stringify(body),
  });
  const bytes = Buffer.from(await response.arrayBuffer());
  const isJson = /json/.test(response.headers.get('Content-Type') ?? '') && bytes.length > 0;
  return { status: response.status, headers: response.headers, body: isJson ? JSON.parse(String(bytes)) : null, bytes };
}

/** The answer's JSON, or its bytes. Throws on any other status than 2xx. */
export async function ok(pending: Promise<Answer>) {
  const { status, body, bytes } = await pending;
  if (status >= 300) throw new Error(`Answered ${status}: ${String(bytes)}`);
  return body ?? bytes;
}

/** Polls until `look` gives something. The limit only keeps a failure from hanging. */
export async function until<T>(what: string, look: () => Promise<T>, seconds = 90): Promise<NonNullable<T>> {
  const start = Date.now();
  // Ever more slowly, so that a long wait does not take the processor from what it waits for.
  for (let waited = 0; waited < seconds * 1000; waited = Date.now() - start) {
    const found = await look();
    if (found) return found;
    await pause(Math.min(30 + waited / 5, 400));
  }
  throw new Error(`Gave up waiting for ${what}`);
}

export function form(bytes: Uint8Array, { name = 'Contract.pdf', password = '' } = {}) {
  const data = new FormData();
  data.set('file', new Blob([new Uint8Array(bytes)]), name);
  if (password) data.set('password', password);
  return data;
}

export const field = (type: string, file: string, box: object = {}, rest: object = {}) => ({
  type,
  file,
  locations: [{ range: '1', x: 60, y: 600, width: 160, height: 50, ...box }],
  ...rest,
});

const FILE_TAG = Array.from({ length: 6 }, () => String.fromCharCode(randomInt(97, 123))).join('');
let people = 0;

/** An address that no other test has, in this file or another, so that tests can share a mailbox. */
export const newAddress = (name: string) => `${name}.${FILE_TAG}${++people}@example.com`;

export const person = (name: string, rest: object = {}) => ({
  name,
  email: newAddress(name.split(' ')[0]!.toLowerCase()),
  ...rest,
});

export const linkIn = (message: { text: string }) => /^https?:\/\/\S+\/s\/\w+$/m.exec(message.text)?.[0] ?? '';

export const sign = (link: string, values: object = {}) => call('POST', `${link}/sign`, { consent: true, values });

interface Service {
  url: string;
  operatorKey: string;
  messages(to: string): Promise<{ subject: string; text: string; html: string }[]>;
}

export type Client = ReturnType<typeof clientFor>;

export function clientFor(service: Service, apiKey: string) {
  const request = (method: string, path: string, body?: unknown, headers = {}) =>
    call(method, `${service.url}/sign/v1${path}`, body, { Authorization: `Bearer ${apiKey}`, ...headers });
  const get = (path: string) => ok(request('GET', path));
  const upload = async (bytes?: Uint8Array, options?: Parameters<typeof form>[1]) =>
    ok(request('POST', '/upload', form(bytes ?? (await plainPdf()), options)));
  const create = async (body: Record<string, unknown>) =>
    ok(request('POST', '/dossiers', { name: 'Lease', files: body.files ?? [await upload()], ...body }));
  const invite = (dossier: any, options: object = {}) => {
    const invites = dossier.invitees.map(({ id }: any) => ({ inviteeId: id, ...options }));
    return ok(request('POST', `/dossiers/${dossier.id}/invites`, invites));
  };
  const when = (dossier: any, what: string, holds: (dossier: any) => unknown) =>
    until(what, () => get(`/dossiers/${dossier.id}`).then((now) => (holds(now) ? now : null)));
  return {
    apiKey,
    request,
    get,
    upload,
    create,
    invite,
    when,
    /** Creates a dossier and invites everyone with no channel. `links` is in the invitees' order. */
    async start(body: Record<string, unknown>) {
      const dossier = await create(body);
      const invites = await invite(dossier);
      return { dossier, invites, links: invites.map(({ inviteUri }: any) => inviteUri) };
    },
    reaches: (dossier: any, state: string) => when(dossier, `the state ${state}`, (now) => now.state === state),
    download: (dossier: any, query = ''): Promise<Buffer> => get(`/dossiers/${dossier.id}/download?type=file${query}`),
    events: (dossier: any): Promise<any[]> => get(`/dossiers/${dossier.id}/events`),
    /** Waits until the address has at least this many messages, and gives them all. */
    mail: (to: string, count = 1) =>
      until(`${count} messages to ${to}`, () => service.messages(to).then((all) => (all.length >= count ? all : null))),
  };
}

export async function newOrganization(service: Service, body: object = {}) {
  const headers = { Authorization: `Bearer ${service.operatorKey}` };
  const url = `${service.url}/admin/v1/organizations`;
  const { apiKey } = await ok(call('POST', url, { name: 'Example Lettings', ...body }, headers));
  return clientFor(service, apiKey);
}

export const codeIn = (message: { text: string }) => /\b\d{6}\b/.exec(message.text)?.[0] ?? '';

export const bearer = (credential: string) => ({ Authorization: `Bearer ${credential}` });
