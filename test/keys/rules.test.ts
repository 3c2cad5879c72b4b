import { buffer } from 'node:stream/consumers';
import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { MadeFile } from '../../api/http/made-file.js';
import { algorithmOf, chainFor, publicKeyHashOf, subjectOf } from '../../commands/trust/certificates.js';
import { hashPin, isPin } from '../../commands/trust/pin.js';
import { startCode, unproven } from '../../domain/one-time-code.js';
import { plusSeconds } from '../../domain/time.js';
import { warningFor } from '../../domain/trust/expiry.js';
import { assertSession, countCode, countPin, isLocked, unlock } from '../../domain/trust/guards.js';
import { choose } from '../../domain/trust/profile.js';
import { hashAt } from '../../domain/trust/schemas.js';
import { TrustError } from '../../trust/errors.js';
import { toPem } from '../../trust/x509/certificate.js';
import { readCertificates } from '../../trust/x509/read-certificates.js';
import { testAuthority } from '../support/authority.js';
import { testWith } from '../support/tools.js';
import { makeCertificate, openssl, put } from '../trust/openssl.js';

const NOW = '2030-01-01T00:00:00.000Z';
const SEEDED = { seed: 6, numRuns: 100 };
const guarded = (guards: object): any => ({ id: 'k', name: 'Payroll', guards, wrongPins: 0, ...unproven });
/** Its result, or the message of what it throws. */
function outcomeOf(work: () => unknown) {
  try {
    return work();
  } catch (error) {
    return (error as Error).message;
  }
}
const hex = (all: Uint8Array[]) => all.map((bytes) => Buffer.from(bytes).toString('hex'));

test('five wrong PINs in a row lock a key, and then not even the right one counts', () => {
  fc.assert(
    fc.property(fc.array(fc.nat(3), { maxLength: 30, size: 'max' }), (tries) => {
      const key = guarded({ pinHash: 'h' });
      let told = '';
      for (const isRight of tries.map((number) => number === 0)) {
        expect(/locked/.test(String(outcomeOf(() => countPin(key, 'h', isRight))))).toBe(told.includes('wwwww'));
        told += isRight ? 'r' : 'w';
        expect(isLocked(key)).toBe(told.includes('wwwww'));
      }
      unlock(key);
      expect(isLocked(key)).toBe(false);
    }),
    SEEDED,
  );
});

test('a PIN is salted, and is the same however its accents are encoded', async () => {
  const [first, second] = await Promise.all([hashPin('caf\u00e9'), hashPin('caf\u00e9')]);
  expect(first).not.toBe(second);
  expect(await Promise.all([isPin('cafe\u0301', first), isPin('cafe', first)])).toEqual([true, false]);
});

test('a session lasts three minutes, and a code opens only one', () => {
  const key = guarded({ code: { method: 'otp_email' } });
  startCode(key, { id: 'c', method: 'otp_email', covers: [] }, NOW);
  const attempt = { codeId: 'c', isRight: true, newSession: 's' };
  countCode(key, attempt, NOW);
  expect(() => assertSession(key, 's', plusSeconds(NOW, 179))).not.toThrow();
  expect(() => assertSession(key, 's', plusSeconds(NOW, 180))).toThrow(/has ended/);
  expect(() => assertSession(key, 'other', NOW)).toThrow(/does not know/);
  expect(() => countCode(key, attempt, NOW)).toThrow(/has been used/);
});

test.each([
  [60.01, null],
  [60, { threshold: 60, daysLeft: 60 }],
  [29.5, { threshold: 30, daysLeft: 29 }],
  [7, { threshold: 7, daysLeft: 7 }],
  [0.01, { threshold: 1, daysLeft: 0 }],
  [-3, { threshold: 0, daysLeft: 0 }],
])('%d days before the end, the warning is %j', (days, warning) => {
  expect(warningFor(plusSeconds(NOW, days * 86_400), NOW)).toEqual(warning);
});

test.each([
  ['T', undefined, 'T'],
  ['T', 'T', 'T'],
  ['T', 'B', /must be T, or left out/],
  [['T'], undefined, 'T'],
  [['T', 'LT'], 'LT', 'LT'],
  [['T', 'LT'], 'B', /one of: T, LT/],
  [['T', 'LT'], undefined, /one of: T, LT/],
  [undefined, 'B', 'B'],
])('a profile with the level %j, asked for %j', (level, asked: any, outcome) => {
  const chosen = () => choose({ name: 'p', version: 1, level } as any, { level: asked }).level;
  expect(outcomeOf(chosen)).toMatch(outcome instanceof RegExp ? outcome : new RegExp(`^${outcome}$`));
});

