import { createServer } from 'node:http';
import { once } from 'node:events';
import { expect, test } from '@jest/globals';
import { readXades } from '../../../trust/xml/xades.js';
import { testAuthority } from '../../support/authority.js';
import { fuzz, mutateBytes, pick, type Random } from '../../support/fuzz.js';
import {
  C14N,
  C14N11,
  DS,
  edited,
  ENVELOPED,
  EXCLUSIVE,
  filter2,
  ORDER,
  reference,
  sign,
  template,
} from './samples.js';
import { text, transform, xpath } from './samples.js';
import { service, status, trustedList } from './trusted-lists.js';

const authority = await testAuthority();
const key = await authority.issue();
const LTA = { ...authority, level: 'LTA', reason: 'Agreed' };
const signed = await sign(ORDER, key);
const seeds = [
  await sign(signed, key, LTA),
  await sign(ORDER, key, { beside: await sign(ORDER, key, { ...LTA, packaging: 'enveloping' }) }),
  edited(signed, /<ds:Transforms>/, `$&${xpath('not(ancestor-or-self::ds:Signature) or @Id = id("lines")/*[1]')}`),
];

const XPATH =
  `/ // . .. @ * [ ] ( ) , | :: = != < - 1 .5 '' 'a' or div ancestor following text() node() here() id( count(
  substring( translate( concat( contains( ds:Signature xml:lang $x`.split(/\s+/);
const SNIPPETS = [
  ENVELOPED,
  ...[C14N, C14N11, EXCLUSIVE, `${DS}base64`].map((uri) => transform(uri)),
  reference('#lines'),
  ...'<Amount>9</Amount>|<!---->|<?p?>|<![CDATA[<]]>|&#0;|&constructor;|<a xmlns=""/>|<ds:Object/>'.split('|'),
];

