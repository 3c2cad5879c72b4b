import { isIP } from 'node:net';
import { resolve } from 'node:path';
import { closest, distance } from 'fastest-levenshtein';
import { z } from 'zod';
import type { Pkcs11Options } from '../backends/keys/pkcs11.js';
import type { KeyStoreName } from '../domain/pki/register.js';
import { baseUrl, isUrl, setting } from './settings/setting.js';
import { SMS_VARIABLE_NAMES, smsSchemaFor, type SmsSettings } from './settings/sms.js';

export interface Settings {
  databaseUrl: string;
  temporal: {
    address: string;
    namespace: string;
    apiKey: string | undefined;
    tls: boolean;
    taskQueue: string;
  };
  host: string;
  /** 0 takes any free port. */
  port: number;
  /** Where a lone worker answers health checks. */
  workerPort: number | undefined;
  /** Where signers reach the API, with no trailing slash. Left out, it is the address listened on. */
  publicUrl: string | undefined;
  /** Express's `trust proxy`: a count of proxies, or their addresses. */
  trustProxy: number | string[];
  /** 32 bytes. */
  masterKey: Buffer;
  operatorKey: string;
  /** Requests a minute. 0 is no limit. */
  rateLimits: { key: number; link: number };
  filesDir: string;
  overlayDir: string | undefined;
  smtpUrl: string;
  mailFrom: string;
  sms: SmsSettings | null;
  pkcs11: Pkcs11Options | null;
  /** Where the CA makes its new keys. */
  caKeyStore: KeyStoreName;
  /** Files and folders of certificates and trusted lists. */
  trustRoots: string[];
  /** Private addresses and ranges that callers' URLs may lead to. */
  outboundAllow: string[];
  /** Of OpenTimestamps, with no trailing slash. */
  calendars: string[];
  logLevel: 'debug' | 'info' | 'warn' | 'error' | 'silent';
}

type Environment = Record<string, string | undefined>;

export const isPort = (text: string) => /^\d{1,5}$/.test(text) && Number(text) <= 65535;

