// A remote signing provider that speaks versions 1 and 2 of the CSC API, and checks logins, PINs, codes and hashes.
import { randomInt, randomUUID, X509Certificate } from 'node:crypto';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { ecdsaToRaw } from '../../trust/algorithms.js';
import { oid, sequence } from '../../trust/x509/der.js';
import { extension } from '../../trust/x509/issue-certificate.js';
import { type IssueOptions, testAuthority } from './authority.js';

const ETSI = '0.4.0.1862.1';
export const QC_STATEMENTS = '1.3.6.1.5.5.7.1.3';
const STATEMENTS = {
  compliance: sequence(oid(`${ETSI}.1`)),
  qscd: sequence(oid(`${ETSI}.4`)),
  signature: sequence(oid(`${ETSI}.6`), sequence(oid(`${ETSI}.6.1`))),
  seal: sequence(oid(`${ETSI}.6`), sequence(oid(`${ETSI}.6.2`))),
};
type Statement = keyof typeof STATEMENTS;

export const qcStatements = (names: Statement[] = ['compliance', 'qscd', 'signature']) =>
  sequence(...names.map((name) => STATEMENTS[name]));

export interface Holding extends IssueOptions {
  user?: string;
  pin?: string;
  /** It sends a code when asked, which works once. */
  code?: boolean;
  statements?: Statement[];
  multisign?: number;
  /** It answers an authorization with 202, and the second check with this. */
  confirmation?: 'given' | 'denied';
  /** ECDSA values are r and s, not DER. */
  raw?: boolean;
  /** Its values are another key's. */
  forges?: boolean;
  /** Laid over its `credentials/info`. */
  info?: object;
}

const DIGESTS: Record<string, string> = {
  '2.16.840.1.101.3.4.2.1': 'sha256',
  '2.16.840.1.101.3.4.2.2': 'sha384',
  '2.16.840.1.101.3.4.2.3': 'sha512',
};
const LOGINS = {
  bearer: { type: 'bearer', token: 'static-token-7391' },
  basic: { type: 'basic', username: 'example', password: 'login-password-7391' },
  oauth2: { type: 'oauth2', clientId: 'example', clientSecret: 'client secret&7391' },
} as const;

type Reply = [status: number, body?: object];
const refusal = (error: string, description = '', status = 400): Reply => [
  status,
  { error, error_description: description },
];

/** A server on loopback, for a handler that is given the whole body. */
export async function serve(
  handle: (request: IncomingMessage, body: Buffer, response: ServerResponse) => Promise<unknown>,
) {
  const server = createServer(
    (request, response) => void buffer(request).then((body) => handle(request, body, response)),
  );
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  return {
    origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    stop: () => new Promise((resolve) => server.close(resolve).closeAllConnections()),
  };
}

export type MockProvider = Awaited<ReturnType<typeof startProvider>>;