/** Most changes keep the XML well-formed, so that they reach what lies behind the parser. */
function mutate(seed: Buffer, random: Random): Buffer {
  if (random(5) === 0) return mutateBytes(seed, random);
  let xml = text(seed);
  const any = (pattern: RegExp) => pick([...xml.matchAll(pattern)], random);
  const put = ({ index, 0: old }: RegExpExecArray, replacement: string) =>
    xml.slice(0, index) + replacement + xml.slice(index + old.length);
  function element() {
    const start = any(/<([\w:]+)[^>]*(?<!\/)>/g);
    return Object.assign(start, {
      0: xml.slice(start.index, xml.indexOf(`</${start[1]}>`, start.index) + start[1].length + 3),
    });
  }
  const expression = () => Array.from({ length: 1 + random(7) }, () => pick(XPATH, random)).join(' ');
  const changes = [
    () => put(element(), ''),
    () => put(element(), element()[0]),
    () => put(any(/(?=<\/)/g), element()[0]),
    () => put(any(/(?=<\/)/g), pick(SNIPPETS, random)),
    () => put(any(/(?=<ds:Transform |<\/)/g), pick(SNIPPETS, random)),
    () => put(any(/="[^"]*"/g), any(/="[^"]*"/g)[0]),
    () => put(any(/ [\w:]+="[^"]*"/g), ''),
    () => put(any(/(?<=>)[^<]+/g), any(/(?<=>)[^<]+/g)[0]),
    () =>
      xml.replace(
        '<ds:Transforms>',
        (open) => open + (random(2) ? xpath(expression()) : filter2(['union', expression()])),
      ),
    () => {
      const value = any(/(?<=>)[^<]+/g);
      return put(value, mutateBytes(Buffer.from(value[0], 'base64'), random).toString('base64'));
    },
  ];
  for (let rounds = 1 + random(3); rounds > 0 && /<\w[^>]*="[^"]*">[^<]+<.*<\//s.test(xml); rounds--)
    xml = pick(changes, random)();
  return Buffer.from(xml);
}

const times = (count: number, make: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => make(index)).join('');
const around = (references: string, body = '<a b="c">text</a>'.repeat(300)) => `<r>${body}${template(references)}</r>`;
const declarations = times(1000, (index) => ` xmlns:p${index}="urn:${index}"`);

const HOSTILE = {
  xml_invalid: [
    `<!DOCTYPE a [<!ENTITY e0 "ha">${times(30, (n) => `<!ENTITY e${n + 1} "${`&e${n};`.repeat(10)}">`)}]><a>&e30;</a>`,
    `<!DOCTYPE a [<!ENTITY e "${'x'.repeat(50_000)}">]><a>${'&e;'.repeat(50_000)}</a>`,
    '<!DOCTYPE a [<!ENTITY % p "<!ENTITY e &#37;p;>"> %p;]><a/>',
    '<'.repeat(100_000),
  ],
  file_too_complex: [
    '<a>'.repeat(100_000),
    `<a xmlns:p="${'x'.repeat(500_000)}">${'<a p:b=""/>'.repeat(50_000)}</a>`,
    `<a>${`<Signature xmlns="${DS}"/>`.repeat(1000)}</a>`,
    around(reference('', xpath('count(//*[count(//*[count(//*) > 0]) > 0]) > 0'))),
    around(reference('', filter2(['intersect', '//*/following::*/preceding::*/following::*']))),
    around(reference('', xpath(`contains(concat(${'/, '.repeat(200)}/), 'x')`))),
    around(reference('', xpath(`${'('.repeat(10_000)}1${')'.repeat(10_000)}`))),
    around(reference('', transform(C14N).repeat(500))),
    around(reference('', transform(EXCLUSIVE)), `<w xmlns:p="urn:${'x'.repeat(900)}">${'<p:a/>'.repeat(5000)}</w>`),
    around(reference('', filter2(['intersect', '//a'])), `<w${declarations}>${'<a/>'.repeat(3000)}</w>`),
  ],
};

test('a mutated file gives a result or a typed error, and is whole only if its content is as signed', async () => {
  const genuine = seeds
    .flatMap((seed) => readXades(seed).signatures)
    .flatMap(({ covers }) => covers.map(({ sha256 }) => sha256));
  const verdicts = new Set();
  const { refusals } = await fuzz({
    module: 'trust/xml/xades.js',
    exportName: 'readXades',
    seeds,
    runs: 300,
    mutate,
    check({ signatures }, input) {
      for (const { integrity, covers, coversFile } of signatures) {
        verdicts.add(`${integrity} ${coversFile}`);
        for (const { sha256 } of covers) expect(genuine).toContain(sha256);
        expect(coversFile && text(input).includes('<Amount>9')).toBe(false);
      }
    },
  });
  expect(verdicts).toEqual(new Set(['intact true', 'intact false', 'broken false', 'unsupported false']));
  expect(refusals.xml_invalid).toBeGreaterThan(0);
});

test('so does a mutated trusted list', async () => {
  const history = [status('CA/QC', 'withdrawn', 2020), status('CA/QC', 'granted', 2016)];
  const { results, refusals } = await fuzz({
    module: 'trust/xml/trusted-list.js',
    exportName: 'readTrustedList',
    seeds: [trustedList([service(key.certificate, ...history)])],
    args: (input) => [input, { now: new Date() }],
    runs: 100,
    mutate,
  });
  expect(Math.min(results, refusals.trusted_list_invalid)).toBeGreaterThan(1);
});

test('entity bombs, deep nesting and costly transforms are refused', async () => {
  const extremes = Object.values(HOSTILE).flatMap((files) => files.map((xml) => Buffer.from(xml)));
  const { refusals } = await fuzz({
    module: 'trust/xml/xades.js',
    exportName: 'readXades',
    seeds: [signed],
    extremes,
    runs: 0,
    mutate: (seed) => seed,
  });
  expect(refusals).toEqual({
    xml_invalid: HOSTILE.xml_invalid.length,
    file_too_complex: HOSTILE.file_too_complex.length,
  });
});

test('no address in a file is fetched', async () => {
  const asked: unknown[] = [];
  const server = createServer((request, response) => response.end(String(asked.push(request.url))));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${(server.address() as any).port}`;
  try {
    for (const doctype of [`<!DOCTYPE a SYSTEM "${url}/dtd">`, `<!DOCTYPE a [<!ENTITY e SYSTEM "${url}/entity">]>`]) {
      expect(() => readXades(Buffer.from(`${doctype}<a>&e;</a>`))).toThrow(/DOCTYPE/);
    }
    const outside = edited(signed, '</ds:SignedInfo>', `${reference(`${url}/reference`)}$&`);
    expect(readXades(outside).signatures[0].integrity).not.toBe('intact');
    await fetch(`${url}/probe`);
    expect(asked).toEqual(['/probe']);
  } finally {
    server.close().closeAllConnections();
  }
});