test('a hash is read from hex or base64, and never as one of another digest', () => {
  const sizes = { sha256: 32, sha384: 48, sha512: 64 } as const;
  const digests = fc.constantFrom('sha256', 'sha384', 'sha512');
  const encodings = fc.constantFrom('hex', 'base64', 'base64url');
  const bytes = fc.uint8Array({ minLength: 64, maxLength: 64 }).filter((all) => new Set(all.slice(0, 32)).size > 8);
  fc.assert(
    fc.property(bytes, digests, digests, encodings, (all, made, claimed, encoding) => {
      const hash = all.slice(0, sizes[made]);
      const read = () => hashAt('hash', Buffer.from(hash).toString(encoding), claimed);
      const refusal = expect.stringContaining(`Must be a ${claimed} hash`);
      expect(outcomeOf(read)).toEqual(made === claimed ? hash : refusal);
    }),
    SEEDED,
  );
});

test.each([
  ['whole', (sent: string) => `(${sent})`],
  ['upToLastTag', (sent: string) => sent.replace('</a>', '<signature/></a>')],
  ['base64', (sent: string) => `<object>${btoa(sent)}</object>`],
  [null, (sent: string) => sent.slice(0, 300)],
])('an answer that holds its upload as %s is repeated without being kept whole', async (shape, make) => {
  const sent = Buffer.from(`<a>${'<b>text</b>'.repeat(500)}</a>`);
  const made = Buffer.from(make(String(sent)));
  const kept = JSON.stringify(new MadeFile(made, { type: 'text/xml', name: 'a.xml' }, sent));
  expect([JSON.parse(kept).shape, kept.length < 600]).toEqual([shape, true]);
  expect(await buffer(MadeFile.restore(JSON.parse(kept), sent).content as any)).toEqual(made);
});

describe('certificates from an issuer', () => {
  const issued = testAuthority().then((authority) => authority.issue());

  testWith('openssl')('are read however they were saved', async () => {
    const { chain } = await issued;
    const pem = chain.map((der) => toPem(der)).join('');
    put('chain.pem', pem);
    const bundle = (form: string) => openssl(`crl2pkcs7 -nocrl -certfile chain.pem -outform ${form}`);
    const forms = [
      pem,
      `\ufeffBag Attributes\r\nsubject=CN = Example\r\n${pem.replaceAll('\n', '\r\n')}`,
      Buffer.from(`\ufeff${pem}`, 'utf16le'),
      pem.replaceAll('\n', '\\n'),
      pem.replaceAll('\n', ' '),
      Buffer.concat(chain),
      bundle('PEM'),
      bundle('DER'),
      bundle('DER').toString('base64'),
    ];
    for (const form of forms) expect(hex(readCertificates(Buffer.from(form))).sort()).toEqual(hex(chain).sort());
    expect(() => readCertificates(Buffer.from(pem.slice(0, -60)))).toThrow(/cut short/);
    const request = pem.replaceAll('CERTIFICATE', 'CERTIFICATE REQUEST');
    expect(() => readCertificates(Buffer.from(request))).toThrow('This is a CERTIFICATE REQUEST, not a certificate');
  });

  test('are put in order, and damage to one ends in a typed error at worst', async () => {
    const { chain } = await issued;
    const stranger = (await (await testAuthority({ name: 'Other' })).issue()).chain;
    expect(hex(chainFor([publicKeyHashOf(chain[0])], [...stranger, ...chain.toReversed()]))).toEqual(hex(chain));
    expect(() => chainFor([publicKeyHashOf(chain[0])], stranger)).toThrow(/for another key/);
    fc.assert(
      fc.property(fc.nat(chain[0].length - 1), fc.nat(255), (at, byte) => {
        try {
          return readCertificates(new Uint8Array(chain[0]).fill(byte, at, at + 1)).length > 0;
        } catch (error) {
          return error instanceof TrustError;
        }
      }),
      SEEDED,
    );
  });

  testWith('openssl')('give a renewal their subject and their kind of key', () => {
    const der = makeCertificate('odd', { subject: '/C=NL/O=Quill, Ink \\+ Söhne = "Co"/OU=#1/CN=Ada' });
    expect(subjectOf(der).map(Object.values)).toEqual([
      ['C', 'NL'],
      ['O', 'Quill, Ink + Söhne = "Co"'],
      ['OU', '#1'],
      ['CN', 'Ada'],
    ]);
    expect(algorithmOf(der)).toBe('P-256');
  });
});
