import { expect, jest } from '@jest/globals';
import fc from 'fast-check';
import { createRevocationSource, TrustError, validateCertificate } from '../../../trust/index.js';
import { testWith } from '../../support/tools.js';
import { get } from '../openssl.js';
import { accepts, CA, certify, compact, crlOf, der, inDays, ocspOf } from './pki.js';

const withOpenssl = testWith('openssl');
const [CRL_URL, OCSP_URL] = ['http://ca.example.test/root.crl', 'http://ca.example.test/ocsp'];
const POINTERS = [`crlDistributionPoints=URI:${CRL_URL}`, `authorityInfoAccess=OCSP;URI:${OCSP_URL}`];
const RESPONDER = ['extendedKeyUsage=OCSPSigning', 'noCheck=ignored'];

let made: Uint8Array | undefined;
function leaf() {
  if (made) return made;
  certify('root', null, CA, { days: 100 });
  certify('impostor', null, CA, { subject: '/CN=root' });
  certify('other', 'root');
  certify('responder', 'root', RESPONDER);
  return (made = certify('leaf', 'root', POINTERS));
}
const check = (options: object, certificate = leaf()) =>
  validateCertificate(certificate, { trustAnchors: [der('root')], ...options });
const statusOf = async (options: object, certificate?: Uint8Array) => (await check(options, certificate)).status;

withOpenssl('a CRL is judged as openssl verify judges it', async () => {
  leaf();
  const scope = (...lines) => ({ extensions: ['issuingDistributionPoint=critical,@scope', '[scope]', ...lines] });
  const cases: [string, any[][], object?, string?][] = [
    ['GOOD', [['other', inDays(-1)]]],
    ['CRL_STATUS_REVOKED', [['leaf', inDays(-1), 'superseded']]],
    ['CRL_STATUS_REVOKED', [['leaf', inDays(-1), 'certificateHold']]],
    ['GOOD', [['leaf', inDays(-1), 'removeFromCRL']]],
    ['CRL_ERROR', [], { from: inDays(-3) }],
    ['CRL_ERROR', [], { from: inDays(3) }],
    ['CRL_ERROR', [], { extensions: ['1.2.3.4=critical,ASN1:NULL'] }],
    ['OCSP_MISSING', [], {}, 'impostor'],
    ['GOOD', [], scope(`fullname=URI:${CRL_URL}`, 'onlyuser=TRUE')],
    ['OCSP_MISSING', [], scope('fullname=URI:http://ca.example.test/other.crl')],
    ['OCSP_MISSING', [], scope('onlyCA=TRUE')],
    ['CRL_ERROR', [], scope('onlysomereasons=keyCompromise')],
  ];
  for (const [index, [status, revoked, options, signer = 'root']] of cases.entries()) {
    const found = await statusOf({ crls: [crlOf(signer, revoked, options)] });
    const isAccepted = accepts('verify -trusted root.pem -crl_check -extended_crl -CRLfile last.crl leaf.pem');
    expect([index, found, isAccepted]).toEqual([index, status, status === 'GOOD']);
  }
});

withOpenssl('a revocation counts from its time, and only a hold is ever lifted', async () => {
  leaf();
  const on = (day, revoked: any[][] = [], more = {}) => crlOf('root', revoked, { from: inDays(day), ...more });
  const [at, clear] = [inDays(3.5), on(3, [], { number: '03' })];
  const held = on(2, [['leaf', inDays(1), 'certificateHold']], { number: '02' });
  const lifted = on(3, [['leaf', inDays(3), 'removeFromCRL']], {
    number: '03',
    extensions: ['2.5.29.27=critical,ASN1:INTEGER:2'],
  });
  expect(await statusOf({ at, crls: [held] })).toBe('CRL_STATUS_REVOKED');
  expect(await statusOf({ at, crls: [held, clear] })).toBe('GOOD');
  expect(await statusOf({ at, crls: [held, lifted] })).toBe('GOOD');
  expect(await statusOf({ at, crls: [lifted] })).toBe('OCSP_MISSING');
  expect(await statusOf({ at: inDays(1.5), crls: [held, clear] })).toBe('CRL_STATUS_REVOKED');
  expect(await statusOf({ at, crls: [on(2, [['leaf', inDays(1), 'keyCompromise']]), clear] })).toBe(
    'CRL_STATUS_REVOKED',
  );

  const backdated = on(3, [['leaf', inDays(3), `keyTime,${compact(inDays(1))}`]]);
  const { status, detail, path } = await check({ at: inDays(2), crls: [backdated] });
  expect([status, path[0]!.revocation!.reason]).toEqual(['CRL_STATUS_REVOKED', 'keyCompromise']);
  expect(detail).toMatch(/^The certificate "leaf" was revoked on .* \(keyCompromise\)\.$/);
});

