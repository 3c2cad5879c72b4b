import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { en } from '../../domain/wording/en/index.js';
import { placeholdersIn } from '../../domain/wording/fill.js';
import { fillPlural, wordingFor } from '../../domain/wording/index.js';
import { LANGUAGES } from '../../domain/wording/languages.js';
import { faultOf, flatten, slotsOf } from '../../domain/wording/texts.js';
import { ROOT } from '../support/stack.js';

const english = new Map(flatten(en) as [string, string][]);
const stemOf = (key: string) => key.replace(/\.\w+$/, '');
const isPlural = (key: string) => english.has(`${stemOf(key)}.one`) && english.has(`${stemOf(key)}.other`);
const namesIn = (text: string) => [...new Set(placeholdersIn(text))].sort();

test('there are nine languages, each with its own folder', () => {
  const folders = readdirSync(join(ROOT, 'domain/wording')).filter((name) => !name.includes('.'));
  expect(folders.sort()).toEqual(['de', 'en', 'es', 'fr', 'id', 'it', 'nl', 'pl', 'sv']);
  expect(Object.keys(LANGUAGES).sort()).toEqual(folders);
});

test('every English text can be given back as it is', () => {
  const slots = slotsOf('en');
  expect([...english].filter(([key, text]) => faultOf(slots, key, text))).toEqual([]);
});

describe.each(Object.keys(LANGUAGES).filter((language) => language !== 'en'))('%s', (language) => {
  const texts = new Map(LANGUAGES[language]!.flatMap((file) => flatten(file)) as [string, string][]);

  test('has exactly the placeholders of English', () => {
    for (const [key, text] of texts) {
      const model = english.get(key) ?? english.get(`${stemOf(key)}.other`)!;
      expect([key, namesIn(text)]).toEqual([key, namesIn(model)]);
    }
  });

  test('has the plural forms of its language', () => {
    // Spanish, French and Italian have one more, for whole millions, which nothing here counts to.
    const rules = new Intl.PluralRules(language);
    const forms = new Set([...Array.from({ length: 1000 }, (_, count) => rules.select(count)), 'other']);
    const keys = [...texts.keys()].filter(isPlural);
    const wanted = [...new Set(keys.map(stemOf))].flatMap((stem) => [...forms].map((form) => `${stem}.${form}`));
    expect(keys.sort()).toEqual(wanted.sort());
  });

  test('has every text that English has', () => {
    const lacking = [...english.keys()].filter((key) => !texts.has(isPlural(key) ? `${stemOf(key)}.other` : key));
    expect(lacking).toEqual([]);
  });
});

test('Polish counts as Polish does', () => {
  const { locale, page } = wordingFor('pl-PL');
  const counted = [1, 2, 5, 12, 22].map((count) => fillPlural(locale, page.pages, { count }));
  expect(counted).toEqual(['1 strona', '2 strony', '5 stron', '12 stron', '22 strony']);
});

test.each([
  ['de_AT', 'de-AT', 'Herunterladen'],
  ['SV', 'sv', 'Ladda ner'],
  ['in-ID', 'id-ID', 'Unduh'],
  ['fr-CA-u-ca-buddhist', 'fr-CA', 'Télécharger'],
  ['en-US', 'en-US', 'Download'],
  ['ja-JP', 'en-GB', 'Download'],
  ['constructor', 'en-GB', 'Download'],
])('the locale %s is written as %s', (tag, locale, download) => {
  expect(wordingFor(tag)).toMatchObject({ locale, page: { download } });
});

test("later layers and narrower locales win, but never English over the reader's language", () => {
  const overlay = { 'de-CH': { 'page.download': 'A', 'page.product': 'B' }, pt: { 'page.download': 'C' } };
  const own = { de: { 'page.download': 'D' }, en: { 'mail.reason': 'E' } };
  const read = (locale: string) => {
    const { page, mail } = wordingFor(locale, [overlay, own]);
    return [page.download, page.product, mail.reason];
  };
  expect(read('de-CH')).toEqual(['D', 'B', 'Begründung']);
  expect(read('de-DE')).toEqual(['D', 'Countersign', 'Begründung']);
  expect(read('pt-BR')).toEqual(['C', 'Countersign', 'E']);
});

test('no script of a page carries a catalog', () => {
  const scripts = readdirSync(join(ROOT, 'dist/web')).filter((name) => name.endsWith('.js'));
  expect(scripts).toContain('signing.js');
  const carriers = scripts.filter((name) =>
    /Ladda ner|on behalf of \{/.test(readFileSync(join(ROOT, 'dist/web', name), 'utf8')),
  );
  expect(carriers).toEqual([]);
});
