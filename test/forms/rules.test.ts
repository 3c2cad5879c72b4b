import { randomUUID } from 'node:crypto';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { strFromU8, unzipSync } from 'fflate';
import { disarm } from '../../backends/office/disarm.js';
import { formatOf } from '../../backends/office/formats.js';
import { conflictsAmong } from '../../domain/dossier/fields/by-name.js';
import { placeFields } from '../../domain/dossier/fields/layout.js';
import { viewField } from '../../domain/dossier/fields/present.js';
import { fieldRequest, fieldTypes } from '../../domain/dossier/fields/schemas.js';
import { faultOfText } from '../../domain/dossier/fields/validation.js';
import { readValues } from '../../domain/dossier/fields/values.js';
import { Refusal } from '../../domain/errors.js';
import { docx, odt, relation, xlsx, zipOf } from '../support/forms.js';

const seeded = { seed: 7, numRuns: 300 };

test.each<[object, string, string | null]>([
  [{ format: 'email' }, ' ada@example.com ', null],
  [{ format: 'email' }, 'ada@example', 'format'],
  [{ format: 'number', min: 0, max: 10 }, '9,5', null],
  [{ format: 'number', min: 0, max: 10 }, '10.01', 'max'],
  [{ format: 'number', min: 0 }, '-1', 'min'],
  [{ format: 'number' }, '1,250.50', 'format'],
  [{ format: 'date' }, '2031-02-29', 'format'],
  [{ format: 'date', min: '2031-01-01' }, '2030-12-31', 'min'],
  [{ format: 'phone' }, '+44 (20) 7946-0000', null],
  [{ format: 'phone' }, '12', 'format'],
  [{ pattern: 'a|ab' }, 'ab', null],
  [{ pattern: '\\d{4}' }, '12345', 'pattern'],
  [{ pattern: '(a+)+' }, `${'a'.repeat(60)}!`, 'pattern'],
  [{ minLength: 3 }, 'ab', 'minLength'],
  [{ minLength: 3 }, ' ', null],
  [{}, 'a'.repeat(101), 'maxLength'],
])('under %j, %j has the fault %s', (validation, text, fault) =>
  expect(faultOfText({ validation, maxLength: 100 }, text)).toBe(fault),
);

const file = randomUUID();
const locations = [{ range: '1', x: 10, y: 10, width: 20, height: 20 }];

function place(request: object) {
  const wanted = { id: 'a', inviteeId: 'b', path: 'f', request: fieldRequest.parse({ file, locations, ...request }) };
  return placeFields([wanted], new Map([[file, { pages: [{ width: 600, height: 800 }], tags: new Map() }]]))[0];
}

test.each<[object, string]>([
  [{ type: 'dropdown' }, 'options: A dropdown needs'],
  [{ type: 'dropdown', options: ['a', 'a'] }, 'options[1]: Is listed twice'],
  [{ type: 'dropdown', options: ['a'], defaultValue: 'b' }, 'defaultValue: Must be one of'],
  [{ type: 'radio', options: ['a', 'b'] }, 'locations: A radio has one box for each option'],
  [{ type: 'text', options: ['a'] }, 'options: Only'],
  [{ type: 'text', file: undefined }, 'file: Must be'],
  [{ type: 'checkbox', defaultValue: 'yes' }, 'defaultValue: Must be true or false'],
  [{ type: 'checkbox', validation: { minLength: 1 } }, 'validation: Only'],
  [{ type: 'label' }, 'defaultValue: A label needs'],
  [{ type: 'text', validation: { min: 1 } }, 'validation.min: Is a number, so format'],
  [{ type: 'text', validation: { format: 'number', min: 2, max: 1 } }, 'validation.min: Is above'],
  [{ type: 'text', validation: { pattern: '(?=a)' } }, 'validation.pattern: Is not a pattern'],
  [{ type: 'text', validation: { pattern: '[a-z]{1000}'.repeat(9) } }, 'validation.pattern: Repeats too much'],
  [{ type: 'text', validation: { format: 'email' }, defaultValue: 'ada' }, 'defaultValue: Must be one mail'],
])('the field %j is refused', (request, told) => expect(() => place(request)).toThrow(`f.${told}`));

