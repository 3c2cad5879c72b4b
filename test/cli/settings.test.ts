import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { parseSettings, VARIABLE_NAMES } from '../../cli/settings.js';

const NEEDED = {
  DATABASE_URL: 'postgres://app:pw@db.example.com/countersign',
  TEMPORAL_ADDRESS: 'temporal.example.com:7233',
  COUNTERSIGN_PUBLIC_URL: 'https://sign.example.com/',
  COUNTERSIGN_MASTER_KEY: 'ab'.repeat(32),
  COUNTERSIGN_OPERATOR_KEY: 'k'.repeat(32),
  COUNTERSIGN_FILES_DIR: '/srv/files',
  COUNTERSIGN_SMTP_URL: 'smtps://user:pw@mail.example.com',
  COUNTERSIGN_MAIL_FROM: 'Example Bank <sign@example.com>',
};
const seeded = { seed: 7, numRuns: 300 };

function faultsOf(environment) {
  try {
    parseSettings(environment);
    return [];
  } catch (error: any) {
    return error.message.split('\n  ').slice(1);
  }
}
const namesIn = (faults) => faults.map((fault) => fault.split(' ')[0]);

test('the needed settings are enough, and the rest have safe defaults', () => {
  expect(parseSettings(NEEDED)).toEqual({
    databaseUrl: NEEDED.DATABASE_URL,
    temporal: { address: NEEDED.TEMPORAL_ADDRESS, namespace: 'default', tls: false, taskQueue: 'countersign' },
    host: '127.0.0.1',
    port: 3000,
    publicUrl: 'https://sign.example.com',
    trustProxy: 0,
    masterKey: Buffer.alloc(32, 0xab),
    operatorKey: NEEDED.COUNTERSIGN_OPERATOR_KEY,
    filesDir: '/srv/files',
    smtpUrl: NEEDED.COUNTERSIGN_SMTP_URL,
    mailFrom: NEEDED.COUNTERSIGN_MAIL_FROM,
    rateLimits: { key: 1200, link: 300 },
    sms: null,
    outboundAllow: [],
    calendars: [],
    pkcs11: null,
    caKeyStore: 'local',
    trustRoots: [],
    logLevel: 'info',
  });
});

test('every missing setting is named at once, and an empty one is missing', () => {
  expect(namesIn(faultsOf({ COUNTERSIGN_MASTER_KEY: ' ' })).sort()).toEqual(Object.keys(NEEDED).sort());
});

test.each([
  ['DATABASE_URL', 'mysql://db.example.com/x'],
  ['TEMPORAL_ADDRESS', 'http://temporal.example.com:7233'],
  ['TEMPORAL_ADDRESS', 'temporal.example.com'],
  ['TEMPORAL_ADDRESS', 'temporal.example.com:70000'],
  ['TEMPORAL_TLS', 'perhaps'],
  ['TEMPORAL_TLS_CLIENT_CERT_PATH', '/etc/client.pem'],
  ['COUNTERSIGN_HOST', 'localhost:3000'],
  ['COUNTERSIGN_PORT', '65536'],
  ['COUNTERSIGN_PORT', '-1'],
  ['COUNTERSIGN_PUBLIC_URL', 'sign.example.com'],
  ['COUNTERSIGN_PUBLIC_URL', 'https://sign.example.com/?a=1'],
  ['COUNTERSIGN_TRUST_PROXY', 'true'],
  ['COUNTERSIGN_TRUST_PROXY', '192.0.2.0/33'],
  ['COUNTERSIGN_MASTER_KEY', 'ab'.repeat(16)],
  ['COUNTERSIGN_OPERATOR_KEY', 'short'],
  ['COUNTERSIGN_SMTP_URL', 'mail.example.com:25'],
  ['COUNTERSIGN_MAIL_FROM', 'Example Bank'],
  ['COUNTERSIGN_MAIL_FROM', 'Bank\nBcc: x <sign@example.com>'],
  ['COUNTERSIGN_LOG_LEVEL', 'loud'],
  ['COUNTERSIGN_KEY_RATE_LIMIT', 'many'],
  ['COUNTERSIGN_OTS_CALENDARS', 'calendar.example.com'],
  ['COUNTERSIGN_OUTBOUND_ALLOW', '10.0.0.0/8, intranet'],
  ['COUNTERSIGN_SMS_URL', 'sms.example.com'],
])('%s=%j is refused by name', (name, value) => {
  expect(namesIn(faultsOf({ ...NEEDED, [name]: value }))).toEqual([name]);
});

