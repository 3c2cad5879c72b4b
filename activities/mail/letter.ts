import { fill, fillPlural, formatTime, type Wording } from '../../domain/wording/index.js';
import type { Notice } from './notice.js';
import { oneLine } from './users-text.js';

/** What a message says, before it is laid out as text and as HTML. */
export interface Letter {
  subject: string;
  sender: string;
  title: string;
  greeting: string | null;
  /** The first is the preview in an inbox, and a code follows it. */
  paragraphs: string[];
  code?: string;
  quote?: { label: string; lines: string[] } | undefined;
  action?: { label: string; link: string; fallback: string; personal: string } | undefined;
  deadline?: string;
  footer: string;
}

type Body = Omit<Letter, 'sender' | 'greeting' | 'footer'>;
type Names = Record<'organization' | 'dossier' | 'name' | 'by' | 'invitee' | 'address', string>;

/** Every name in a notice, on one line and then as `show` has it. */
export function namesIn(notice: Notice, show: (line: string) => string): Names {
  const shown = (text: string | null): string => show(oneLine(text ?? ''));
  return {
    organization: shown(notice.organization),
    dossier: shown(notice.dossier),
    name: shown(notice.to.name),
    by: shown('by' in notice ? notice.by : 'delegatedBy' in notice ? notice.delegatedBy : null),
    invitee: shown('invitee' in notice ? notice.invitee : null),
    address: shown('address' in notice ? notice.address : null),
  };
}

export function writeLetter(wording: Wording, notice: Notice, show = (line: string) => line): Letter {
  const names = namesIn(notice, show);
  return {
    ...body(wording, notice, names),
    sender: names.organization,
    greeting: names.name ? fill(wording.mail.greeting, names) : null,
    footer: fill(wording.mail.footer, names),
  };
}

function body(wording: Wording, notice: Notice, names: Names): Body {
  const { mail, locale } = wording;
  // An organization's own wording may use a name where ours has none, so every phrase is filled.
  const say = (phrase: string): string => fill(phrase, names);
  const plain = ({ subject, title, text }: Record<'subject' | 'title' | 'text', string>, ...more: string[]): Body => ({
    subject: say(subject),
    title: say(title),
    paragraphs: [say(text), ...more],
  });
  const action = (label: string, link: string): Letter['action'] => ({
    label: say(label),
    link,
    fallback: say(mail.linkFallback),
    personal: say(mail.personal),
  });
  const quote = (label: string, text: string | null): Letter['quote'] => {
    const lines = text?.trim().split(/\r\n|[\n\r\u2028\u2029]/);
    return lines?.[0] ? { label: say(label), lines: lines.map(oneLine) } : undefined;
  };

  switch (notice.kind) {
    case 'invite':
    case 'reminder': {
      const words = notice.readOnly ? mail.review : mail.sign;
      const isRevised = notice.kind === 'invite' && notice.round > 1;
      const more = [
        ...(notice.delegatedBy ? [mail.delegatedBy] : []),
        ...(notice.kind === 'reminder' ? [mail.stillWaiting] : []),
        ...(isRevised ? [mail.newRound] : []),
      ];
      return {
        ...plain({ ...words, subject: words[isRevised ? 'revised' : notice.kind] }, ...more.map(say)),
        quote: quote(mail.message, notice.message),
        action: action(words.action, notice.link),
        deadline: fill(mail.deadline, { ...names, time: formatTime(wording, notice.expiresAt, notice.timeZone) }),
      };
    }
    case 'code': {
      const { purpose, others, valid, warning } = mail.code;
      const covered = notice.others > 0 ? [fillPlural(locale, others, { ...names, count: notice.others })] : [];
      const holds = fillPlural(locale, valid, { ...names, count: notice.minutes });
      return { ...plain(mail.code, say(purpose), ...covered, holds, say(warning)), code: notice.code };
    }
    case 'approved': {
      const progress = fillPlural(locale, mail.progress, { ...names, done: notice.done, count: notice.total });
      return plain(notice.readOnly ? mail.approved : mail.signed, progress);
    }
    case 'declined':
    case 'returned':
    case 'delegated': {
      const { goesOnSubject: subject, goesOnTitle: title, goesOn: text } = mail.declined;
      const words = notice.kind === 'declined' && notice.goesOn ? { subject, title, text } : mail[notice.kind];
      return { ...plain(words), quote: quote(mail.reason, notice.reason) };
    }
    case 'completed':
      return {
        ...plain(mail.completed, ...(notice.attached ? [say(mail.completed.attached)] : [])),
        action: notice.link ? action(mail.completed.action, notice.link) : undefined,
      };
    default:
      return plain(mail[notice.kind]);
  }
}
