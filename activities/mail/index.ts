import type { Mail } from '../../backends/mail/mailer.js';
import { fill, fillPlural, type Wording } from '../../domain/wording/index.js';
import { letterAsHtml, LOGO_ID } from './html.js';
import { type Letter, namesIn, writeLetter } from './letter.js';
import type { Notice } from './notice.js';
import { isolated, shortened } from './users-text.js';

export type { Notice } from './notice.js';

const SMS_NAME_LENGTH = 40;

/** Only names are cut short, so a link or a code is always whole. */
export function composeSms(wording: Wording, notice: Notice): string {
  const { sms, locale } = wording;
  const short = (line: string): string => shortened(line, SMS_NAME_LENGTH);
  const names = namesIn(notice, short);
  if (notice.kind === 'code') {
    const others = notice.others > 0 ? [fillPlural(locale, sms.others, { ...names, count: notice.others })] : [];
    const valid = fillPlural(locale, sms.valid, { ...names, count: notice.minutes });
    return [fill(sms.code, { ...names, code: notice.code }), ...others, valid].join(' ');
  }
  const { subject, action } = writeLetter(wording, notice, short);
  const text = fill(sms.notice, { ...names, subject });
  return action ? `${text}\n${action.link}` : text;
}

export type Composed = Pick<Mail, 'subject' | 'text' | 'html' | 'attachments'>;

export const composeMail = (wording: Wording, notice: Notice): Composed =>
  layOut(wording, (show) => writeLetter(wording, notice, show));

/** `write` passes every name through `show`, which differs between the text and the HTML. */
export function layOut(wording: Wording, write: (show: (line: string) => string) => Letter): Composed {
  const letter = write((line) => line);
  const { logo, templates } = wording.brand;
  const html = letterAsHtml(wording, { ...write(isolated), subject: letter.subject });
  const isShown = logo && (templates['mail.html']?.includes('{logo}') ?? true);
  const filename = logo?.type === 'image/png' ? 'logo.png' : 'logo.jpg';
  return {
    subject: letter.subject,
    text: fill<string>(templates['mail.txt'] ?? '{content}\n\n{footer}\n', textParts(letter)),
    html,
    attachments: isShown
      ? [{ filename, content: Buffer.from(logo.content), contentType: logo.type, cid: LOGO_ID }]
      : [],
  };
}

/** Our link is the only one that can stand alone on a line: quoted lines start with `>`. */
function textParts(letter: Letter): Record<string, string> {
  const { subject, sender, greeting, paragraphs, code, quote, action, deadline, footer } = letter;
  const blocks = [
    greeting,
    paragraphs[0],
    code,
    ...paragraphs.slice(1),
    quote && [`${quote.label}:`, ...quote.lines.map((line) => `> ${line}`)].join('\n'),
    action && `${action.label}:\n${action.link}`,
    deadline,
    action?.personal,
  ];
  return { content: blocks.filter(Boolean).join('\n\n'), subject, sender, footer };
}
