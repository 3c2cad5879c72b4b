// xmlsec1 makes most of these signatures, so each also compares our canonical forms and XPath with libxml2's.
import { createHash, generateKeyPairSync } from 'node:crypto';
import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { extendXades, readXades } from '../../../trust/xml/xades.js';
import { testAuthority } from '../../support/authority.js';
import { testWith } from '../../support/tools.js';
import { C14N, C14N11, DS, edited, ENVELOPED, EXCLUSIVE, filter2, MORE, ORDER, reference } from './samples.js';
import { SHA256, sign, signWithXmlsec, template, text, transform, xpath } from './samples.js';

const XADES = 'http://uri.etsi.org/01903/v1.3.2#';
const authority = await testAuthority();
const [ada, ben, rsa] = await Promise.all([
  authority.issue(),
  authority.issue(),
  authority.issue({ algorithm: 'rsa' }),
]);
const withXmlsec = testWith('xmlsec1');
const first = (bytes, content?) => readXades(bytes, { content }).signatures[0];
const inOrder = (signature: string) => edited(ORDER, '</Order>', () => `${signature}</Order>`);
const base64 = (bytes) => Buffer.from(bytes).toString('base64');

/** The references whose digest, as xmlsec1 wrote it, is not ours. */
async function disagreements(content: string, references: string[], ids: string[] = []) {
  const xml = content.replace('<!--here-->', () => template(references.join('')));
  const signed = await signWithXmlsec(xml, ada, { ids });
  const found = first(signed);
  if (found.integrity === 'intact') return found.covers.length === references.length ? [] : ['some were not read'];
  const written = text(signed).match(/<ds:Reference .*?<\/ds:Reference>/gs)!;
  const alone = (one: string) => first(edited(signed, /<ds:Reference .*<\/ds:Reference>/s, () => one)).fault!;
  return [found.fault, ...written.filter((one) => !alone(one).startsWith('It does not match'))];
}