withOpenssl('a CRL from after a certificate expired counts only if it keeps expired certificates', async () => {
  leaf();
  const keeping = (since) => [`2.5.29.60=ASN1:GENERALIZEDTIME:${compact(inDays(since))}`];
  const crls = [[], keeping(35), keeping(0)].map((extensions) => crlOf('root', [], { from: inDays(40), extensions }));
  const at = inDays(10);
  jest.useFakeTimers({ now: inDays(41) });
  try {
    const statuses = await Promise.all(crls.map((crl) => statusOf({ at, crls: [crl] })));
    expect(statuses).toEqual(['CRL_ERROR', 'CRL_ERROR', 'GOOD']);
  } finally {
    jest.useRealTimers();
  }
});

withOpenssl('a separate CRL key counts while it leads to the same root and is not revoked', async () => {
  leaf();
  const [ca, crlKey] = [
    certify('ca', 'root', CA),
    certify('crl-key', 'root', ['keyUsage=cRLSign'], { subject: '/CN=ca' }),
  ];
  const foreign = certify('foreign', null, CA);
  const foreignKey = certify('foreign-key', 'foreign', ['keyUsage=cRLSign'], { subject: '/CN=ca' });
  const holder = certify('holder', 'ca');
  const options = {
    intermediates: [ca, crlKey, foreignKey],
    trustAnchors: [der('root'), foreign],
    requireRevocation: true,
  };
  const [ofRoot, ofCa] = [crlOf('root'), crlOf('crl-key')];
  expect(await statusOf({ ...options, crls: [ofRoot, ofCa] }, holder)).toBe('GOOD');
  expect(await statusOf({ ...options, crls: [ofCa] }, holder)).toBe('CRL_ERROR');
  expect(await statusOf({ ...options, crls: [crlOf('root', [['crl-key', inDays(-1)]]), ofCa] }, holder)).toBe(
    'CRL_ERROR',
  );
  expect(await statusOf({ ...options, crls: [ofRoot, crlOf('foreign'), crlOf('foreign-key')] }, holder)).toBe(
    'CRL_ERROR',
  );
  expect(await statusOf(options, holder)).toBe('CRL_MISSING');
  expect(await check({ intermediates: [ca], crls: [ofRoot] }, holder)).toMatchObject({
    status: 'GOOD',
    warnings: ['The certificate "holder" names no CRL or OCSP responder, so it was not checked for revocation.'],
  });
});

withOpenssl("the root's responder does not answer for an issuer below the root", async () => {
  leaf();
  const intermediates = [certify('branch', 'root', CA)];
  const twig = certify('twig', 'branch', POINTERS);
  const ocsps = [ocspOf('twig', 'branch', 'responder', [['twig']])];
  expect(await check({ intermediates, ocsps }, twig)).toMatchObject({
    status: 'OCSP_ERROR',
    detail: expect.stringMatching(/may not answer for this certificate/),
  });
  expect(await statusOf({ intermediates, ocsps, trustAnchors: ['root', 'responder'].map(der) }, twig)).toBe('GOOD');
});

withOpenssl('an OCSP response counts only from the issuer or its responder, as for openssl ocsp', async () => {
  leaf();
  certify('false-responder', 'impostor', RESPONDER);
  const good = [['leaf']];
  const cases: [string, string, any[][], string?][] = [
    ['GOOD', 'root', good, '-resp_no_certs'],
    ['GOOD', 'responder', good, '-resp_key_id -sha256'],
    ['OCSP_STATUS_REVOKED', 'responder', [['leaf', inDays(-1), 'keyCompromise']]],
    ['OCSP_STATUS_UNKNOWN', 'responder', [['other']]],
    ['OCSP_ERROR', 'other', good],
    ['OCSP_ERROR', 'false-responder', good],
    ['OCSP_ERROR', 'root', good, '-badsig'],
  ];
  for (const [status, signer, entries, flags] of cases) {
    const found = await statusOf({ ocsps: [ocspOf('leaf', 'root', signer, entries, flags)] });
    const isAccepted = accepts(
      'ocsp -respin response.der -CAfile root.pem -no-CApath -no-CAstore -verify_other root.pem',
    );
    expect([signer, found, isAccepted]).toEqual([signer, status, status !== 'OCSP_ERROR']);
  }
  expect(await statusOf({ ocsps: [ocspOf('other', 'root', 'root', [['other']])] })).toBe('OCSP_MISSING');
  const byStranger = [ocspOf('leaf', 'root', 'false-responder', good)];
  expect(await statusOf({ ocsps: byStranger, trustAnchors: ['root', 'impostor'].map(der) })).toBe('OCSP_ERROR');
  expect(await statusOf({ ocsps: byStranger, trustAnchors: ['root', 'false-responder'].map(der) })).toBe('GOOD');
  const bare = [ocspOf('leaf', 'root', 'responder', good, '-resp_key_id -resp_no_certs')];
  expect(await statusOf({ ocsps: bare, intermediates: [der('responder')] })).toBe('GOOD');
  expect(await statusOf({ ocsps: bare, intermediates: [der('responder')], at: inDays(2) })).toBe('OCSP_ERROR');

  // Without nocheck, the responder needs a status that is not its own word.
  certify('checked', 'root', [RESPONDER[0]!, POINTERS[1]!]);
  const [answer, ofItself] = ['leaf', 'checked'].map((name) => ocspOf(name, 'root', 'checked', [[name]]));
  expect(await statusOf({ ocsps: [answer, ofItself] })).toBe('OCSP_ERROR');
  expect(await statusOf({ ocsps: [answer, ocspOf('checked', 'root', 'root', [['checked']])] })).toBe('GOOD');
  expect(await statusOf({ ocsps: [answer, ocspOf('checked', 'root', 'root', [['checked', inDays(-1)]])] })).toBe(
    'OCSP_ERROR',
  );
});

