import { createHash } from 'node:crypto';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { digests, levels, packagings } from '../../../trust/types.js';
import { judge } from '../../../trust/validation/judge.js';
import { completeXades, extendXades, prepareXades, readXades } from '../../../trust/xml/xades.js';
import { testAuthority } from '../../support/authority.js';
import { runTool } from '../../support/judges.js';
import { testWith } from '../../support/tools.js';
import { edited, ENVELOPED, ORDER, reference, sign, signWithXmlsec, template, text } from './samples.js';
import { xmlsecAccepts, xpath } from './samples.js';

const DAY = 86_400_000;
const authority = await testAuthority();
const [ada, ben, rsa, p521] = await Promise.all([
  authority.issue({ name: 'Ada Quill' }),
  authority.issue({ name: 'Ben Ostrow' }),
  authority.issue({ algorithm: 'rsa' }),
  authority.issue({ algorithm: 'p521' }),
]);
const BYTES = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));
const CANONICAL_ORDER = Buffer.from(`<Order xmlns="urn:example:order" xmlns:unit="urn:example:unit" number="42">
  <Buyer>Zoë Quill &amp; Søn</Buyer>
  <Lines Id="lines"><Line kind="unit:crate">2 &lt; 3</Line><Line></Line></Lines>
  <Amount currency="EUR">1000.00</Amount>
</Order>`);
const policy = { oid: '2.999.7', digest: 'sha256', hash: Buffer.alloc(32, 7), url: 'https://example.com/p?a&b' };
const claims = { name: '艾达 😀', reason: 'Agreed <in\r\nfull> & "final"', location: 'Malmö', profile: 'orders/3' };

/** With the root alone: nothing can be fetched. */
const offline = (bytes, { content, at, trustAnchors = authority.trustAnchors }: any = {}) =>
  judge(readXades(bytes, { content }), { trustAnchors, at, requireRevocation: true });
const kinds = ({ timestamps }) => timestamps.map(({ kind }) => kind);
const refused = (code: string, message: RegExp) => ({ code, message: expect.stringMatching(message) });

describe('every packaging, level and algorithm', () => {
  const byLevel = packagings.flatMap((packaging) =>
    levels.map((level) => ({ packaging, level, key: ada, ...(level !== 'B' && { policy, ...claims }) })),
  );
  const byAlgorithm = digests.flatMap((digest) =>
    [[rsa, 'pkcs1'], [rsa, 'pss'], [p521]].map(([key, padding]) => ({
      packaging: 'enveloped',
      level: 'LTA',
      key,
      algorithm: { digest, padding },
    })),
  );
  const made = Promise.all(
    [...byLevel, ...byAlgorithm].map(async (options: any) => ({
      ...options,
      bytes: await sign(options.packaging === 'enveloped' ? ORDER : BYTES, options.key, { ...authority, ...options }),
    })),
  );
  const tampered = async () => edited((await made)[0].bytes, '1000.00', '9000.00');

  test('is valid at its level, and says what was signed', async () => {
    for (const { bytes, packaging, level, profile } of await made) {
      const findings = readXades(bytes, { content: packaging === 'detached' ? BYTES : undefined });
      // From LT up, the file must be enough.
      const revocation = level.startsWith('L') ? undefined : authority.revocation;
      const { valid, signatures } = await judge(findings, { trustAnchors: [authority.root], revocation });
      expect({ valid, signatures }).toMatchObject({
        valid: true,
        signatures: [{ packaging, level, coversFile: true, changesAfter: 'none', problems: [] }],
      });
      const [{ covers, claimedName: name, reason, location, ...found }] = findings.signatures;
      const none = { name: null, reason: null, location: null, profile: null };
      expect({ name, reason, location, profile: found.profile }).toEqual(profile ? claims : none);
      expect(found.policy).toBe(profile ? '2.999.7' : null);
      const content = packaging === 'enveloped' ? CANONICAL_ORDER : BYTES;
      const sha256 = createHash('sha256').update(content).digest('hex');
      expect(covers).toEqual([{ what: expect.any(String), sha256, ...(packaging !== 'detached' && { content }) }]);
    }
  });

  // Before 1.3, xmlsec1 has no RSA-PSS.
  testWith('xmlsec1')('is accepted by xmlsec1', async () => {
    const files = (await made).filter(({ algorithm }) => algorithm?.padding !== 'pss').map(({ bytes }) => bytes);
    expect(await xmlsecAccepts(files, authority.root, { content: BYTES })).toBe(true);
    expect(await xmlsecAccepts([await tampered()], authority.root)).toBe(false);
  });

  testWith('pyhanko')('is accepted by signxml, with the ETSI schemas', async () => {
    const files = (await made).map(({ bytes }) => bytes);
    const script = fileURLToPath(new URL('judge-signxml.py', import.meta.url));
    const { stdout } = await runTool('pyhanko', [
      script,
      Buffer.from(authority.rootPem),
      BYTES,
      ...files,
      await tampered(),
    ]);
    expect(JSON.parse(text(stdout))).toEqual([...files.map(() => 'ok'), expect.stringMatching(/^InvalidDigest/)]);
  });
});

