// Real certificates, tokens and revocation data, put together as a reader would find them.
import { expect, test } from '@jest/globals';
import { hashOf } from '../../../trust/algorithms.js';
import { joinData, noData } from '../../../trust/cms/validation-data.js';
import { TrustError } from '../../../trust/errors.js';
import { collectValidationData } from '../../../trust/revocation/collect.js';
import { readToken } from '../../../trust/timestamp/token.js';
import { judge } from '../../../trust/validation/judge.js';
import { parseCertificate } from '../../../trust/x509/certificate.js';
import { testAuthority } from '../../support/authority.js';

const START = Date.UTC(new Date().getUTCFullYear() - 3, 0, 1);
const day = (days: number) => new Date(START + days * 86_400_000);
const COVERAGE = { covers: [], coversFile: true, changesAfter: 'none', changes: [], field: null };
const SHA1 = 'It rests on SHA-1, a digest that is no longer safe.';

/** An authority whose clock is `world.today`, and a signature by a certificate that lives 24 hours from day 0. */
async function setUp({ today = 0, ...options }: any = {}, issue: object = {}) {
  const world = { today };
  const authority = await testAuthority({ clock: () => day(world.today), ...options });
  const { chain, certificate } = await authority.issue({
    name: 'Ada Quill',
    now: day(today),
    term: { hours: 24 },
    ...issue,
  });
  const signature: any = {
    ...COVERAGE,
    integrity: 'intact',
    certificate,
    weaknesses: [],
    data: { ...noData(), certificates: chain },
    claimedTime: day(today),
    claimedName: null,
    timestamps: [],
    countersignatures: [],
  };
  const findings: any = {
    format: 'cades',
    signatures: [signature],
    documentTimestamps: [],
    data: noData(),
    problems: [],
  };
  const trustAnchors = [authority.root];

  async function stamp(kind, { timestamper } = authority) {
    const covered = Buffer.from(kind);
    signature.timestamps.push(readToken(await timestamper.stamp(hashOf('sha256', covered), 'sha256'), [covered], kind));
  }
  async function collect(more = {}) {
    const options = { trustAnchors, revocation: authority.revocation, have: findings.data, ...more };
    const added = await collectValidationData([signature, ...signature.timestamps], options);
    findings.data = joinData(findings.data, added);
    return added;
  }
  /** With no network, unless `more` has a source. */
  const on = (days: number, more = {}) => judge(findings, { trustAnchors, at: day(days), ...more });
  const first = async (days: number, more = {}) => (await on(days, more)).signatures[0]!;
  return { world, authority, trustAnchors, signature, findings, stamp, collect, on, first };
}

test.each(['ocsp', 'crl'])(
  'with %s, each level adds to the last, and LTA holds ten years on with no network',
  async (publishes) => {
    const { authority, stamp, collect, on, first } = await setUp({ publishes });
    expect(await first(0.5, authority)).toMatchObject({
      valid: true,
      level: 'B',
      signerName: 'Ada Quill',
      provenAt: null,
    });
    expect(await first(2, authority)).toMatchObject({ valid: false, certificateStatus: 'EXPIRED' });
    await stamp('signature');
    expect(await first(2, authority)).toMatchObject({ valid: true, level: 'T', provenAt: day(0).toISOString() });
    expect(await first(0.5)).toMatchObject({ valid: false, certificateStatus: 'OCSP_MISSING', provenAt: null });
    await collect();
    expect(await collect()).toEqual(noData());
    expect(await first(2)).toMatchObject({ valid: true, level: 'LT' });
    await stamp('archive');
    const verdict = await on(3650, { requireRevocation: true });
    expect(verdict).toMatchObject({
      valid: true,
      problems: [],
      signatures: [{ level: 'LTA', certificateStatus: 'GOOD' }],
    });
    expect(verdict.signatures[0]!.path.map(({ revocation }) => revocation?.source)).toEqual([
      publishes,
      publishes,
      undefined,
    ]);
    expect(verdict.signatures[0]!.timestamps[1]!.warnings).toEqual([expect.stringContaining('would not show')]);
    expect(await on(3650, { trustAnchors: [] })).toMatchObject({
      valid: false,
      signatures: [{ trusted: null, level: 'LTA' }],
    });
  },
);

