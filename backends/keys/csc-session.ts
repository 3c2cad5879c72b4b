/** Calls to a provider's CSC API, with the service's own login. */
import { z } from 'zod';
import { providerLimits } from '../../domain/provider/limits.js';
import { isProtected, type ProviderTerms } from '../../domain/provider/schemas.js';
import { type HttpClient, isSuccess } from '../http/client.js';
import { away, ProviderError } from './csc-error.js';

export interface Reply {
  status: number;
  json: unknown;
  /** The provider's code and words for a refusal, unless they repeat a secret. */
  complaint: string;
}

interface Sending {
  seconds?: number;
  /** What the answer must not be allowed to repeat. */
  secrets?: (string | undefined)[];
  /** Sent once, whatever comes back. Any other call is repeated after a new login if its token has lapsed. */
  once?: boolean;
}

export interface Session {
  /** The methods that the provider lists. */
  methods(): Promise<string[]>;
  /** Throws only when the provider is away or refuses the service's login. */
  send(method: string, body: object, sending?: Sending): Promise<Reply>;
}

const ANSWER_BYTES = 1024 * 1024;
const JSON_TYPE = { 'content-type': 'application/json', accept: 'application/json' };

const infoShape = z.object({ methods: z.array(z.string()), oauth2: z.string().nullish() });
const tokenShape = z.object({
  access_token: z.string().regex(/^[!-~]+$/),
  expires_in: z.coerce.number().positive().catch(3600),
});
const errorShape = z.object({ error: z.string().catch(''), error_description: z.string().catch('') });

function parseJson(body: Buffer): unknown {
  try {
    return JSON.parse(body.toString());
  } catch {
    return null;
  }
}

function complaintOf(status: number, json: unknown, secrets: (string | undefined)[]): string {
  const parts = Object.values(errorShape.safeParse(json).data ?? {});
  const safe = parts.filter((part) => part !== '' && !secrets.some((secret) => secret && part.includes(secret)));
  return (safe.join(': ') || `HTTP ${status}`).replaceAll(/[\p{C}\s]+/gu, ' ').slice(0, 200);
}

/** The body of a reply that must be a success. `what` completes "refused to". */
export function read<Shape>({ status, json, complaint }: Reply, shape: z.ZodType<Shape>, what: string): Shape {
  if (!isSuccess(status)) throw new ProviderError('refused', `The signing provider refused to ${what} (${complaint}).`);
  const { success, data } = shape.safeParse(json);
  if (success) return data;
  throw new ProviderError(
    'refused',
    `Asked to ${what}, the signing provider gave an answer that is not the CSC API's.`,
  );
}

/** Shares one answer until it is old. A failure is not kept. */
function keptFor<Value>(ask: () => Promise<Value>, secondsOf: (value: Value) => number) {
  let kept: { value: Promise<Value>; until: number } | undefined;
  return {
    get(): Promise<Value> {
      if (kept && Date.now() < kept.until) return kept.value;
      const entry = (kept = { value: ask(), until: Infinity });
      entry.value.then(
        (value) => (entry.until = Date.now() + secondsOf(value) * 1000),
        () => (entry.until = 0),
      );
      return entry.value;
    },
    forget: () => void (kept = undefined),
  };
}

export function openSession(http: HttpClient, { url: base, auth }: Pick<ProviderTerms, 'url' | 'auth'>): Session {
  async function post(url: string, headers: Record<string, string>, body: string, sending: Sending): Promise<Reply> {
    const { seconds = providerLimits.callSeconds, secrets = [] } = sending;
    const result = await http.send({ method: 'POST', url, headers, body, seconds, answerBytes: ANSWER_BYTES });
    if ('fault' in result) throw away(result.fault);
    const { status, isWhole } = result;
    if (status >= 500 || status === 429 || status === 408) throw away(`it gave HTTP ${status}`);
    if (!isWhole) throw away('its answer was too long or broken off');
    const json = parseJson(result.body);
    return { status, json, complaint: complaintOf(status, json, secrets) };
  }

  const info = keptFor(
    async () => read(await post(`${base}/info`, JSON_TYPE, '{}', {}), infoShape, 'describe itself'),
    () => 600,
  );

  async function tokenUrl(): Promise<string> {
    const named = `${(await info.get()).oauth2?.replace(/\/+$/, '')}/oauth2/token`;
    if (isProtected(named)) return named;
    throw new ProviderError('refused', 'The signing provider names no https address for OAuth. Set auth.tokenUrl.');
  }

  async function logIn(): Promise<z.infer<typeof tokenShape>> {
    if (auth.type === 'basic') {
      const basic = Buffer.from(`${auth.username}:${auth.password}`).toString('base64');
      const headers = { ...JSON_TYPE, authorization: `Basic ${basic}` };
      const reply = await post(`${base}/auth/login`, headers, '{}', { secrets: [auth.password, basic] });
      return read(reply, tokenShape, 'log this service in');
    }
    if (auth.type === 'oauth2') {
      const form = { grant_type: 'client_credentials', client_id: auth.clientId, client_secret: auth.clientSecret };
      const headers = { ...JSON_TYPE, 'content-type': 'application/x-www-form-urlencoded' };
      const url = auth.tokenUrl ?? (await tokenUrl());
      const reply = await post(url, headers, new URLSearchParams(form).toString(), { secrets: [auth.clientSecret] });
      return read(reply, tokenShape, 'give this service a token');
    }
    return { access_token: auth.type === 'bearer' ? auth.token : '', expires_in: Infinity };
  }

  // Renewed early, since an authorization that meets a lapsed token is not sent again.
  const token = keptFor(logIn, ({ expires_in: seconds }) => Math.max(seconds - 60, seconds / 2));

  async function send(method: string, body: object, sending: Sending = {}): Promise<Reply> {
    const { access_token: bearer } = await token.get();
    const headers = { ...JSON_TYPE, ...(bearer && { authorization: `Bearer ${bearer}` }) };
    const secrets = [bearer, ...(sending.secrets ?? [])];
    const reply = await post(`${base}/${method}`, headers, JSON.stringify(body), { ...sending, secrets });
    // Some providers answer a wrong PIN with 401 too.
    const isLapsed = /^(invalid|expired)_token/.test(reply.complaint) || (reply.status === 401 && !sending.once);
    if (!isLapsed) return reply;
    token.forget();
    const canLogIn = auth.type === 'basic' || auth.type === 'oauth2';
    if (canLogIn && !sending.once) return send(method, body, { ...sending, once: true });
    const cause = `The signing provider refused this service's token (${reply.complaint}).`;
    throw new ProviderError('refused', `${cause} Check the provider's "auth".`);
  }

  return { methods: async () => (await info.get()).methods, send };
}