// A socket's URL, postgres://user@/db?host=/run/postgresql, has no host where a URL needs one.
const isDatabaseUrl = (text: string) => isUrl(text.replace(/(@|:\/\/)\//, '$1socket/'), 'postgres:', 'postgresql:');
const isHost = (text: string) => isIP(text) !== 0 || /^[\w.-]+$/.test(text);
const isAddress = (text: string) => isPort(/^(?:[\w.-]+|\[[\da-f:.]+\]):([1-9]\d*)$/i.exec(text)?.[1] ?? '');
const isSender = (text: string) => /^(?:[^<>\r\n]*<[^\s<>@]+@[^\s<>@]+>|[^\s<>@]+@[^\s<>@]+)$/.test(text);
const isCount = (text: string) => /^\d{1,2}$/.test(text);
const list = (text: string) => text.split(',').map((item) => item.trim());

function isRange(text: string) {
  const [, address = '', bits = '1'] = /^([^/%]+)(?:\/([1-9]\d*))?$/.exec(text) ?? [];
  return isIP(address) !== 0 && Number(bits) <= (isIP(address) === 4 ? 32 : 128);
}

const isProxy = (text: string) => ['loopback', 'linklocal', 'uniquelocal'].includes(text) || isRange(text);

const publicUrl = baseUrl('the address at which signers reach this service, such as https://sign.example.com');

const rateLimit = setting('a number of requests a minute, or 0 for no limit', (text) =>
  /^\d{1,9}$/.test(text),
).transform(Number);

const variables = z.object({
  DATABASE_URL: setting('a URL such as postgres://user:password@host:5432/countersign', isDatabaseUrl),
  TEMPORAL_ADDRESS: setting('a host and a port, such as temporal.example.com:7233', isAddress),
  TEMPORAL_NAMESPACE: z.string().default('default'),
  TEMPORAL_API_KEY: z.string().optional(),
  TEMPORAL_TLS: z.stringbool('must be true or false').optional(),
  COUNTERSIGN_TASK_QUEUE: z.string().default('countersign'),
  COUNTERSIGN_HOST: setting('a host name or an IP address, with no port', isHost).default('127.0.0.1'),
  COUNTERSIGN_PORT: setting('a number from 0 to 65535', isPort).transform(Number).default(3000),
  COUNTERSIGN_WORKER_PORT: setting('a number from 0 to 65535', isPort).transform(Number).optional(),
  COUNTERSIGN_PUBLIC_URL: publicUrl.optional(),
  COUNTERSIGN_TRUST_PROXY: setting(
    'the number of proxies in front of the API, or their addresses or ranges, separated by commas',
    (text) => isCount(text) || list(text).every(isProxy),
  )
    .transform((text) => (isCount(text) ? Number(text) : list(text)))
    .default(0),
  COUNTERSIGN_MASTER_KEY: setting('32 random bytes in base64 or hex, as from "openssl rand -hex 32"', (text) =>
    /^(?:[\da-f]{64}|[\w+/-]{43}=?)$/i.test(text),
  ).transform((text) => Buffer.from(text, text.length === 64 ? 'hex' : 'base64')),
  COUNTERSIGN_OPERATOR_KEY: setting(
    'at least 32 random ASCII characters with no space, as from "openssl rand -hex 32"',
    (text) => /^[!-~]{32,}$/.test(text),
  ),
  COUNTERSIGN_FILES_DIR: setting('the folder for documents, shared by every API and worker'),
  COUNTERSIGN_OVERLAY_DIR: z.string().optional(),
  COUNTERSIGN_KEY_RATE_LIMIT: rateLimit.default(1200),
  COUNTERSIGN_LINK_RATE_LIMIT: rateLimit.default(300),
  COUNTERSIGN_SMTP_URL: setting('a URL such as smtps://user:password@mail.example.com:465', (text) =>
    isUrl(text, 'smtp:', 'smtps:'),
  ),
  COUNTERSIGN_MAIL_FROM: setting('a sender such as "Example Bank <sign@example.com>"', isSender),
  COUNTERSIGN_OUTBOUND_ALLOW: setting('IP addresses or ranges such as 10.1.0.0/16, separated by commas', (text) =>
    list(text).every(isRange),
  )
    .transform(list)
    .default([]),
  COUNTERSIGN_TRUST_ROOTS: z
    .string()
    .transform((text) => list(text).filter(Boolean))
    .default([]),
  COUNTERSIGN_PKCS11_MODULE: z.string().optional(),
  COUNTERSIGN_PKCS11_TOKEN: z.string().optional(),
  COUNTERSIGN_PKCS11_PIN: z.string().optional(),
  COUNTERSIGN_CA_KEY_STORE: z.enum(['local', 'pkcs11'], 'must be local or pkcs11').default('local'),
  COUNTERSIGN_OTS_CALENDARS: setting(
    'up to four URLs such as https://a.pool.opentimestamps.org, separated by commas',
    (text) => list(text).length <= 4 && list(text).every((url) => isUrl(url, 'http:', 'https:') && !/[?#@]/.test(url)),
  )
    .transform((text) => [...new Set(list(text).map((url) => url.replace(/\/+$/, '')))])
    .default([]),
  COUNTERSIGN_LOG_LEVEL: z
    .enum(['debug', 'info', 'warn', 'error', 'silent'], 'must be debug, info, warn, error or silent')
    .default('info'),
});

// A worker has no address of its own, and behind a proxy the API's own is not the signers'.
const productionVariables = variables.extend({ COUNTERSIGN_PUBLIC_URL: publicUrl });

/** The last four are read by the commands that use them. */
export const VARIABLE_NAMES = [
  ...Object.keys(variables.shape),
  ...SMS_VARIABLE_NAMES,
  'COUNTERSIGN_P12_PASSWORD',
  'COUNTERSIGN_TSA_AUTH',
  'COUNTERSIGN_TEMPORAL_BIN',
  'COUNTERSIGN_TEMPORAL_TEST_SERVER_BIN',
];

/** Other names may be a platform's own, such as the COUNTERSIGN_SERVICE_HOST that Kubernetes adds. */
function faultOfName(name: string): string[] {
  if (name.startsWith('TEMPORAL_TLS_')) return [`${name} is not supported. Use TEMPORAL_TLS and TEMPORAL_API_KEY`];
  const spelling = name.toUpperCase();
  if (VARIABLE_NAMES.includes(name) || distance(spelling.slice(0, 12), 'COUNTERSIGN_') > 2) return [];
  const meant = closest(spelling, VARIABLE_NAMES);
  const isNear = distance(spelling, meant) <= (meant.length > 18 ? 3 : 2);
  return isNear ? [`${name} is not a setting. Did you mean ${meant}?`] : [];
}

const PKCS11_VARIABLES = {
  COUNTERSIGN_PKCS11_MODULE: "the path of the HSM's PKCS#11 library",
  COUNTERSIGN_PKCS11_TOKEN: "the token's label",
  COUNTERSIGN_PKCS11_PIN: "the PIN of the token's user",
};

/** They go together. */
function faultsOfPkcs11(given: Environment): string[] {
  const missing = Object.entries(PKCS11_VARIABLES).filter(([name]) => given[name] === undefined);
  if (missing.length === 3 && given.COUNTERSIGN_CA_KEY_STORE !== 'pkcs11') return [];
  return missing.map(([name, wanted]) => `${name} is not set. To use an HSM, it must be ${wanted}`);
}

/** Throws one error that names every bad variable. An empty variable counts as not set. */
export function parseSettings(environment: Environment, mode: 'production' | 'dev' = 'production'): Settings {
  const entries = Object.entries(environment).map(([name, value]) => [name, value?.trim()] as const);
  const given = Object.fromEntries(entries.filter(([, value]) => value));
  const { data, error } = (mode === 'production' ? productionVariables : variables).safeParse(given);
  const sms = smsSchemaFor(given).safeParse(given);
  const issues = [error, sms.error].flatMap((one) => one?.issues ?? []);
  const faults = [
    ...Object.keys(given).flatMap(faultOfName),
    ...issues.map(({ path, message }) => `${String(path[0])} ${message}`),
    ...faultsOfPkcs11(given),
  ];
  if (!data || faults.length > 0) throw new Error(['These settings must be mended:', ...faults].join('\n  '));

  const { COUNTERSIGN_PKCS11_MODULE: module, COUNTERSIGN_PKCS11_TOKEN: token, COUNTERSIGN_PKCS11_PIN: pin } = data;
  return {
    databaseUrl: data.DATABASE_URL,
    temporal: {
      address: data.TEMPORAL_ADDRESS,
      namespace: data.TEMPORAL_NAMESPACE,
      apiKey: data.TEMPORAL_API_KEY,
      tls: data.TEMPORAL_TLS ?? data.TEMPORAL_API_KEY !== undefined,
      taskQueue: data.COUNTERSIGN_TASK_QUEUE,
    },
    host: data.COUNTERSIGN_HOST,
    port: data.COUNTERSIGN_PORT,
    workerPort: data.COUNTERSIGN_WORKER_PORT,
    publicUrl: data.COUNTERSIGN_PUBLIC_URL,
    trustProxy: data.COUNTERSIGN_TRUST_PROXY,
    masterKey: data.COUNTERSIGN_MASTER_KEY,
    operatorKey: data.COUNTERSIGN_OPERATOR_KEY,
    filesDir: resolve(data.COUNTERSIGN_FILES_DIR),
    overlayDir: data.COUNTERSIGN_OVERLAY_DIR && resolve(data.COUNTERSIGN_OVERLAY_DIR),
    rateLimits: { key: data.COUNTERSIGN_KEY_RATE_LIMIT, link: data.COUNTERSIGN_LINK_RATE_LIMIT },
    smtpUrl: data.COUNTERSIGN_SMTP_URL,
    mailFrom: data.COUNTERSIGN_MAIL_FROM,
    sms: sms.data ?? null,
    pkcs11: module && token && pin ? { module, token, pin } : null,
    caKeyStore: data.COUNTERSIGN_CA_KEY_STORE,
    trustRoots: data.COUNTERSIGN_TRUST_ROOTS,
    outboundAllow: data.COUNTERSIGN_OUTBOUND_ALLOW,
    calendars: data.COUNTERSIGN_OTS_CALENDARS,
    logLevel: data.COUNTERSIGN_LOG_LEVEL,
  };
}
