import { expect, test } from '@jest/globals';
import { writeToBeneficiary } from '../../activities/mail/beneficiary-letter.js';
import { layOut } from '../../activities/mail/index.js';
import { wordingFor } from '../../domain/wording/index.js';
import { LANGUAGES } from '../../domain/wording/languages.js';
import { flatten } from '../../domain/wording/texts.js';

const link = 'https://sign.example.com/g/abc';
const EVENTS = `amendment.issued claim.issued claim.returned claim.lapsed release.issued release.returned
  guarantee.expiring guarantee.expired close.issued guarantee.reassigned something.else`.split(/\s+/);

function mailOf(language: string, notice: any) {
  const wording = wordingFor(language);
  const whole = { name: 'Example\nQuarry', organization: '<Example Bank>', ref: 'G-654321', ...notice };
  return layOut(wording, (show) => writeToBeneficiary(wording, whole, show));
}

test.each(Object.keys(LANGUAGES))('in %s, each topic has a letter of its own', (language) => {
  const topics = [{ kind: 'available' }, ...EVENTS.map((event) => ({ kind: 'news', event }))];
  const mails = topics.map((topic) => mailOf(language, { ...topic, link }));
  expect(new Set(mails.map(({ subject }) => subject)).size).toBe(topics.length);
  for (const { text, html } of mails) {
    expect(text.split('\n')).toContain(link);
    expect(text).not.toMatch(/[{}]|^Quarry/m);
    expect(html).not.toContain('<Example');
  }
  const code = mailOf(language, { kind: 'code', code: '012345', minutes: 10 });
  expect(`${code.subject}\n${code.text}`.match(/\d{6}|http/g)).toEqual(['012345']);
  expect(mailOf(language, { kind: 'news', event: 'guarantee.reassigned', link: null }).html).not.toContain('href');
});

test.each(Object.keys(LANGUAGES).filter((language) => language !== 'en'))('%s has every text', (language) => {
  const keys = LANGUAGES[language]!.flatMap((file) => flatten(file).map(([key]) => key));
  const wanted = flatten(wordingFor().beneficiary, 'beneficiary').map(([key]) => key);
  expect(keys).toEqual(expect.arrayContaining(wanted));
});