/** A source over a function in place of the network. */
function serving(answer: (request: any) => Uint8Array) {
  const asked: string[] = [];
  const revocation = createRevocationSource(async (request) => (asked.push(request.url), answer(request)));
  return { asked, revocation };
}
const away = () => {
  throw new Error('The server answered 503');
};

withOpenssl('answers are fetched once, for a trusted certificate alone, and must be to this request', async () => {
  leaf();
  const live = serving(({ body }) => ocspOf(body, 'root', 'responder', [['leaf']]));
  expect(await statusOf({ ...live, trustAnchors: [der('impostor')] })).toBe('INVALID_PATH');
  expect(live.asked).toEqual([]);
  expect([...(await Promise.all([statusOf(live), statusOf(live)])), await statusOf(live)]).toEqual([
    'GOOD',
    'GOOD',
    'GOOD',
  ]);
  expect(live.asked).toEqual([OCSP_URL]);

  const recorded = get('response.der');
  const replayed = await check(serving(({ body }) => (body ? recorded : away())));
  expect(replayed).toMatchObject({ status: 'OCSP_ERROR', detail: expect.stringContaining('to another request') });
  const madeInAdvance = ocspOf('leaf', 'root', 'responder', [['leaf']], '-no_nonce');
  expect(await statusOf(serving(() => madeInAdvance))).toBe('GOOD');
  const busy = await check(serving(() => Buffer.from('30030a0103', 'hex')));
  expect(busy).toMatchObject({ status: 'OCSP_ERROR', detail: expect.stringContaining('tryLater') });

  const before = crlOf('root');
  crlOf('root', [['leaf', inDays(-1)]]);
  const fallback = serving(({ body }) => (body ? away() : get('last.crl')));
  expect(await statusOf({ ...fallback, crls: [before] })).toBe('CRL_STATUS_REVOKED');
  expect(await statusOf(fallback)).toBe('CRL_STATUS_REVOKED');
  expect(fallback.asked).toEqual([OCSP_URL, CRL_URL, OCSP_URL]);
  expect(await statusOf(serving(away), certify('by-crl', 'root', [POINTERS[0]!]))).toBe('CRL_ERROR');
});

withOpenssl('damage ends in a status or a TrustError, and never makes a revoked certificate good', async () => {
  const revoked = [['leaf', inDays(-1), 'keyCompromise']];
  const inputs = { leaf: leaf(), crls: crlOf('root', revoked), ocsps: ocspOf('leaf', 'root', 'responder', revoked) };
  const damage = fc.tuple(fc.constantFrom('leaf', 'crls', 'ocsps'), fc.nat(), fc.integer({ min: 1, max: 255 }));
  await fc.assert(
    fc.asyncProperty(damage, async ([kind, place, change]) => {
      const bytes = Buffer.from(inputs[kind]);
      bytes[place % bytes.length]! ^= change;
      const outcome = kind === 'leaf' ? statusOf({ crls: [inputs.crls] }, bytes) : statusOf({ [kind]: [bytes] });
      const refused = (error) => (error instanceof TrustError ? error.code : Promise.reject(error));
      expect(await outcome.catch(refused)).not.toBe('GOOD');
    }),
    { seed: 6, numRuns: 300 },
  );
});
