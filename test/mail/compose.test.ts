import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { composeMail, composeSms, type Notice } from '../../activities/mail/index.js';
import { paletteOf } from '../../domain/branding/palette.js';
import { wordingFor } from '../../domain/wording/index.js';
import { LANGUAGES } from '../../domain/wording/languages.js';
import { code, everyKind, invite, link, shownIn } from './notices.js';

const english = wordingFor('en-GB');
const compose = (notice: Notice, locale?: string) => composeMail(locale ? wordingFor(locale) : english, notice);

describe("users' text", () => {
  const pieces = [
    '<b>',
    '</td>',
    '"',
    "'",
    '&lt;',
    '-->',
    '\r\nBcc: eve@example.com',
    '\u2028',
    '\u202e',
    '\0',
    '{by}',
  ];
  const otherLink = '\nhttps://elsewhere.example/s/abc\n';
  const awkward = fc
    .array(fc.oneof(fc.constantFrom(...pieces, otherLink), fc.string({ unit: 'grapheme' })), { maxLength: 6 })
    .map((parts) => `x${parts.join('')}`);
  const tags = (html: string) => html.match(/<[^>]*>/g)?.filter((tag) => !/^<(br|span dir="auto"|\/span)>$/.test(tag));

  test('adds no tag, no header and no link on a line of its own', () => {
    const plain = everyKind('x').map((notice) => tags(compose(notice).html));
    fc.assert(
      fc.property(awkward, (text) => {
        everyKind(text).forEach((notice, index) => {
          const mail = compose(notice);
          expect(tags(mail.html)).toEqual(plain[index]);
          expect(mail.subject).not.toMatch(/[\p{Cc}\u2028\u202e]/u);
          expect(mail.text.match(/^https?:.*$/gm) ?? []).toEqual('link' in notice && notice.link ? [link] : []);
        });
      }),
      { seed: 1, numRuns: 30 },
    );
  });

  test.each(["O'Brien (CEO) & <Sons>", '{organization} $& {dossier}', '王小明', 'דוד 123'])(
    '%s is kept as it is',
    (text) => {
      for (const notice of everyKind(text)) {
        const mail = compose(notice);
        expect(mail.subject).toContain(text);
        expect(mail.text).toContain(`Hello ${text},`);
        expect(shownIn(mail.html)).toContain(`“${text}”`);
      }
    },
  );

  test('keeps the lines of a message', () => {
    const mail = compose({ ...invite, message: 'Dear Ada,\r\n\r\nSee page 2.' });
    expect(mail.text).toContain('> Dear Ada,\n> \n> See page 2.');
    expect(mail.html).toContain('Dear Ada,<br>\n<br>\nSee page 2.');
  });
});

test.each([
  ['en-GB', 'America/Chicago', /1 March 2031\D+23:30 \(America\/Chicago\)/],
  ['en-US', 'America/Chicago', /March 1, 2031\D+11:30\sPM \(America\/Chicago\)/],
  ['nl_NL', 'Europe/Amsterdam', /2 maart 2031\D+06:30 \(Europe\/Amsterdam\)/],
  ['pl', 'UTC', /2 marca 2031\D+05:30 \(UTC\)/],
  ['th-TH', 'Asia/Kolkata', /2 March 2031\D+11:00 \(Asia\/Kolkata\)/],
  ['not a locale', 'UTC', /2 March 2031\D+0?5:30 \(UTC\)/],
])('the deadline for %s is given in %s, by name', (locale, timeZone, deadline) => {
  const mail = compose({ ...invite, timeZone }, locale);
  expect(mail.text).toMatch(deadline);
  expect(mail.html).toMatch(deadline);
});

describe.each(Object.keys(LANGUAGES))('in %s', (language) => {
  const wording = wordingFor(language);

  test('every kind has its own subject, fills each placeholder, and points to nothing but the link', () => {
    const mails = everyKind('Ada').map((notice) => composeMail(wording, notice));
    expect(new Set(mails.map((mail) => mail.subject)).size).toBe(mails.length);
    for (const { subject, text, html } of mails) {
      expect(subject + text + html).not.toMatch(/\{\w+\}|undefined|\bnull\b/);
      expect(html.replaceAll(link, '')).not.toMatch(/https?:|src=|url\(/);
    }
  });

  test('a code is the only run of six digits, also with a colour of six digits, and has no link', () => {
    const palette = { ...wording.brand.palette, ...paletteOf({ primary: '#003366' }) };
    const notice = { ...code, others: 3 };
    const { subject, text, html } = composeMail({ ...wording, brand: { ...wording.brand, palette } }, notice);
    expect(subject).not.toMatch(/\d/);
    for (const part of [text, html, composeSms(wording, notice)]) {
      expect(part.match(/\d{6,}/g)).toEqual([code.code]);
      expect(part).not.toMatch(/https?:|href/);
      expect(shownIn(part)).toMatch(/Loan agreement[^]*\b3\b[^]*\b15\b/);
    }
  });

  test('an SMS names the organization, stays short, and keeps its link or code whole', () => {
    for (const notice of everyKind(`Example ${'👩‍⚖️'.repeat(5)}${'x'.repeat(150)}`)) {
      const text = composeSms(wording, notice);
      expect(text).toContain(`Example ${'👩‍⚖️'.repeat(5)}x`);
      expect(Array.from(new Intl.Segmenter().segment(text)).length).toBeLessThan(220);
      expect(text.endsWith(`\n${link}`)).toBe('link' in notice);
      expect(text.startsWith(`${code.code} `)).toBe(notice.kind === 'code');
    }
  });
});

test('a code message says how long it holds and never to share it, and counts other requests only if there are any', () => {
  expect(compose(code).text).toMatch(/\n\n042917\n\n[^]*valid for 15 minutes[^]*Never share/);
  expect(compose(code).text).not.toContain('also covers');
  expect(compose({ ...code, others: 1 }).text).toContain('also covers 1 other request from');
  expect(composeSms(english, code)).toBe(
    '042917 is your code from Example Bank for "Loan agreement". Valid for 15 minutes. Never share it.',
  );
});

test('a message says what is particular about its notice', () => {
  expect(compose({ ...invite, readOnly: true }).text).toContain(`Review and approve:\n${link}\n`);
  expect(compose(invite).text).not.toMatch(/new version|passed/);
  expect(compose({ ...invite, round: 2 })).toMatchObject({
    subject: 'Revised, please sign: Loan agreement',
    text: expect.stringContaining('new version'),
  });
  expect(compose({ ...invite, delegatedBy: 'Bo Example' }).text).toContain('Bo Example has passed this request on');
  const declined = { ...invite, kind: 'declined', by: 'Bo', reason: 'No.' } as const;
  expect(compose({ ...declined, goesOn: true }).text).toContain('goes on');
  expect(compose({ ...declined, goesOn: false }).text).toContain('can no longer be signed');
  expect(compose({ ...invite, kind: 'completed', attached: true, link: null }).text).toContain('is attached');
  expect(compose({ ...invite, kind: 'completed', attached: false }).text).not.toContain('attached');
});
