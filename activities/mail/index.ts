import type { Mail } from '../../backends/mail/mailer.js';
import type { Wording } from '../../domain/wording/index.js';
import { letterAsHtml } from './html.js';
import { writeLetter, type Letter } from './letter.js';
import type { Notice } from './notice.js';

export type { Notice } from './notice.js';

export function composeSms(wording: Wording, notice: Notice): string {
  const { subject, action } = writeLetter(wording, notice);
  return action ? `${subject}\n${action.link}` : subject;
}

export function composeMail(wording: Wording, notice: Notice): Pick<Mail, 'subject' | 'text' | 'html' | 'attachments'> {
  const letter = writeLetter(wording, notice);
  return { subject: letter.subject, text: letterAsText(wording, letter), html: letterAsHtml(wording, letter) };
}

/** Our link is the only one that can stand alone on a line: quoted lines start with `>`. */
function letterAsText({ mail }: Wording, { greeting, paragraphs, quote, action, deadline, footer }: Letter): string {
  const blocks = [
    greeting,
    ...paragraphs,
    quote && [`${quote.label}:`, ...quote.lines.map((line) => `> ${line}`)].join('\n'),
    action && `${action.label}:\n${action.link}`,
    deadline,
    action && mail.personal,
    footer,
  ];
  return `${blocks.filter(Boolean).join('\n\n')}\n`;
}
