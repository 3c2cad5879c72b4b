import { describe, expect, test } from '@jest/globals';
import { hashOf } from '../../../trust/algorithms.js';
import { completeCades, extendCades, extractContent, prepareCades, readCades } from '../../../trust/cms/cades.js';
import { encodeSignedData, withAttribute } from '../../../trust/cms/edit.js';
import { ATTRIBUTE, CONTENT as TYPES } from '../../../trust/cms/oids.js';
import { parseSignedData, valuesOf } from '../../../trust/cms/structure.js';
import { validate } from '../../../trust/validate.js';
import { readBer } from '../../../trust/x509/ber.js';
import { context, octetString, oid, sequence, tagged } from '../../../trust/x509/der.js';
import { testAuthority } from '../../support/authority.js';
import { CONTENT, flipped, refusal, signCades, stampsOf, withFirstSigner } from './making.js';

const DAY = 86_400_000;
const authority = await testAuthority();
const { trustAnchors } = authority;
const online = { trustAnchors, revocation: authority.revocation };
const [ada, ben] = [await authority.issue({ name: 'Ada Quill' }), await authority.issue({ name: 'Ben Stone' })];
const at = (level) => ({ ...authority, level });
const [plain, archived] = [await signCades(CONTENT, ada), await signCades(CONTENT, ada, at('LTA'))];
const first = (bytes, options?) => readCades(bytes, options).signatures[0];
const offline = (bytes, options?) => validate(bytes, { trustAnchors, requireRevocation: true, ...options });

describe('signing', () => {
  test('what the signer states is read back', async () => {
    const time = new Date('2051-02-03T04:05:06Z');
    const policy = { oid: '2.999.7', digest: 'sha384', hash: new Uint8Array(48), url: 'https://example.com/å' };
    const stated = { reason: 'Godkänd ✓', location: '東京', profile: 'invoices/3' };
    const bytes = await signCades(CONTENT, ada, { ...stated, time, policy, name: 'Ada Quill' });
    expect(first(bytes)).toMatchObject({ ...stated, claimedTime: time, claimedName: 'Ada Quill', policy: '2.999.7' });
    expect(first(bytes).covers[0].sha256).toBe(hashOf('sha256', CONTENT).toString('hex'));
    expect(bytes.includes('https://example.com/%c3%a5')).toBe(true);
  });

  test('content of 50 MB is enclosed, archived and read', async () => {
    const large = Buffer.alloc(50 * 2 ** 20, 'large');
    const bytes = await signCades(large, ada, at('LTA'));
    expect(stampsOf(first(bytes))).toEqual(['signature intact', 'archive intact']);
    expect(large.equals(extractContent(bytes))).toBe(true);
  });

  test.each(['enveloping', 'detached'])('each %s signature that joins has its own level', async (packaging) => {
    let bytes = await signCades(CONTENT, ada, { ...at('LTA'), packaging });
    bytes = await signCades(CONTENT, ben, { ...at('T'), beside: bytes, algorithm: { digest: 'sha512' } });
    bytes = await signCades(bytes, ben, { ...at('LT'), countersign: 0 });
    bytes = await signCades(bytes, ada, { countersign: 1 });
    expect(await validate(bytes, { ...online, content: CONTENT })).toMatchObject({
      valid: true,
      signatures: [
        { signerName: 'Ada Quill', level: 'LTA', countersignatures: [{ signerName: 'Ben Stone', level: 'LT' }] },
        { signerName: 'Ben Stone', countersignatures: [{ signerName: 'Ada Quill', level: 'B' }] },
      ],
    });
    expect(readCades(bytes, { content: CONTENT }).signatures.map(stampsOf)[1]).toEqual(['signature intact']);

    const raised = await offline(await extendCades(bytes, { ...at('LTA'), content: CONTENT }), { content: CONTENT });
    const lta = { level: 'LTA', countersignatures: [{ level: 'LTA' }] };
    expect(raised).toMatchObject({ valid: true, signatures: [lta, lta] });
  });

  test('a countersignature is of the signer at that place in the report', async () => {
    const both = await signCades(plain, ben, { beside: plain, time: new Date(Date.now() - DAY) });
    const { signatures } = await validate(await signCades(both, ada, { countersign: 0 }), online);
    expect(signatures).toMatchObject([{ signerName: 'Ben Stone', countersignatures: [{}] }, { countersignatures: [] }]);
  });

  test('refuses what would give a signature that does not hold', async () => {
    const detached = await signCades(CONTENT, ada, { packaging: 'detached' });
    const revoked = await authority.issue();
    authority.revoke(revoked.certificate);
    const draft = prepareCades(CONTENT, { chain: ada.chain, time: new Date() });
    const policy = { oid: '1.99', digest: 'sha256', hash: new Uint8Array(32) };
    for (const [attempt, expected] of [
      [async () => completeCades(draft, await ben.sign(draft.toBeSigned)), refusal('signature_invalid')],
      [() => signCades(CONTENT, ada, { level: 'T' }), refusal('option_invalid', /needs a timestamp/)],
      [() => signCades(CONTENT, revoked, at('LT')), refusal('certificate_revoked')],
      [() => signCades(CONTENT, ada, { packaging: 'enveloped' }), refusal('option_invalid')],
      [() => signCades(CONTENT, ada, { policy }), refusal('option_invalid', /not an OID/)],
      [() => signCades(CONTENT, ada, { time: new Date(NaN) }), refusal('option_invalid', /not a date/)],
      [() => signCades(Buffer.from('other'), ben, { beside: plain }), refusal('option_invalid', /not the content/)],
      [() => signCades(Buffer.from('other'), ben, { beside: detached }), refusal('signature_invalid')],
      [() => signCades(plain, ben, { countersign: 1 }), refusal('option_invalid', /index 1/)],
      [() => signCades(CONTENT, ben, { countersign: 0 }), refusal('format_unknown')],
      [() => signCades(detached, ben, { ...at('LTA'), countersign: 0 }), refusal('content_required')],
      [() => extendCades(detached, at('T')), refusal('content_required')],
      [() => extendCades(flipped(plain, CONTENT), at('T')), refusal('signature_invalid', /were changed/)],
      [() => extendCades(Buffer.concat([plain, CONTENT]), at('T')), refusal('option_invalid', /other data/)],
    ]) {
      await expect(attempt()).rejects.toMatchObject(expected);
    }
  });
});

