import { fill, fillPlural, type Wording } from '../../domain/wording/index.js';
import type { Letter } from './letter.js';
import { oneLine } from './users-text.js';

/** What an unregistered beneficiary is told. It has no amount and no term: those lie behind the code. */
export type BeneficiaryNotice = { name: string; organization: string; ref: string } & (
  | { kind: 'code'; code: string; minutes: number }
  | { kind: 'available'; link: string | null }
  | { kind: 'news'; event: string; link: string | null }
);

const NEWS: Record<string, keyof Wording['beneficiary']['news']> = {
  'amendment.issued': 'amended',
  'claim.issued': 'claimPaid',
  'claim.returned': 'claimReturned',
  'claim.lapsed': 'claimLapsed',
  'release.issued': 'released',
  'release.returned': 'releaseReturned',
  'close.issued': 'closed',
  'guarantee.released': 'released',
  'guarantee.expiring': 'expiring',
  'guarantee.expired': 'expired',
  'guarantee.closed': 'closed',
  'guarantee.reassigned': 'reassigned',
};

export function writeToBeneficiary(
  { beneficiary, mail, locale }: Wording,
  notice: BeneficiaryNotice,
  show: (line: string) => string,
): Letter {
  const shown = (text: string): string => show(oneLine(text));
  const names = { name: shown(notice.name), organization: shown(notice.organization), ref: shown(notice.ref) };
  // An organization's own wording of a phrase that signers get too may name the dossier.
  const values = { ...names, dossier: fill(beneficiary.name, names) };
  const say = (phrase: string): string => fill(phrase, values);
  const frame = { sender: names.organization, greeting: say(mail.greeting), footer: say(mail.footer) };

  if (notice.kind === 'code') {
    // It leaves out the reference, which may well have six digits too.
    const { subject, title, text, valid, warning } = mail.code;
    const holds = fillPlural(locale, valid, { ...values, count: notice.minutes });
    const paragraphs = [say(text), say(beneficiary.mail.codePurpose), holds, say(warning)];
    return { ...frame, subject: say(subject), title: say(title), paragraphs, code: notice.code };
  }
  const { link } = notice;
  const { title, text } = beneficiary.news[notice.kind === 'available' ? 'available' : (NEWS[notice.event] ?? 'other')];
  const action = { label: beneficiary.mail.open, fallback: say(mail.linkFallback), personal: beneficiary.mail.keep };
  return {
    ...frame,
    subject: `${title} (${names.ref})`,
    title,
    paragraphs: [say(text), ...(link ? [beneficiary.mail.codeNeeded] : [])],
    action: link ? { ...action, link } : undefined,
  };
}