test('a revoked certificate holds only if a timestamp over the signature came first', async () => {
  for (const [kind, stampedOn, valid] of [
    ['signature', 0.1, true],
    ['signature', 0.3, false],
    ['content', 0.1, false],
  ] as const) {
    const { world, authority, signature, stamp, collect, first } = await setUp();
    world.today = stampedOn;
    await stamp(kind);
    authority.revoke(signature.certificate, { at: day(0.2) });
    world.today = 0.5;
    const report = await first(0.5, authority);
    expect(report).toMatchObject({ valid, certificateStatus: valid ? 'GOOD' : 'OCSP_STATUS_REVOKED' });
    expect(valid ? report.warnings : report.problems).toEqual([expect.stringContaining('was revoked on')]);
    const outcome = await collect().then(
      ({ ocsps }) => ocsps.length > 0 && 'collected',
      ({ code }) => code,
    );
    expect(outcome).toBe(valid ? 'collected' : 'certificate_revoked');
  }
});

test('a timestamp that is not trusted proves nothing, and a broken one is a fault', async () => {
  const { authority, signature, stamp, first } = await setUp();
  await stamp('signature', await testAuthority({ name: 'Stranger', clock: () => day(0) }));
  expect(await first(0.5, authority)).toMatchObject({ valid: true, provenAt: null, timestamps: [{ valid: false }] });
  expect(await first(2, authority)).toMatchObject({ valid: false, certificateStatus: 'EXPIRED' });

  await stamp('signature');
  const token = signature.timestamps[1];
  expect(await first(2, authority)).toMatchObject({ valid: true });
  signature.timestamps = [{ ...token, certificate: signature.certificate }];
  expect((await first(0.5, authority)).warnings.join()).toContain('is not one for timestamps');
  signature.timestamps = [{ ...token, integrity: 'broken', fault: 'It is not a timestamp of these bytes.' }];
  expect(await first(0.5, authority)).toMatchObject({
    valid: false,
    level: 'B',
    problems: [expect.stringMatching(/^Timestamp 1/)],
  });
});

test("an archive timestamp carries an earlier one past its certificate's end, if it came in time", async () => {
  for (const [renewedOn, valid] of [
    [300, true],
    [400, false],
  ] as const) {
    const { world, authority, trustAnchors, signature, stamp, collect, first } = await setUp({ tsaTerm: { years: 1 } });
    await stamp('signature');
    await collect();
    await stamp('archive');
    expect(await first(500)).toMatchObject({ valid: false, certificateStatus: 'EXPIRED' });
    world.today = renewedOn;
    authority.revoke(signature.certificate);
    await collect();
    const next = await testAuthority({ name: 'Successor', clock: () => day(renewedOn) });
    trustAnchors.push(next.root);
    await stamp('archive', next);
    await collect({ revocation: next.revocation });
    expect(await first(500)).toMatchObject({ valid, timestamps: [{ valid }, { valid }, { valid: true }] });
  }
});

test.each([
  ['cessationOfOperation', true],
  ['keyCompromise', false],
] as const)("after a TSA's %s, its earlier tokens hold: %s", async (reason, valid) => {
  const { world, authority, stamp, first } = await setUp();
  await stamp('signature');
  world.today = 5;
  authority.revoke(authority.keys.tsa.certificate, { reason });
  expect(await first(5, authority)).toMatchObject({ valid, timestamps: [{ valid }] });
});

test('revocation data must be fresh for the proven time, and a source that is away is not passed over', async () => {
  const { world, stamp, collect, first } = await setUp({ publishes: 'crl' }, { term: { years: 10 } });
  await collect({ after: day(0) });
  world.today = 0.5;
  await stamp('signature');
  expect(await first(9)).toMatchObject({ valid: true, warnings: [expect.stringContaining('would not show')] });
  const fail = () => Promise.reject(new TrustError('revocation_unavailable', 'It is away.'));
  await expect(collect({ revocation: { ocsp: fail, crls: fail }, allowMissingRevocation: true })).rejects.toMatchObject(
    {
      code: 'revocation_unavailable',
    },
  );

  const late = await setUp({ publishes: 'crl' }, { term: { years: 10 } });
  await late.collect({ after: day(0) });
  late.world.today = 3;
  await late.stamp('signature');
  expect(await late.first(9)).toMatchObject({ valid: false, certificateStatus: 'CRL_ERROR' });
});