describe('extending', () => {
  test('adds nothing to a file that has the level', async () => {
    for (const level of ['B', 'T', 'LT']) expect(await extendCades(archived, at(level))).toEqual(archived);
  });

  test("renewal outlives the signer's certificate and the first authority's", async () => {
    let now = new Date();
    const clock = () => now;
    const early = await testAuthority({ name: 'Example Early', clock, tsaTerm: { years: 5 } });
    const late = await testAuthority({ name: 'Example Late', clock, tsaTerm: { years: 12 } });
    const anchors = [early.root, late.root];
    const revocation = {
      ocsp: async (...asked) => (await early.revocation.ocsp(...asked)) ?? late.revocation.ocsp(...asked),
      crls: async () => [],
    };
    const signed = await signCades(CONTENT, await early.issue(), { ...early, level: 'LTA' });
    now = new Date(now.getTime() + 4 * 365 * DAY);
    const renewed = await extendCades(signed, { ...late, trustAnchors: anchors, revocation, level: 'LTA' });
    expect(stampsOf(first(renewed))).toEqual(['signature intact', 'archive intact', 'archive intact']);

    now = new Date(now.getTime() + 4 * 365 * DAY);
    const later = { trustAnchors: anchors, at: now, revocation: late.revocation };
    expect((await offline(renewed, later)).valid).toBe(true);
    expect((await offline(signed, later)).valid).toBe(false);
  });

  test('keeps whole an archive timestamp of the second version', async () => {
    const stamped = await signCades(CONTENT, ada, at('T'));
    const { encapsulated, certificates, signers } = parseSignedData(stamped);
    const unsigned = context(1, ...signers[0].unsigned.map(({ whole }) => whole.bytes));
    const imprint = hashOf('sha256', encapsulated.bytes, certificates.bytes, ...signers[0].fields, unsigned);
    const token = await authority.timestamper.stamp(imprint, 'sha256');
    const old = withFirstSigner(stamped, (signer) => withAttribute(signer, ATTRIBUTE.archiveTimestampV2, token));

    const renewed = await extendCades(old, at('LTA'));
    expect(stampsOf(first(renewed))).toEqual(['signature intact', 'archive intact', 'archive intact']);
    expect(await offline(renewed)).toMatchObject({ valid: true, signatures: [{ level: 'LTA' }] });
    await expect(signCades(old, ben, { countersign: 0 })).rejects.toMatchObject(refusal('option_invalid', /old kind/));
  });
});

