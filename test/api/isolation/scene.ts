// What the areas of the isolation test share.
import { bearer, call, type Client, form, ok } from '../../support/client.js';
import type { Stack } from '../../support/stack.js';

export interface Scene {
  stack: Stack;
  victim: Client;
  stranger: Client;
  /** The ids of the victim's records, by their names in paths. Each area adds its own. */
  theirs: Record<string, any>;
  /** An open dossier of the stranger's, with its links. */
  own: any;
}

/** The status that the stranger gets, and a part of the JSON. The other properties replace the victim's ids in the path. */
export type Attempt = {
  status: number;
  answer?: object;
  body?: unknown;
  query?: string;
  headers?: object;
  [id: string]: unknown;
};

/** Gives the victim one of everything, at rest. What the victim `reads` must be the same after the `attempts`. */
export type Area = (scene: Scene) => Promise<{ reads: string[]; attempts: Record<string, Attempt[]> }>;

export const missing = (body?: unknown): Attempt[] => [{ status: 404, body }];
export const allowed = (status = 200, body?: unknown): Attempt[] => [{ status, body }];
export const gives = (answer: object, query?: string): Attempt[] => [{ status: 200, answer, query }];

export const tokenOf = (link: string) => link.split('/').at(-1)!;
export const keyIdOf = ({ apiKey }: Client) => apiKey.split('.')[0];
export const post = (client: Client, path: string, body?: unknown) => ok(client.request('POST', path, body));

export async function organizationIdOf({ url, operatorKey }: Stack, name: string): Promise<string> {
  const all = await ok(call('GET', `${url}/admin/v1/organizations`, undefined, bearer(operatorKey)));
  return all.find((one) => one.name === name).id;
}

export function formWith(content: Uint8Array | string, name: string, parts: Record<string, string>) {
  const data = form(Buffer.from(content), { name });
  for (const [part, value] of Object.entries(parts)) data.set(part, value);
  return data;
}