describe("the caller's bytes", () => {
  const body = (word: string) => `\r\n<?view all?><a  b='>'>\r\n\t${word}<!-- </a> --></a >\r\n<!-- </a> <> -->\r\n`;
  const declared = (encoding: string) => `<?xml version='1.0' encoding='${encoding}'?>`;
  const wide = Buffer.from(`\uFEFF${declared('UTF-16')}${body('ž😀')}`, 'utf16le');
  const samples: [Buffer, string][] = [
    [Buffer.from(`\uFEFF${body('ž😀')}`), 'ž😀'],
    [wide, 'ž😀'],
    [Buffer.from(wide).swap16(), 'ž😀'],
    [Buffer.from(declared('ISO-8859-1') + body('\xe9\x80'), 'latin1'), 'é\x80'],
    [Buffer.from(declared('windows-1252') + body('\xe9\x80'), 'latin1'), 'é€'],
    [Buffer.from(declared('Shift_JIS') + body('\x95\x5c\x8e\xa6'), 'latin1'), '表示'],
  ];
  const signed = Promise.all(samples.map(([bytes]) => sign(bytes, ada, { ...authority, ...claims, level: 'LTA' })));

  test('stay as they were, in any encoding, around one insertion', async () => {
    for (const [index, bytes] of (await signed).entries()) {
      const [original, word] = samples[index];
      const kept = original.findIndex((byte, at) => byte !== bytes[at]) - 1;
      const rest = bytes.subarray(kept + bytes.length - original.length);
      expect(Buffer.concat([bytes.subarray(0, kept), rest])).toEqual(original);
      const [found] = readXades(bytes).signatures;
      expect(found).toMatchObject({ integrity: 'intact', coversFile: true, claimedName: claims.name });
      expect(text(found.covers[0].content)).toBe(`<?view all?>\n<a b=">">\n\t${word}</a>`);
    }
  });

  testWith('xmlsec1')('are read alike by xmlsec1', async () => {
    const empty = await sign(Buffer.from('<empty a="/"/>'), ada);
    expect(await xmlsecAccepts([...(await signed), empty], authority.root)).toBe(true);
  });

  test('any text that XML can hold is signed as it was given', async () => {
    const key = fc.string({ unit: 'grapheme', minLength: 1 }).map((inner) => `<${inner}\t\r\n>`);
    const property = fc.asyncProperty(key, fc.uint8Array({ minLength: 1 }), async (reason, bytes) => {
      const [found] = readXades(
        await sign(bytes, ada, { packaging: 'enveloping', reason, fileName: reason }),
      ).signatures;
      expect(found).toMatchObject({ integrity: 'intact', reason, covers: [{ content: Buffer.from(bytes) }] });
    });
    await fc.assert(property, { seed: 6, numRuns: 20 });
  });

  test.each([
    ['<a><b></a>', /not well-formed: at line 1, column 10/],
    ['<a>&nbsp;</a>', /undefined entity/],
    ['<!DOCTYPE a><a/>', /has a DOCTYPE.*"detached"/],
    ['<?xml version="1.1"?><a/>', /not of version 1.0/],
    ['<a xmlns="urn:a "/>', /space around the namespace/],
    ['<a>\xe9</a>', /bytes that are not UTF-8/],
    ['<?xml version="1.0" encoding="utf-16"?><a/>', /declares UTF-16, but/],
    ['\xef\xbb\xbf<?xml version="1.0" encoding="latin1"?><a/>', /saved as UTF-8, but declares LATIN1/],
    ['<?xml version="1.0" encoding="EBCDIC"?><a/>', /ebcdic, which is not supported/],
  ])('%s cannot hold a signature, and is signed as bytes', async (xml, message) => {
    const content = Buffer.from(xml, 'latin1');
    await expect(sign(content, ada)).rejects.toMatchObject(refused('xml_invalid', message));
    const { signatures } = readXades(await sign(content, ada, { packaging: 'detached' }), { content });
    expect(signatures).toMatchObject([{ integrity: 'intact' }]);
  });
});

