import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { simpleParser } from 'mailparser';
import { composeMail } from '../../activities/mail/index.js';
import { readLogo } from '../../backends/look/logo.js';
import type { Mailer } from '../../backends/mail/mailer.js';
import { createSmtpMailer } from '../../backends/mail/smtp.js';
import { type Mailbox, startMailbox } from '../../cli/mailbox/server.js';
import { wordingFor } from '../../domain/wording/index.js';
import { drawing } from '../support/png.js';
import { removeFolder, temporaryFolder } from '../support/stack.js';
import { invite, shownIn } from './notices.js';

const folder = temporaryFolder();
let mailbox: Mailbox;
let mailer: Mailer;

beforeAll(async () => {
  mailbox = await startMailbox(folder);
  mailer = createSmtpMailer(mailbox.url, 'sign@example.com');
});
afterAll(async () => {
  mailer.close();
  await mailbox.stop();
  removeFolder(folder);
});

async function roundTrip(name: string, wording = wordingFor('en')) {
  const notice = { ...invite, to: { name }, organization: name, dossier: `${name} `.repeat(6).trim(), message: name };
  const result = await mailer.send({
    ...composeMail(wording, notice),
    id: crypto.randomUUID(),
    senderName: name,
    to: { name, address: 'signer@example.com' },
    replyTo: { name, address: 'owner@example.com' },
  });
  expect(result).toEqual({ outcome: 'sent' });
  const source = await mailbox.source(mailbox.messages().at(-1)!);
  return { notice, source, mail: await simpleParser(source, { skipImageLinks: true }) };
}

const RIGHT_TO_LEFT = ['דוד כהן 123', 'محمد عبد الله'];
const OTHERS = [
  '王小明',
  '山田 たろう',
  '김민준',
  'Ελένη Παππά',
  'Иван Петров',
  'สมชาย ใจดี',
  'प्रिया शर्मा',
  "O'Brien (CEO)",
];

test.each([...OTHERS, ...RIGHT_TO_LEFT])('%s arrives whole in the headers and in both bodies', async (name) => {
  const { notice, source, mail } = await roundTrip(name);
  expect(source.every((byte) => byte < 128)).toBe(true);
  expect(mail.subject).toBe(`Please sign: ${notice.dossier}`);
  expect(mail.from.value).toEqual([{ name, address: 'sign@example.com' }]);
  expect(mail.to.value).toEqual([{ name, address: 'signer@example.com' }]);
  expect(mail.replyTo.value).toEqual([{ name, address: 'owner@example.com' }]);
  for (const body of [mail.text, shownIn(mail.html)]) {
    expect(body).toContain(`Hello ${name},`);
    expect(body).toContain(`“${notice.dossier}”`);
  }
  expect(mail.html.includes(`Hello <span dir="auto">${name}</span>,`)).toBe(RIGHT_TO_LEFT.includes(name));
});

test('a logo travels in the message, and the HTML points to it', async () => {
  const png = Buffer.from(drawing().split(',')[1]!, 'base64');
  const plain = wordingFor('en');
  const { mail } = await roundTrip('Ada', { ...plain, brand: { ...plain.brand, logo: await readLogo(png) } });
  expect(mail.attachments).toMatchObject([{ contentType: 'image/png', related: true }]);
  expect(png.equals(mail.attachments[0].content)).toBe(true);
  expect(mail.html).toContain(`<img src="cid:${mail.attachments[0].cid}" alt="" width="96" height="32"`);
});
