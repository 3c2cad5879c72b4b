// The samples go through the public API, as any caller's program would.
import { SUPPLIER } from './parties.js';

async function send(url: string, key?: string, body?: object, method = body ? 'POST' : 'GET') {
  const isJson = body !== undefined && !(body instanceof FormData);
  return fetch(url, {
    method,
    headers: { ...(key && { authorization: `Bearer ${key}` }), ...(isJson && { 'content-type': 'application/json' }) },
    body: isJson ? JSON.stringify(body) : body,
  });
}

export class Caller {
  constructor(
    private readonly url: string,
    readonly key: string,
  ) {}

  static async ofNewOrganization(url: string, operatorKey: string, name = SUPPLIER.company) {
    const operator = new Caller(url, operatorKey);
    const { id, apiKey } = await operator.json<{ id: string; apiKey: string }>('/admin/v1/organizations', { name });
    return Object.assign(new Caller(url, apiKey), { uuid: id });
  }

  async isKnown() {
    const response = await send(`${this.url}/sign/v1/dossiers`, this.key);
    await response.body?.cancel();
    return response.status !== 401;
  }

  /** By default a POST if there is a body, else a GET. */
  async json<Answer>(path: string, body?: object, method?: 'PUT') {
    return JSON.parse((await this.bytes(path, body, method)).toString()) as Answer;
  }

  async bytes(path: string, body?: object, method?: 'PUT') {
    // A signer's link is its own key.
    const response = await send(this.url + path, path.startsWith('/s/') ? undefined : this.key, body, method);
    if (!response.ok) throw new Error(`${path} answered ${response.status}: ${await response.text()}`);
    return Buffer.from(await response.arrayBuffer());
  }
}