describe('several signers', () => {
  testWith('xmlsec1').each(packagings)(
    '%s signatures stay valid as more come and all are extended',
    async (packaging) => {
      const content = packaging === 'detached' ? ORDER : undefined;
      let file: any;
      for (const [key, level] of [
        [ada, 'LTA'],
        [ben, 'B'],
        [rsa, 'T'],
      ] as const) {
        const next =
          packaging === 'enveloped'
            ? sign(file ?? ORDER, key, { ...authority, level })
            : sign(ORDER, key, { ...authority, level, packaging, beside: file });
        file = await next;
      }
      file = await extendXades(file, { ...authority, level: 'LTA', content });
      const { valid, signatures } = await offline(file, { content });
      expect(signatures).toMatchObject(
        [1, 2, 3].map(() => ({ packaging, level: 'LTA', coversFile: true, problems: [] })),
      );
      expect(valid).toBe(true);
      expect(signatures.map(kinds)).toEqual([
        ['signature', 'archive', 'archive'],
        ['signature', 'archive'],
        ['signature', 'archive'],
      ]);
      const verdicts = [0, 1, 2].map((index) => xmlsecAccepts([file], authority.root, { index, content }));
      expect(await Promise.all(verdicts)).toEqual([true, true, true]);
    },
  );

  testWith('xmlsec1')("another producer's signature is joined only where it leaves room", async () => {
    const theirs = (transforms) =>
      signWithXmlsec(edited(ORDER, '</Order>', `${template(reference('', transforms))}$&`), ben);
    await expect(sign(await theirs(ENVELOPED), ada)).rejects.toMatchObject(
      refused('option_invalid', /"theirs" leaves no room/),
    );
    const both = await sign(await theirs(xpath('not(ancestor-or-self::ds:Signature)')), ada);
    const { signatures } = readXades(await extendXades(both, { ...authority, level: 'T' }));
    expect(signatures).toMatchObject(
      [[], [{ kind: 'signature' }]].map((timestamps) => ({ integrity: 'intact', coversFile: true, timestamps })),
    );
  });

  test('a signed attachment is part of what is signed, and is left alone', async () => {
    const attachment = text(await sign(BYTES, ben, { packaging: 'enveloping' })).replace(/^.*\n/, '');
    const signed = await sign(edited(ORDER, '</Lines>', `${attachment}$&`), ada);
    const extended = await extendXades(signed, { ...authority, level: 'LTA' });
    expect(text(extended)).toContain(attachment);
    expect(readXades(extended).signatures[1]).toMatchObject({ integrity: 'intact', coversFile: true });
    const { problems, signatures } = await judge(readXades(extended), authority);
    expect(problems).toEqual([]);
    expect(signatures[0]).toMatchObject({ coversFile: false, changesAfter: 'allowed' });
    expect(readXades(edited(extended, '>AAEC', '>AAED')).signatures[1].integrity).toBe('broken');
  });

  test('what cannot be joined is refused with the cure', async () => {
    const [enveloped, enveloping, detached] = await Promise.all(
      packagings.map((packaging) => sign(ORDER, ada, { packaging })),
    );
    const cases: [Buffer, object, string, RegExp][] = [
      [enveloping, {}, 'option_invalid', /give it as "beside"/],
      [await sign(ORDER, ben, { beside: detached }), {}, 'option_invalid', /give it as "beside"/],
      [BYTES, { beside: detached }, 'option_invalid', /not a signature of this file/],
      [BYTES, { beside: enveloping }, 'option_invalid', /not a signature of this file/],
      [ORDER, { beside: enveloped }, 'option_invalid', /sign that file itself/],
      [ORDER, { beside: detached, packaging: 'enveloping' }, 'option_invalid', /packaging "detached"/],
      [ORDER, { beside: ORDER }, 'not_signed', /has no signature/],
      [edited(enveloped, '1000.00', '1.00'), {}, 'signature_invalid', /is not intact/],
    ];
    for (const [bytes, options, code, message] of cases) {
      await expect(sign(bytes, ben, options)).rejects.toMatchObject(refused(code, message));
    }
  });
});