test.each([
  [{ DATABASE_URL: 'postgresql://app@/db?host=/run/pg' }, { databaseUrl: 'postgresql://app@/db?host=/run/pg' }],
  [{ TEMPORAL_ADDRESS: '[::1]:7233' }, { temporal: { address: '[::1]:7233' } }],
  [{ TEMPORAL_API_KEY: 'key' }, { temporal: { apiKey: 'key', tls: true } }],
  [{ TEMPORAL_API_KEY: 'key', TEMPORAL_TLS: 'false' }, { temporal: { tls: false } }],
  [{ COUNTERSIGN_OUTBOUND_ALLOW: '10.0.0.0/8, fd00::1' }, { outboundAllow: ['10.0.0.0/8', 'fd00::1'] }],
  [{ COUNTERSIGN_SMS_URL: 'https://sms.test/?to={to}&text={text}' }, { sms: { kind: 'gateway', method: 'GET' } }],
  [{ COUNTERSIGN_PORT: '0' }, { port: 0 }],
  [{ COUNTERSIGN_TRUST_PROXY: '2' }, { trustProxy: 2 }],
  [{ COUNTERSIGN_TRUST_PROXY: 'loopback, 192.0.2.0/24' }, { trustProxy: ['loopback', '192.0.2.0/24'] }],
  [{ COUNTERSIGN_P12_PASSWORD: 'x', COUNTERSIGN_SERVICE_HOST: '192.0.2.1' }, { host: '127.0.0.1' }],
])('%j is understood', (given, expected) => {
  expect(parseSettings({ ...NEEDED, ...given })).toMatchObject(expected);
});

test('a master key is the same key in hex, base64 and base64url', () => {
  const keys = fc.uint8Array({ minLength: 32, maxLength: 32 }).map((bytes) => Buffer.from(bytes));
  const property = fc.property(keys, fc.constantFrom('hex', 'base64', 'base64url'), (key, encoding) => {
    expect(parseSettings({ ...NEEDED, COUNTERSIGN_MASTER_KEY: key.toString(encoding) }).masterKey).toEqual(key);
  });
  fc.assert(property, seeded);
});

test('a name with a letter dropped gets "did you mean"', () => {
  const ours = fc.constantFrom(...VARIABLE_NAMES.filter((name) => name.startsWith('COUNTERSIGN_')));
  const property = fc.property(ours, fc.nat(), (name, position) => {
    const at = position % name.length;
    const typo = name.slice(0, at) + name.slice(at + 1);
    expect(faultsOf({ ...NEEDED, [typo]: 'x' })).toEqual([`${typo} is not a setting. Did you mean ${name}?`]);
  });
  fc.assert(property, seeded);
});

test('a refusal never repeats a value', () => {
  const property = fc.property(fc.constantFrom(...VARIABLE_NAMES), fc.string(), (name, noise) => {
    const faults = faultsOf({ [name]: `${noise}hunter2`, [`${name}S`]: 'hunter2' });
    expect(faults.length).toBeGreaterThan(0);
    expect(faults.join()).not.toContain('hunter2');
  });
  fc.assert(property, seeded);
});

test('the manual describes every setting', () => {
  const manual = readFileSync(join(import.meta.dirname, '../../docs/running.md'), 'utf8');
  expect(VARIABLE_NAMES.filter((name) => !manual.includes(`| \`${name}\``))).toEqual([]);
});