test('whatever is entered is kept or refused, and a required field is never left empty', () => {
  const entered = fc.option(
    fc.oneof(
      fc.constantFrom('', ' ', 'a'),
      fc.string(),
      fc.boolean(),
      fc.record({ text: fc.string(), image: fc.string(), attachment: fc.string() }, { requiredKeys: [] }),
    ),
    { nil: undefined },
  );
  const types = fc.constantFrom(...fieldTypes.filter((type) => type !== 'signatureDate'));
  fc.assert(
    fc.property(types, entered, (type, a) => {
      const options = type === 'radio' || type === 'dropdown' ? ['a'] : [];
      const field = viewField(place({ type, options, label: 'Answer', required: true }));
      let value: any;
      try {
        value = readValues([field], a === undefined ? {} : { a }, 'Ada', []).fields.a;
      } catch (error) {
        return error instanceof Refusal && error.errors[0].path === 'values.a';
      }
      return type === 'checkbox' ? value.checked : options.length > 0 ? value.text === 'a' : value.text.trim() !== '';
    }),
    seeded,
  );
});

test("a signature's lock may cover only its own signer's values", () => {
  const claim = (inviteeId: string, name: string, rest = {}): any => ({
    inviteeId,
    path: name,
    own: { name, type: 'text', locks: [], closes: false, ...rest },
  });
  const faults = (signers: number, ...claims: any[]) => [...conflictsAmong(claims, signers)].map(({ path }) => path);
  const locking = claim('ada', 'sig', { type: 'signature', locks: ['city'] });
  expect(faults(2, locking, claim('ada', 'city'))).toEqual([]);
  expect(faults(2, locking, claim('bob', 'city'))).toEqual(['sig']);
  const closing = claim('ada', 'sig', { type: 'signature', closes: true });
  expect([faults(1, closing), faults(2, closing)]).toEqual([[], ['sig']]);
});

test('a file is told by its content, and no bytes make that throw', () => {
  const samples = [docx(''), xlsx(''), odt(''), zipOf({ 'a.pdf': '%PDF-1.7' }), Buffer.from('<svg/>')];
  expect(samples.map((bytes) => formatOf(bytes)?.extensions[0])).toEqual(['docx', 'xlsx', 'odt', undefined, undefined]);
  const original = docx('');
  fc.assert(
    fc.property(fc.nat(original.length - 1), fc.nat(255), (at, byte) => {
      const bytes = original.with(at, byte);
      expect([undefined, 'docx']).toContain(formatOf(bytes)?.extensions[0]);
      expect(['bytes', 'fault']).toContain(Object.keys(disarm(bytes))[0]);
    }),
    seeded,
  );
});

const disarmed = (bytes: Uint8Array) => unzipSync((disarm(bytes) as any).bytes);

test('an office file loses its outside addresses, but those of hyperlinks', () => {
  const word = docx(
    '<w:hyperlink r:id="a"/><v:imagedata r:id="a"/>',
    relation('a', 'hyperlink', 'https://example.test/terms') + relation('b', 'image', 'https://example.test/logo'),
  );
  const parts = disarmed(word);
  const list = strFromU8(parts['word/_rels/document.xml.rels']);
  expect(list.match(/https:[^"]+/g)).toEqual(['https://example.test/terms']);
  const id = /Id="(\w+)" Type="\S+hyperlink"/.exec(list)?.[1];
  expect(strFromU8(parts['word/document.xml'])).toContain(`<w:hyperlink r:id="${id}"/><v:imagedata r:id="a"/>`);
  expect(id).not.toBe('a');

  const writer = odt(`<text:a xlink:href="https://example.test/">href="x"</text:a>
    <draw:image a='>' xlink:href = '../logo.png'/><draw:image xlink:href="&#102;ile:logo"/>`);
  expect(strFromU8(disarmed(writer)['content.xml']).match(/href ?=.*?["'][>/<]/g)).toEqual([
    'href="https://example.test/">',
    'href="x"<',
    'href=""/',
    'href=""/',
  ]);
  expect(disarm(zipOf({ 'content.xml': '<!DOCTYPE a [<!ENTITY b "c">]><a/>' }))).toEqual({
    fault: 'declares XML entities',
  });
});
