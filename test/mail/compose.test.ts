import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { composeMail, type Notice } from '../../activities/mail/index.js';

const link = 'https://sign.example.com/s/Zm9yLXlvdS1hbG9uZQ';
const base = {
  to: { name: 'Ada Example' },
  organization: 'Example Bank',
  dossier: 'Loan agreement',
  locale: 'en-GB',
  timeZone: 'America/Chicago',
};
const invite = {
  ...base,
  kind: 'invite',
  link,
  readOnly: false,
  message: null,
  expiresAt: '2031-03-02T05:30:00Z',
  round: 1,
} as const;

/** One notice of each kind, with this text wherever a user's text goes. */
function everyKind(text: string): Notice[] {
  const common = { ...base, to: { name: text }, organization: text, dossier: text };
  return [
    { ...invite, ...common, message: text },
    { ...invite, ...common, kind: 'reminder', readOnly: true, message: text },
    { ...common, kind: 'approved', by: text, readOnly: false, done: 1, total: 2 },
    { ...common, kind: 'declined', by: text, reason: text },
    { ...common, kind: 'returned', by: text, reason: text },
    { ...common, kind: 'completed', link },
    { ...common, kind: 'completed', link: null },
    { ...common, kind: 'cancelled' },
    { ...common, kind: 'expired' },
    { ...common, kind: 'inviteExpired', invitee: text },
    { ...common, kind: 'undeliverable', invitee: text, address: text },
  ];
}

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
  const tags = (html: string) => html.match(/<[^>]*>/g)?.filter((tag) => tag !== '<br>');

  test('adds no tag, no header and no link on a line of its own', () => {
    const plain = everyKind('x').map((notice) => tags(composeMail(notice).html));
    fc.assert(
      fc.property(awkward, (text) => {
        everyKind(text).forEach((notice, index) => {
          const mail = composeMail(notice);
          expect(tags(mail.html)).toEqual(plain[index]);
          expect(mail.subject).not.toMatch(/[\p{Cc}\u2028\u202e]/u);
          expect(mail.text.match(/^https?:.*$/gm) ?? []).toEqual('link' in notice && notice.link ? [link] : []);
        });
      }),
      { seed: 1, numRuns: 60 },
    );
  });

  test.each(["O'Brien (CEO) & <Sons>", '{organization} $& {dossier}', '王小明', 'דוד 123'])(
    '%s is kept as it is',
    (text) => {
      for (const notice of everyKind(text)) {
        const mail = composeMail(notice);
        const shown = mail.html.replace(/<[^>]*>/g, '').replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));
        expect(mail.subject).toContain(text);
        expect(mail.text).toContain(`Hello ${text},`);
        expect(shown).toContain(`“${text}”`);
      }
    },
  );

  test('keeps the lines of a message', () => {
    const mail = composeMail({ ...invite, message: 'Dear Ada,\r\n\r\nSee page 2.' });
    expect(mail.text).toContain('> Dear Ada,\n> \n> See page 2.');
    expect(mail.html).toContain('Dear Ada,<br>\n<br>\nSee page 2.');
  });
});

test.each([
  ['en-GB', 'America/Chicago', /1 March 2031\D+23:30 \(America\/Chicago\)/],
  ['en-US', 'America/Chicago', /March 1, 2031\D+11:30\sPM \(America\/Chicago\)/],
  ['nl-NL', 'Asia/Kolkata', /2 March 2031\D+11:00 \(Asia\/Kolkata\)/],
  ['not a locale', 'UTC', /2 March 2031\D+0?5:30 \(UTC\)/],
])('the deadline for %s is given in %s, by name', (locale, timeZone, deadline) => {
  const mail = composeMail({ ...invite, locale, timeZone });
  expect(mail.text).toMatch(deadline);
  expect(mail.html).toMatch(deadline);
});

test('every kind has its own subject, fills each placeholder, and points to nothing but the link', () => {
  const notices = everyKind('Ada');
  const mails = notices.map(composeMail);
  expect(new Set(mails.map((mail) => mail.subject)).size).toBe(new Set(notices.map(({ kind }) => kind)).size);
  for (const { subject, text, html } of mails) {
    expect(subject + text + html).not.toMatch(/\{\w+\}|undefined|null/);
    expect(html.replaceAll(link, '')).not.toMatch(/https?:|src=|url\(/);
  }
});

test('a reviewer is asked to approve, and a later round says that it replaces the earlier one', () => {
  expect(composeMail({ ...invite, readOnly: true }).text).toContain(`Review and approve:\n${link}\n`);
  expect(composeMail(invite).text).not.toContain('new version');
  expect(composeMail({ ...invite, round: 2 }).text).toContain('new version');
});