test('LT keeps a CRL for an issuer, OCSP for a signer, and both for one who names no responder', async () => {
  for (const [issue, count] of [
    [{}, 1],
    [{ pointers: null }, 2],
  ] as const) {
    const { collect, first } = await setUp({}, issue);
    const { crls, ocsps } = await collect({ after: day(0) });
    expect([crls.length, ocsps.length]).toEqual([count, 1]);
    expect((await first(0)).path.flatMap(({ revocation }) => revocation?.source ?? [])).toEqual(['ocsp', 'crl']);
    expect(await collect({ after: day(0) })).toEqual(noData());
  }
});

test('what can never be had is refused for LT, unless that is allowed', async () => {
  const { authority, signature, collect } = await setUp({}, { term: { years: 10 }, pointers: null });
  const forIssuers = async (der, issuer) =>
    der === parseCertificate(signature.certificate).der ? null : authority.revocation.ocsp(der, issuer);
  for (const [lack, ocsps] of [
    [{ trustAnchors: [] }, 0],
    [{ revocation: { ocsp: forIssuers, crls: async () => [] } }, 1],
  ] as const) {
    await expect(collect({ ...lack, after: day(0) })).rejects.toMatchObject({ code: 'revocation_missing' });
    expect((await collect({ ...lack, after: day(0), allowMissingRevocation: true })).ocsps).toHaveLength(ocsps);
  }
});

test("another signer's validation data does not make a signature LT", async () => {
  const { authority, signature, findings, stamp, collect, on } = await setUp({ publishes: 'ocsp' }, { pointers: null });
  await stamp('signature');
  await collect();
  findings.signatures.push({ ...signature, certificate: (await authority.issue()).certificate });
  expect((await on(0)).signatures.map(({ level }) => level)).toEqual(['LT', 'T']);
});

test('SHA-1 is flagged, and holds only under a timestamp from before it was broken', async () => {
  for (const [date, valid] of [
    ['2016-06-01', true],
    ['2018-06-01', false],
  ] as const) {
    const today = (Date.parse(date) - START) / 86_400_000;
    const { signature, stamp, collect, first } = await setUp({ today });
    signature.weaknesses = [SHA1];
    await stamp('signature');
    await collect();
    expect(await first(today + 3650)).toMatchObject({ valid, certificateStatus: 'GOOD', warnings: [SHA1] });
  }
});

test('a file is valid only with a signature, and with nothing wrong anywhere', async () => {
  const { authority, signature, findings, stamp } = await setUp();
  await stamp('document');
  const token = { ...COVERAGE, ...signature.timestamps[0] };
  const problemsWith = async (changed) => {
    const { valid, problems } = await judge({ ...findings, ...changed }, { ...authority, at: day(0.5) });
    expect(valid).toBe(problems.length === 0);
    return problems.join('\n');
  };
  const signed = (changed) => ({ signatures: [{ ...signature, ...changed }] });
  const broken = { integrity: 'broken', fault: 'The signed bytes were changed.' };
  expect(await problemsWith(signed({ changesAfter: 'allowed', coversFile: false }))).toBe('');
  expect(await problemsWith({ signatures: [], documentTimestamps: [token], format: 'timestamp' })).toBe('');
  for (const [changed, problem] of [
    [{ signatures: [] }, 'has no signature'],
    [{ signatures: [], format: 'timestamp' }, 'has no signature'],
    [{ signatures: [], documentTimestamps: [token], format: 'pades' }, 'but no signature'],
    [{ signatures: [], documentTimestamps: [{ ...token, time: day(1) }], format: 'timestamp' }, 'later than the time'],
    [{ documentTimestamps: [{ ...token, ...broken }] }, 'Document timestamp 1: The signed bytes'],
    [{ problems: ['A signature was removed.'] }, 'was removed'],
    [signed(broken), 'Signature 1: The signed bytes'],
    [signed({ integrity: 'unsupported' }), 'cannot be verified'],
    [signed({ certificate: null }), 'certificate is missing'],
    [signed({ certificate: token.certificate }), 'may not sign documents'],
    [signed({ changesAfter: 'suspicious', changes: ['A page was changed.'] }), 'A page was changed.'],
    [signed({ countersignatures: [{ ...signature, ...broken }] }), 'Signature 1, countersignature 1'],
  ]) {
    expect(await problemsWith(changed)).toContain(problem);
  }
});