describe('levels', () => {
  test('each is reached from the one below, and asking for it again changes nothing', async () => {
    let file: any = await sign(ORDER, ada);
    for (const level of ['T', 'LT'] as const) {
      file = await extendXades(file, { ...authority, level });
      expect((await offline(file)).signatures[0].level).toBe(level);
      expect(text(await extendXades(file, { ...authority, level }))).toBe(text(file));
    }
  });

  test('an archive timestamp covers the validation data', async () => {
    const file = await sign(ORDER, ada, { ...authority, level: 'LTA' });
    const [found] = readXades(edited(file, /<xades:OCSPValues>.*?<\/xades:OCSPValues>/, '')).signatures;
    expect(found).toMatchObject({
      integrity: 'intact',
      timestamps: [{ integrity: 'intact' }, { integrity: 'broken' }],
    });
  });

  test('a renewal asks nothing about a signer who has since expired or been revoked', async () => {
    let clock = new Date(Date.now() - 100 * DAY);
    const then = await testAuthority({ clock: () => clock });
    const key = await then.issue({ term: { hours: 48 } });
    const file = await sign(ORDER, key, { ...then, level: 'LTA', time: clock });
    clock = new Date();
    then.revoke(key.certificate);
    const renewed = await extendXades(file, { ...then, level: 'LTA' });
    const { valid, signatures } = await offline(renewed, then);
    expect(new Date(signatures[0].certificate!.notAfter) < clock).toBe(true);
    expect(signatures).toMatchObject([{ level: 'LTA', problems: [] }]);
    expect([valid, kinds(signatures[0])]).toEqual([true, ['signature', 'archive', 'archive']]);
  });

  test('refusals', async () => {
    const revoked = await authority.issue();
    authority.revoke(revoked.certificate);
    const T = { ...authority, level: 'T' } as const;
    const draft = prepareXades(ORDER, { chain: ada.chain, time: new Date() });
    const elsewhere = {
      ...authority.timestamper,
      stamp: () => authority.timestamper.stamp(Buffer.alloc(32), 'sha256'),
    };
    const cases: [string, () => Promise<unknown>][] = [
      ['signature_invalid', async () => completeXades(draft, await ben.sign(draft.toBeSigned), {})],
      ['option_invalid', () => sign(ORDER, ada, { level: 'T' })],
      ['option_invalid', () => sign(ORDER, ada, { reason: 'a\0b' })],
      ['option_invalid', () => sign(ORDER, ada, { policy: { ...policy, oid: 'ours' } })],
      ['certificate_expired', () => sign(ORDER, ada, { time: new Date(Date.now() + 3650 * DAY) })],
      ['certificate_revoked', () => sign(ORDER, revoked, { ...authority, level: 'LT' })],
      ['timestamp_invalid', () => sign(ORDER, ada, { level: 'T', timestamper: elsewhere })],
      ['not_signed', () => extendXades(ORDER, T)],
      ['content_required', async () => extendXades(await sign(ORDER, ada, { packaging: 'detached' }), T)],
      ['content_required', async () => readXades(await sign(ORDER, ada, { packaging: 'detached' }))],
      ['signature_invalid', async () => extendXades(edited(await sign(ORDER, ada), 'EUR', 'USD'), T)],
    ];
    for (const [code, act] of cases) await expect(act()).rejects.toMatchObject({ code });
  });
});

test('of two tokens in one archive timestamp, the second does not seal the first', async () => {
  const bytes = await sign(ORDER, ada, { ...authority, level: 'LTA' });
  const token = /(?<=<xades141:ArchiveTimeStamp[^]*)<xades:EncapsulatedTimeStamp>[^<]*<[^>]*>/;
  const [signature] = (await offline(edited(bytes, token, '$&$&'))).signatures;
  expect(signature).toMatchObject({ valid: true, level: 'LTA' });
  expect(kinds(signature)).toEqual(['signature', 'archive', 'signature']);
});

test("an unsigned element is not hidden by the signature's namespace", async () => {
  const planted = '<ds:Object><Amount xmlns="http://www.w3.org/2000/09/xmldsig#">9.00</Amount></ds:Object>$&';
  const [signature] = readXades(edited(await sign(ORDER, ada), '</ds:Signature>', planted)).signatures;
  expect(signature).toMatchObject({ integrity: 'intact', changesAfter: 'suspicious' });
  expect(signature.changes).toEqual([expect.stringMatching(/Amount is not signed/)]);
});