export async function startProvider() {
  const authority = await testAuthority({ name: 'Example Trust' });
  const held = new Map<string, Holding & { key: Awaited<ReturnType<typeof authority.issue>>; sent?: string }>();
  const tokens = new Set<string>([LOGINS.bearer.token]);
  const grants = new Map<string, { hashes: string[]; checks: number; confirmation?: string }>();
  const calls: { method: string; body: any }[] = [];
  /** By method: what answers in its place. With no reply, the connection is dropped. */
  const overrides = new Map<string, (usual: () => Promise<Reply>) => Reply | undefined | Promise<Reply | undefined>>();

  function logIn(isRight: boolean): Reply {
    if (!isRight) return refusal('authentication_error', '', 401);
    const token = randomUUID();
    tokens.add(token);
    return [200, { access_token: token, expires_in: 3600 }];
  }

  function describe(isV2: boolean, { key, pin, code, confirmation, multisign = 5, info }: any): Reply {
    const objects = [
      pin && { type: 'Password', id: 'PIN', format: 'N' },
      code && { type: 'ChallengeResponse', id: 'SMS', format: 'N' },
      confirmation && { type: 'PasswordOOB', id: 'APP' },
    ].filter(Boolean);
    const factors = isV2
      ? { auth: { mode: 'explicit', expression: objects.map(({ id }) => id).join(' AND '), objects } }
      : {
          authMode: 'explicit',
          PIN: { presence: String(Boolean(pin)), format: 'N' },
          OTP: { presence: String(Boolean(code)), format: 'N', type: 'online' },
        };
    const certificates = key.chain.map((der: Uint8Array) => Buffer.from(der).toString('base64'));
    return [200, { key: { status: 'enabled' }, cert: { certificates }, SCAL: '2', multisign, ...factors, ...info }];
  }

  function authorize(isV2: boolean, holding: any, body: any): Reply {
    const given = (id: string) => body.authData?.find((object: any) => object.id === id);
    const [pin, code] = isV2 ? [given('PIN')?.value, given('SMS')?.value] : [body.PIN, body.OTP];
    const hashes = isV2 ? body.hashAlgorithmOID && body.hashes : body.hash;
    if (hashes?.length !== body.numSignatures || (holding.confirmation && !given('APP')))
      return refusal('invalid_request');
    const { sent } = holding;
    holding.sent = undefined;
    // As a careless provider might, it repeats what it was given.
    if (pin !== holding.pin) return refusal(isV2 ? 'invalid_authentication_data' : 'invalid_pin', `Not ${pin}`);
    if (holding.code && (!sent || code !== sent)) return refusal(isV2 ? 'invalid_authentication_data' : 'invalid_otp');
    const id = randomUUID();
    grants.set(id, { hashes, checks: 0, confirmation: holding.confirmation });
    return holding.confirmation ? [202, { handle: id }] : [200, { SAD: id }];
  }

  async function signHashes(isV2: boolean, holding: any, body: any): Promise<Reply> {
    const hashes: string[] = isV2 ? body.hashes : body.hash;
    if (String(grants.get(body.SAD)?.hashes) !== String(hashes)) return refusal('invalid_request', 'Not authorized');
    grants.delete(body.SAD);
    const digest = DIGESTS[isV2 ? body.hashAlgorithmOID : body.hashAlgo];
    const padding = body.signAlgo === '1.2.840.113549.1.1.10' && body.signAlgoParams ? 'pss' : undefined;
    const { signHash, certificate } = holding.forges ? await authority.issue() : holding.key;
    const signatures = [];
    for (const hash of hashes) {
      const der = await signHash(Buffer.from(hash, 'base64'), { digest, padding });
      const value = holding.raw ? ecdsaToRaw(der, new X509Certificate(certificate).publicKey) : der;
      signatures.push(Buffer.from(value).toString('base64'));
    }
    return [200, { signatures }];
  }

  async function answer(isV2: boolean, method: string, body: any, authorization = ''): Promise<Reply> {
    const codeMethod = isV2 ? 'credentials/getChallenge' : 'credentials/sendOTP';
    if (method === 'info') {
      const methods = [
        'credentials/list',
        'credentials/info',
        'credentials/authorize',
        'signatures/signHash',
        codeMethod,
      ];
      return [200, { name: 'Example Trust', methods, oauth2: `${origin}/` }];
    }
    if (method === 'auth/login') return logIn(authorization === `Basic ${btoa(`example:${LOGINS.basic.password}`)}`);
    if (method === 'oauth2/token') {
      return logIn(body.grant_type === 'client_credentials' && body.client_secret === LOGINS.oauth2.clientSecret);
    }
    if (!tokens.has(authorization.replace('Bearer ', ''))) return refusal('expired_token', '', 401);
    if (method === 'credentials/list') {
      // One to a page.
      const ids = [...held].filter(([, { user }]) => user && user === body.userID).map(([id]) => id);
      const at = Number(body.pageToken ?? 0);
      return [200, { credentialIDs: ids.slice(at, at + 1), nextPageToken: ids[at + 1] && String(at + 1) }];
    }
    if (method === 'credentials/authorizeCheck') {
      const grant = grants.get(body.handle)!;
      if (++grant.checks < 2) return [202, { handle: body.handle }];
      return grant.confirmation === 'given' ? [200, { SAD: body.handle }] : refusal('access_denied');
    }
    const holding = held.get(body.credentialID);
    if (!holding) return refusal('invalid_request', 'Invalid parameter credentialID');
    if (method === 'credentials/info') return describe(isV2, holding);
    if (method === 'credentials/authorize') return authorize(isV2, holding, body);
    if (method === 'signatures/signHash') return signHashes(isV2, holding, body);
    if (method !== codeMethod || (isV2 && body.authObjectID !== 'SMS')) return refusal('invalid_request');
    holding.sent = String(randomInt(10_000_000, 100_000_000));
    return [204];
  }

  const { origin, stop } = await serve(async (request, bytes, response) => {
    const [, version, method] = /^(?:\/csc\/(v\d))?\/(.*)$/.exec(request.url!)!;
    const text = String(bytes);
    const body = version ? JSON.parse(text) : Object.fromEntries(new URLSearchParams(text));
    calls.push({ method, body });
    const usual = () => answer(version === 'v2', method, body, request.headers.authorization);
    const reply = await (overrides.get(method) ?? usual)(usual);
    if (reply) response.writeHead(reply[0], { 'Content-Type': 'application/json' }).end(JSON.stringify(reply[1]));
    else response.destroy();
  });

  return {
    authority,
    calls,
    overrides,
    /** The body of `POST /trust/v1/providers`. */
    terms: (version: 1 | 2, login: keyof typeof LOGINS = 'bearer') => ({
      name: `Example Trust ${version}`,
      url: `${origin}/csc/v${version}`,
      auth: LOGINS[login],
    }),
    /** Makes a credential, or replaces it. Its certificate says that it is qualified, unless `statements` differ. */
    async enrol(id: string, holding: Holding = {}) {
      const extensions =
        holding.statements?.length === 0 ? [] : [extension(QC_STATEMENTS, qcStatements(holding.statements))];
      const key = await authority.issue({ name: 'Ada Quill', extensions, ...holding });
      held.set(id, { ...holding, key });
      return key;
    },
    lastCode: (id: string) => held.get(id)?.sent,
    count: (method: string, credentialId?: string) =>
      calls.filter((call) => call.method === method && (!credentialId || call.body.credentialID === credentialId))
        .length,
    expireTokens: () => tokens.forEach((token) => token !== LOGINS.bearer.token && tokens.delete(token)),
    stop,
  };
}