describe('transforms', () => {
  withXmlsec('generated elements have the canonical forms that libxml2 gives them', async () => {
    const some = (...parts: string[]) => fc.shuffledSubarray(parts, { maxLength: 3 }).map((chosen) => chosen.join(''));
    const attributes = fc
      .tuple(
        fc.constantFrom('', '', ' xmlns=""', ' xmlns="urn:a"', ' xmlns="urn:d"'),
        some(' xmlns:a="urn:z"', ' xmlns:b="urn:b"', ' xmlns:c="urn:c"'),
        some(
          ' a:k="1"',
          ' b:k="&#9;\t&#10;\n&#13;"',
          ` z='"&lt;>&amp;'`,
          ' é="😀"',
          ' xml:lang="sv"',
          ' xml:space="default"',
        ),
      )
      .map((parts) => parts.join(''));
    const leaf = fc.constantFrom(' ', 'x\r\ny&#13;', '<![CDATA[<&>]]>', '<!-- c -->', '<?p  q ?>', '<?p?>', '"&gt;');
    const element = (depth: number): fc.Arbitrary<string> =>
      fc
        .tuple(
          fc.constantFrom('e', 'a:e', 'b:e', 'skip'),
          attributes,
          fc.array(depth ? fc.oneof(leaf, element(depth - 1), element(depth - 1)) : leaf, { maxLength: 3 }),
        )
        .map(([name, written, children]) => `<${name}${written}>${children.join('')}</${name}>`);
    const runs = { seed: Number(process.env.FUZZ_SEED ?? 6), numRuns: 16 };
    const parts = fc
      .sample(fc.tuple(attributes, element(3)), runs)
      .map(([own, inner], index) => `<part Id="p${index}"${own}>${inner}</part>`);

    const listed = transform(EXCLUSIVE, `<InclusiveNamespaces xmlns="${EXCLUSIVE}" PrefixList="b #default"/>`);
    const forms = [C14N, `${C14N}#WithComments`, C14N11, EXCLUSIVE, `${EXCLUSIVE}WithComments`].map((uri) =>
      transform(uri),
    );
    const subset = xpath("not(ancestor-or-self::*[local-name()='skip'])");
    const references = [...forms, listed].flatMap((form) => [
      ...parts.map((_, index) => reference(index % 2 ? `#p${index}` : `#xpointer(id('p${index}'))`, form)),
      reference("#xpointer(id('parts'))", subset + form),
    ]);
    const whole = forms.flatMap((form) => ['', '#xpointer(/)'].map((uri) => reference(uri, ENVELOPED + form)));
    const root = 'xmlns="urn:d" xmlns:a="urn:a" xmlns:b="urn:b" xml:lang="en" xml:id="top"';
    const xml = `<?a?><!--b--><all ${root}><part Id="parts">${parts.join('\n')}</part><!--here--></all><!--c--><?d e?>`;
    expect(await disagreements(xml, [...references, ...whole], ['part'])).toEqual([]);
  });

  withXmlsec('XPath selects what it does in libxml2', async () => {
    const rows = [1, 2, 3, 4].map(
      (n) => `<row n="${n}" Id="r${n}"><v>${n * 1.5}</v> a  b${n} <m:w/><!--c--><?p ${n}?></row>`,
    );
    const xml = `<all xmlns:m="urn:m" xml:lang="en-GB"><div>${rows.join('')}</div><or xml:lang="sv">3</or><!--here--></all>`;
    const paths = `
      /all/div ; //row[2] ; //row[last()] ; (//v)[position() > 2] ; //row[@n mod 2 = 0][1] ; //m:* ; //row/node()[2]
      //v/.. ; //row[3]/preceding-sibling::*[1] ; //row[2]/following-sibling::row ; //row[3]/preceding::v[1]
      //row[3]/following::m:w ; //m:w/ancestor::*[2] ; //or | //v | //or ; //row[processing-instruction('p') = 2] ; /*/*[1]//text()
      id('r1 r3') ; id(//row[2]/@Id) ; here()/ancestor::all/or ; //row[v = //or] ; //row[v != 3] ; //row[v >= 4.5 or @n <= 1]
      //row[@n * 2 - 1 = 6 div 2] ; //row[-@n < -2 and true()] ; //row[@n = true()] ; //row[none = false()] ; //div[. * 1 != . * 1]
      //*[lang('en') and self::v] ; //*[lang('sv')] ; //*[name() = 'm:w'] ; //*[local-name() = 'w' and namespace-uri() = 'urn:m']
      //row[contains(., 'b2')] ; //row[starts-with(v, '4')] ; //row[substring-before(v, '.') = 1] ; //row[substring-after(v, '.')]
      //row[normalize-space() = '3 a b2'] ; //row[translate(@Id, 'r3r', 'xy') = 'xy'] ; //row[substring(@Id, 1.5, 2.6) = '4']
      //row[string-length(v) = 1] ; //row[concat(@n, '-', v) = "2-3"] ; //row[sum(preceding::v) > 4] ; //row[count(../*) = @n]
      //row[floor(v) = 4] ; //row[ceiling(v) = 2] ; //row[round(v) = 5] ; //row[number(string(v)) = .5 + 1] ; //row[boolean(@n - 1)]
      /descendant::*[3] ; /all/div/row[@*[2] = 'r2']/self::row/child::v`
      .split(/[;\n]/)
      .map((path) => path.trim())
      .filter(Boolean);
    const outside = ['subtract', '//ds:Signature'] as [string, string];
    const references = [
      ...paths.map((path) => reference('', filter2(['intersect', path], outside))),
      reference(
        '',
        filter2(
          ['subtract', '/*'],
          ['union', '//row'],
          ['subtract', '//v | //@n | //processing-instruction()'],
          ['union', '//row[1]/v'],
        ),
      ),
      reference('', filter2(['subtract', '//div'], ['union', '//m:w'], outside) + transform(EXCLUSIVE)),
      reference(
        '',
        xpath(
          'count(ancestor-or-self::ds:Signature | here()/ancestor::ds:Signature[1]) > count(ancestor-or-self::ds:Signature)',
        ),
      ),
      reference('#r2', xpath('self::text()')),
    ];
    expect(await disagreements(xml, references, ['row'])).toEqual([]);
  });

  withXmlsec.each([
    [`${DS}rsa-sha1`, `${DS}sha1`, [/SHA-1/]],
    [`${MORE}rsa-sha256`, `${MORE}md5`, [/MD5/]],
    [`${MORE}rsa-sha224`, `${MORE}sha384`, []],
  ])('%s over %s is verified, and flagged if it is old', async (method, digest, weaknesses) => {
    const signed = await signWithXmlsec(inOrder(template(reference('', ENVELOPED, digest), { method })), rsa);
    expect(first(signed)).toMatchObject({
      integrity: 'intact',
      weaknesses: weaknesses.map((words) => expect.stringMatching(words)),
    });
    expect(first(edited(signed, 'EUR', 'USD')).integrity).toBe('broken');
  });

  withXmlsec('a bare key shows that a file is intact, but names nobody', async () => {
    const options = { method: `${MORE}rsa-sha256`, keyInfo: '<ds:KeyValue/>' };
    const signed = await signWithXmlsec(inOrder(template(reference('', ENVELOPED), options)), rsa);
    expect(first(signed)).toMatchObject({ integrity: 'intact', certificate: null });
  });

  withXmlsec('so do bare EC and DSA keys, and one that is no key is not used', async () => {
    const DS11 = 'xmlns="http://www.w3.org/2009/xmldsig11#"';
    const encoded = (spki) => `<DEREncodedKeyValue ${DS11}>${base64(spki)}</DEREncodedKeyValue>`;
    const point = (bytes) =>
      `<ds:KeyValue><ECKeyValue ${DS11}><NamedCurve URI="urn:oid:1.2.840.10045.3.1.7"/><PublicKey>${base64(bytes)}</PublicKey></ECKeyValue></ds:KeyValue>`;
    async function signedBy({ privateKey, publicKey }, method: string) {
      const key = { ...ada, privateKey: privateKey.export({ format: 'der', type: 'pkcs8' }) };
      const signed = await signWithXmlsec(inOrder(template(reference('', ENVELOPED), { method })), key);
      const given = (keyInfo: string) => first(edited(signed, /<ds:X509Data>.*<\/ds:X509Data>/s, keyInfo)).integrity;
      return { given, spki: publicKey.export({ format: 'der', type: 'spki' }) };
    }
    const ec = await signedBy(generateKeyPairSync('ec', { namedCurve: 'P-256' }), `${MORE}ecdsa-sha256`);
    const dsa = await signedBy(
      generateKeyPairSync('dsa', { modulusLength: 1024, divisorLength: 160 }),
      `${DS}dsa-sha1`,
    );
    expect([ec.given(point(ec.spki.subarray(-65))), dsa.given(encoded(dsa.spki))]).toEqual(['intact', 'intact']);
    expect(ec.given(encoded(dsa.spki))).toBe('broken');

    const infinity = Buffer.concat([Uint8Array.of(0x30, 25), ec.spki.subarray(2, 23), Uint8Array.of(3, 2, 0, 0)]);
    const long = base64(Buffer.alloc(300_000, 0xff));
    const huge = `<ds:KeyValue><ds:RSAKeyValue><ds:Modulus>${long}</ds:Modulus><ds:Exponent>${long}</ds:Exponent></ds:RSAKeyValue></ds:KeyValue>`;
    for (const keyInfo of [point([0]), encoded(infinity), huge]) expect(ec.given(keyInfo)).toBe('unsupported');
  });

  /** Signs the SignedInfo again after an edit, which leaves it in canonical form. */
  async function resigned(from: string, to: string, algorithm = {}) {
    const file = edited(await sign(ORDER, rsa), from, to);
    const value = await rsa.sign(Buffer.from(/<ds:SignedInfo.*<\/ds:SignedInfo>/.exec(text(file))![0]), algorithm);
    return first(text(file).includes(base64(value)) ? file : edited(file, /(-value">)[^<]*/, `$1${base64(value)}`));
  }

  test('RSA-PSS with its parameters spelled out', async () => {
    const pss = 'http://www.w3.org/2007/05/xmldsig-more#';
    const parameters = `<RSAPSSParams xmlns="${pss}"><ds:DigestMethod Algorithm="${MORE}sha384"></ds:DigestMethod></RSAPSSParams>`;
    const found = await resigned(`${MORE}rsa-sha256">`, `${pss}rsa-pss">${parameters}`, {
      digest: 'sha384',
      padding: 'pss',
    });
    expect(found).toMatchObject({ integrity: 'intact', algorithm: 'RSA-2048 (PSS) with SHA-384' });
  });

  test.each([
    [C14N, 'http://www.w3.org/TR/1999/REC-xslt-19991116'],
    [`${MORE}rsa-sha256`, `${DS}hmac-sha1`],
    [SHA256, 'urn:example:digest'],
    ['/*/*[', '/*/namespace::*['],
    ['/*/*[', "document('order.xml')/*["],
    ['URI=""', 'URI="#xpointer(//Amount)"'],
  ])('with %s changed to %s, it is unsupported', async (from, to) => {
    expect(await resigned(from, to)).toMatchObject({ integrity: 'unsupported', covers: [], coversFile: false });
  });
});

describe('what was signed', () => {
  const unsigned = (change: RegExp) => ({
    integrity: 'intact',
    coversFile: false,
    changesAfter: 'suspicious',
    changes: expect.arrayContaining([expect.stringMatching(change)]),
  });
  const broken = (fault: RegExp) => ({
    integrity: 'broken',
    fault: expect.stringMatching(fault),
    covers: [],
    coversFile: false,
  });
  const PROPERTIES = /<xades:SignedProperties.*<\/xades:SignedProperties>/;
  const FORGED = '<Amount>9</Amount>';

  test.each<[string, string | RegExp, any, object]>([
    ['a changed amount', '1000.00', '1.00', broken(/the document does not match/)],
    ['a namespace that only a value uses', 'urn:example:unit', 'urn:other', broken(/the document/)],
    ['a processing instruction', '<Order ', '<?xml-stylesheet href="x"?>$&', broken(/the document/)],
    ['a changed reason', 'Agreed', 'Denied', broken(/SignatureProperties/)],
    ['a changed value', /(-value">)(.{4})(.{4})/, '$1$3$2', broken(/does not match the signed bytes/)],
    ['a second SignedInfo', /<ds:SignedInfo.*<\/ds:SignedInfo>/, '$&$&', broken(/more than one SignedInfo/)],
    ['two properties with one Id', PROPERTIES, '$&$&', broken(/2 elements have the Id/)],
    [
      'properties moved aside',
      new RegExp(`(${PROPERTIES.source})(.*?)</ds:Object>`),
      (_, real, rest) => `${real.replace(/ Id=".*?"/, '')}${rest}</ds:Object><ds:Object>${real}</ds:Object>`,
      broken(/not the ones in its QualifyingProperties/),
    ],
    ['an added Object', '</ds:Signature>', `<ds:Object>${FORGED}</ds:Object>$&`, unsigned(/ds:Object\/Amount is not/)],
    ['text in an Object', '</ds:Signature>', '<ds:Object>9</ds:Object>$&', unsigned(/^Text in/)],
    [
      'content among the unsigned properties',
      '</xades:QualifyingProperties>',
      `<xades:UnsignedProperties>${FORGED}</xades:UnsignedProperties>$&`,
      unsigned(/Amount/),
    ],
    [
      'content in a sham signature',
      '<Buyer>',
      `<ds:Signature xmlns:ds="${DS}"><ds:SignedInfo>${FORGED}</ds:SignedInfo></ds:Signature>$&`,
      unsigned(/Amount/),
    ],
    [
      'a comment, which is no part of the content',
      '1000.00',
      '1<!-- -->000.00',
      { integrity: 'intact', coversFile: true },
    ],
  ])('%s', async (_, from, to, expected) => {
    const file = edited(await sign(ORDER, ada, { reason: 'Agreed' }), from, to);
    expect(readXades(file).signatures.at(-1)).toMatchObject(expected);
  });

  withXmlsec('a signed part is reported with its bytes, and wrapping it is never whole', async () => {
    const part = '<Pay Id="pay"><Amount>1</Amount></Pay>';
    const signed = await signWithXmlsec(`<Batch>${part}${template(reference('#pay'))}</Batch>`, ada, { ids: ['Pay'] });
    const covers = [{ what: 'the element /Batch/Pay', content: Buffer.from(part) }];
    expect(first(signed)).toMatchObject({ integrity: 'intact', coversFile: false, changesAfter: 'allowed', covers });
    const forged = `<Pay Id="pay">${FORGED}</Pay>`;
    expect(first(edited(signed, part, forged + part))).toMatchObject(broken(/2 elements have the Id "pay"/));
    expect(first(edited(signed, part, `<Pay id="pay"/>${part}`))).toMatchObject(broken(/2 elements/));
    expect(first(edited(signed, part, `<Void>${part}</Void>`))).toMatchObject(unsigned(/\/Batch\/Void is not/));
    expect(first(edited(signed, '<Batch', '$& void="yes"'))).toMatchObject(unsigned(/attribute void/));
    const moved = edited(edited(signed, part, `<Pay>${FORGED}</Pay>`), '</Batch>', `<Hidden>${part}</Hidden>$&`);
    expect(first(moved)).toMatchObject(unsigned(/^The element \/Batch\/Pay is not signed/));
  });

  withXmlsec('what a filter leaves out is named, even after the XML was read anew', async () => {
    const without = filter2(['subtract', "//*[local-name()='Amount']"]);
    const signed = (transforms) => signWithXmlsec(inOrder(template(reference('', ENVELOPED + transforms))), ada);
    expect(first(await signed(without))).toMatchObject(unsigned(/^The element \/Order\/Amount is not signed/));
    expect(first(await signed(transform(C14N) + without))).toMatchObject(unsigned(/not signed/));
  });

  test('nothing can hide in or beside enveloped bytes', async () => {
    const file = await sign(ORDER, ada, { packaging: 'enveloping' });
    const end = '</ds:Object></ds:Signature>';
    expect(first(edited(file, end, `!?${end}`))).toMatchObject(broken(/no longer base64/));
    expect(first(edited(file, end, `<Amount value="9"/>${end}`))).toMatchObject(unsigned(/Amount/));
    expect(first(file, ORDER)).toMatchObject({ coversFile: true });
    expect(first(file, Buffer.from('other'))).toMatchObject(unsigned(/not what it signs/));
    const other = text(await sign(Buffer.from('other'), ben, { packaging: 'enveloping' })).replace(/^.*\n/, '');
    expect(first(edited(file, /<ds:Signature .*/, `<Signatures>$&${other}</Signatures>`))).toMatchObject(
      unsigned(/^Text in/),
    );
  });

  test('a detached signature is of the given content, whatever it names', async () => {
    const file = await sign(ORDER, ada, { packaging: 'detached', fileName: 'März #1.xml' });
    expect(first(file, ORDER).covers).toMatchObject([{ what: 'the separate file März #1.xml' }]);
    expect(first(file, edited(ORDER, '\n', '\r\n'))).toMatchObject(broken(/März #1.xml does not match/));
  });

  withXmlsec("a manifest's references count", async () => {
    const objects = `<ds:Object><ds:Manifest Id="list">${reference('', ENVELOPED)}</ds:Manifest></ds:Object>`;
    const signed = await signWithXmlsec(inOrder(template(reference('#list'), { objects })), ada);
    expect(first(signed)).toMatchObject({ integrity: 'intact', coversFile: true, covers: [{ what: 'the document' }] });
    expect(first(edited(signed, 'EUR', 'USD'))).toMatchObject(broken(/the document/));
  });
});

describe("other producers' XAdES", () => {
  const hash = (bytes) => createHash('sha256').update(bytes).digest();
  function qualified(key, { data = '', unsigned = '' } = {}) {
    const digest = `<ds:DigestMethod Algorithm="${SHA256}"/><ds:DigestValue>${base64(hash(key.certificate))}</ds:DigestValue>`;
    const objects =
      `<ds:Object><QualifyingProperties xmlns="${XADES}" Target="#theirs"><SignedProperties Id="signed"><SignedSignatureProperties>` +
      `<SigningTime>2031-05-06T07:08:09+02:00</SigningTime><SigningCertificate><Cert><CertDigest>${digest}</CertDigest></Cert></SigningCertificate>` +
      `</SignedSignatureProperties>${data}</SignedProperties>${unsigned}</QualifyingProperties></ds:Object>`;
    return inOrder(
      template(reference('', ENVELOPED).replace(' URI', ' Id="data"$&') + reference('#signed'), { objects }),
    );
  }

  withXmlsec('is extended, with content timestamps and inclusive canonicalization', async () => {
    const [{ content }] = first(await sign(ORDER, ada)).covers;
    const token = `<EncapsulatedTimeStamp>${base64(await authority.timestamper.stamp(hash(content), 'sha256'))}</EncapsulatedTimeStamp>`;
    const data =
      `<SignedDataObjectProperties><AllDataObjectsTimeStamp>${token}</AllDataObjectsTimeStamp><IndividualDataObjectsTimeStamp>` +
      `<Include URI="#data" referencedData="true"/>${token}</IndividualDataObjectsTimeStamp></SignedDataObjectProperties>`;
    for (const unsigned of [
      '<UnsignedProperties/>',
      '<UnsignedProperties><UnsignedDataObjectProperties/></UnsignedProperties>',
    ]) {
      const extended = await extendXades(await signWithXmlsec(qualified(ada, { data, unsigned }), ada), {
        ...authority,
        intermediates: ada.chain,
        level: 'LTA',
      });
      expect(text(extended)).toContain('<UnsignedProperties><xades:UnsignedSignatureProperties');
      expect(first(extended)).toMatchObject({
        integrity: 'intact',
        coversFile: true,
        claimedTime: new Date('2031-05-06T05:08:09Z'),
        timestamps: ['content', 'content', 'signature', 'archive'].map((kind) => ({ kind, integrity: 'intact' })),
      });
    }
  });

  withXmlsec('cannot be given another certificate for the same key', async () => {
    const signed = await signWithXmlsec(qualified(rsa).toString().replace('ecdsa-sha256', 'rsa-sha256'), rsa);
    const twin = await authority.issue({ algorithm: 'rsa', name: 'Someone Else' });
    expect(first(signed).integrity).toBe('intact');
    const swapped = edited(signed, /(<ds:X509Certificate>)[^<]*/, `$1${base64(twin.certificate)}`);
    expect(first(swapped)).toMatchObject({
      integrity: 'broken',
      fault: 'Its certificate is not the one that was signed.',
    });
  });

  withXmlsec('a countersignature is read under its signature, and sealed by its archive timestamp', async () => {
    const ours = await sign(ORDER, ada);
    const id = first(ours).field;
    async function countersigned(target: string) {
      const inner = template(reference(`#${id}-${target}`, transform(EXCLUSIVE)));
      const property = `<xades:UnsignedProperties><xades:UnsignedSignatureProperties><xades:CounterSignature>${inner}</xades:CounterSignature></xades:UnsignedSignatureProperties></xades:UnsignedProperties>`;
      return signWithXmlsec(edited(ours, '</xades:QualifyingProperties>', `${property}$&`), ben, {
        index: 1,
        ids: ['SignatureValue', 'KeyInfo'],
      });
    }
    const { signatures } = readXades(await extendXades(await countersigned('value'), { ...authority, level: 'LTA' }));
    const counter = {
      integrity: 'intact',
      certificate: Buffer.from(ben.certificate),
      timestamps: [{ kind: 'archive' }],
    };
    expect(signatures).toMatchObject([{ integrity: 'intact', coversFile: true, countersignatures: [counter] }]);
    expect(first(await countersigned('key')).countersignatures).toMatchObject([{ integrity: 'broken' }]);
  });
});