describe('reading', () => {
  const cms = parseSignedData(archived);
  const [signer] = cms.signers;
  const edited = (change) => encodeSignedData({ ...parseSignedData(plain), ...change });

  test('an archive timestamp breaks when anything that it covers is changed or gone', async () => {
    const [token] = valuesOf(signer.unsigned, ATTRIBUTE.signatureTimestamp);
    for (const bytes of [
      flipped(archived, CONTENT),
      flipped(archived, signer.signature),
      flipped(archived, token.bytes),
      flipped(archived, cms.certificates.bytes),
      encodeSignedData({ ...cms, crls: undefined }),
      withFirstSigner(archived, (info) => ({ ...info, unsigned: info.unsigned.slice(1) })),
    ]) {
      expect(stampsOf(first(bytes))).toContain('archive broken');
      expect((await validate(bytes, online)).valid).toBe(false);
      await expect(extendCades(bytes, at('LTA'))).rejects.toMatchObject({ code: expect.stringMatching(/_invalid$/) });
    }
  });

  test('a backdated token that is added beside an archive timestamp is not taken to be under it', async () => {
    const past = await testAuthority({ clock: () => new Date(Date.now() - 100 * DAY) });
    const token = await past.timestamper.stamp(hashOf('sha256', signer.signature), 'sha256');
    const bytes = withFirstSigner(archived, (info) => withAttribute(info, ATTRIBUTE.signatureTimestamp, token));
    expect(stampsOf(first(bytes))).toEqual(['signature intact', 'archive intact', 'signature intact']);
    expect(first(bytes).timestamps[2].certificate.equals(past.keys.tsa.certificate)).toBe(true);

    // Nor when it comes with archive timestamps of its own.
    let rival = withFirstSigner(archived, () => ({ ...signer, unsigned: [] }));
    const lenient = { timestamper: past.timestamper, level: 'LTA', allowMissingRevocation: true };
    rival = await extendCades(await extendCades(rival, lenient), lenient);
    const [{ unsigned }] = parseSignedData(rival).signers;
    const mixed = withFirstSigner(archived, (info) => ({ ...info, unsigned: [...unsigned, ...info.unsigned] }));
    const { timestamps } = first(mixed);
    const sealed = timestamps.slice(0, timestamps.findLastIndex(({ kind }) => kind === 'archive') + 1);
    expect(timestamps.map(({ integrity }) => integrity)).toEqual(Array(5).fill('intact'));
    expect(new Set(sealed.map(({ certificate }) => certificate.toString('hex'))).size).toBe(1);
  });

  test("a timestamp or a countersignature that was moved from another's signature is broken", async () => {
    const other = parseSignedData(await signCades(await signCades(CONTENT, ben, at('T')), ada, { countersign: 0 }));
    const moved = withFirstSigner(plain, (info) => ({ ...info, unsigned: other.signers[0].unsigned }));
    expect(first(moved)).toMatchObject({
      integrity: 'intact',
      timestamps: [{ integrity: 'broken' }],
      countersignatures: [{ integrity: 'broken' }],
    });
    expect((await validate(moved, online)).valid).toBe(false);
  });

  test('a signature is broken when its content, type, attributes or certificate are swapped', () => {
    const [info] = parseSignedData(plain).signers;
    const holding = (type, content) => ({
      encapsulated: readBer(sequence(oid(type), context(0, octetString(content)))),
    });
    const stripped = { ...info, fields: info.fields.toSpliced(3, 1) };
    for (const [bytes, fault] of [
      [flipped(plain, CONTENT), /were changed/],
      [flipped(plain, info.signature), /does not match/],
      [flipped(plain, ada.certificate), /not the one that was signed/],
      [edited({ certificates: undefined }), /lacks its signer's certificate/],
      [edited(holding('2.999.3', CONTENT)), /not of the type/],
      [edited({ ...holding(TYPES.data, tagged(0x31, info.signedSet.content)), signers: [stripped] }), /in place of/],
    ]) {
      expect(first(bytes)).toMatchObject({ integrity: 'broken', fault: expect.stringMatching(fault) });
    }
  });

  test('a file is not valid with data after it, or for content other than its own', async () => {
    expect((await validate(Buffer.concat([plain, Buffer.alloc(9)]), online)).valid).toBe(true);
    expect((await validate(Buffer.concat([plain, CONTENT]), online)).valid).toBe(false);
    expect((await validate(plain, { ...online, content: CONTENT.subarray(1) })).valid).toBe(false);
    expect(() => readCades(plain.subarray(0, 500))).toThrow(/ends in the middle/);
  });

  test('takes PEM and base64 as editors and shells save them', async () => {
    const lines = plain.toString('base64').replace(/.{64}/g, '$&\r\n');
    const pem = (label) => `\ufeff\r\n-----BEGIN ${label}-----\r\n${lines}\r\n-----END ${label}-----`;
    for (const bytes of [Buffer.from(pem('CMS')), Buffer.from(pem('PKCS7'), 'utf16le'), Buffer.from(lines)]) {
      expect(await validate(bytes, online)).toMatchObject({ valid: true, format: 'cades' });
    }
    expect(readCades(Buffer.from(`Pay more.${pem('CMS')}`)).problems).toHaveLength(1);
    expect(() => readCades(Buffer.from(`${lines}\nPay more.`))).toThrow(/not base64/);
  });
});

test('revocation data that the archive timestamp does not list does not make B-LTA', async () => {
  const bare = await signCades(CONTENT, ada, { ...at('LTA'), trustAnchors: [], allowMissingRevocation: true });
  const later = await extendCades(bare, at('LT'));
  const levelOf = async (bytes) => (await offline(bytes)).signatures[0].level;
  expect([await levelOf(later), await levelOf(await extendCades(later, at('LTA')))]).toEqual(['LT', 'LTA']);
});
