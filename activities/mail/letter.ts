import { fill, fillPlural, formatTime, type Wording } from '../../domain/wording/index.js';
import type { Notice } from './notice.js';

/** What a message says, before it is laid out as text and as HTML. Only the quote has line breaks. */
export interface Letter {
  subject: string;
  sender: string;
  title: string;
  greeting: string | null;
  paragraphs: string[];
  quote?: { label: string; lines: string[] } | undefined;
  action?: { label: string; link: string } | undefined;
  deadline?: string;
  footer: string;
}

type Body = Omit<Letter, 'sender' | 'greeting' | 'footer'>;

/** Users' text can neither start a line or a header of its own, nor reverse the text after it. */
const oneLine = (text: string) =>
  text
    .replace(/[\u202a-\u202e\u2066-\u2069]/g, '')
    .replace(/[\p{Cc}\p{Zl}\p{Zp}]+/gu, ' ')
    .trim();

function quote(label: string, text: string | null): Letter['quote'] {
  if (!text?.trim()) return undefined;
  const lines = text.trim().split(/\r\n|[\n\r\u2028\u2029]/);
  return { label: oneLine(label), lines: lines.map(oneLine) };
}

export function writeLetter(wording: Wording, notice: Notice): Letter {
  const sender = oneLine(notice.organization);
  const name = oneLine(notice.to.name);
  const { subject, paragraphs, ...rest } = body(wording, notice);
  return {
    ...rest,
    subject: oneLine(subject),
    paragraphs: paragraphs.map(oneLine),
    sender,
    greeting: name ? fill(wording.mail.greeting, { name }) : null,
    footer: fill(wording.mail.footer, { organization: sender }),
  };
}

function body(wording: Wording, notice: Notice): Body {
  const { mail } = wording;
  switch (notice.kind) {
    case 'invite':
    case 'reminder': {
      const words = notice.readOnly ? mail.review : mail.sign;
      const paragraphs = [fill(words.text, notice)];
      if (notice.kind === 'reminder') paragraphs.push(mail.stillWaiting);
      else if (notice.round > 1) paragraphs.push(mail.newRound);
      return {
        subject: fill(words[notice.kind], notice),
        title: words.title,
        paragraphs,
        quote: quote(fill(mail.message, notice), notice.message),
        action: { label: words.action, link: notice.link },
        deadline: fill(mail.deadline, { time: formatTime(wording, notice.expiresAt, notice.timeZone) }),
      };
    }
    case 'approved': {
      const { subject, title, text } = notice.readOnly ? mail.approved : mail.signed;
      const progress = fillPlural(wording.locale, mail.progress, { done: notice.done, count: notice.total });
      return { subject: fill(subject, notice), title, paragraphs: [fill(text, notice), progress] };
    }
    case 'declined':
    case 'returned': {
      const { subject, title, text } = mail[notice.kind];
      const reason = quote(mail.reason, notice.reason);
      return { subject: fill(subject, notice), title, paragraphs: [fill(text, notice)], quote: reason };
    }
    case 'completed': {
      const { subject, title, text, action: label } = mail.completed;
      const action = notice.link ? { label, link: notice.link } : undefined;
      return { subject: fill(subject, notice), title, paragraphs: [fill(text, notice)], action };
    }
    case 'code':
      return { subject: notice.code, title: notice.code, paragraphs: [notice.code] };
    case 'delegated':
    case 'blocked':
    case 'inviteExpired': {
      const { subject, title, text } = mail.inviteExpired;
      return { subject: fill(subject, notice), title, paragraphs: [fill(text, notice)] };
    }
    case 'undeliverable': {
      const { subject, title, text } = mail.undeliverable;
      return { subject: fill(subject, notice), title, paragraphs: [fill(text, notice)] };
    }
    default: {
      const { subject, title, text } = mail[notice.kind];
      return { subject: fill(subject, notice), title, paragraphs: [fill(text, notice)] };
    }
  }
}
