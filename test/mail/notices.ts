import type { Notice } from '../../activities/mail/index.js';

export const link = 'https://sign.example.com/s/Zm9yLXlvdS1hbG9uZQ';

const base = {
  to: { name: 'Ada Example' },
  organization: 'Example Bank',
  dossier: 'Loan agreement',
  timeZone: 'America/Chicago',
};

export const invite = {
  ...base,
  kind: 'invite',
  link,
  readOnly: false,
  delegatedBy: null,
  message: null,
  expiresAt: '2031-03-02T05:30:00Z',
  round: 1,
} as const;

export const code = { ...base, kind: 'code', code: '042917', minutes: 15, others: 0 } as const;

/** One notice for each subject that we write, with this text wherever a user's text goes. */
export function everyKind(text: string): Notice[] {
  const common = { ...base, to: { name: text }, organization: text, dossier: text };
  const requests = [false, true].flatMap((readOnly): Notice[] => [
    { ...invite, ...common, readOnly, message: text, delegatedBy: text },
    { ...invite, ...common, readOnly, round: 2 },
    { ...invite, ...common, readOnly, kind: 'reminder' },
    { ...common, readOnly, kind: 'approved', by: text, done: 1, total: 2 },
  ]);
  return [
    ...requests,
    { ...code, ...common, others: 2 },
    { ...common, kind: 'declined', by: text, reason: text, goesOn: false },
    { ...common, kind: 'declined', by: text, reason: text, goesOn: true },
    { ...common, kind: 'returned', by: text, reason: text, goesOn: false },
    { ...common, kind: 'delegated', by: text, invitee: text, reason: null },
    { ...common, kind: 'completed', link, attached: true },
    { ...common, kind: 'cancelled' },
    { ...common, kind: 'expired' },
    { ...common, kind: 'blocked', invitee: text },
    { ...common, kind: 'inviteExpired', invitee: text },
    { ...common, kind: 'undeliverable', invitee: text, address: text },
  ];
}

/** What a reader sees of HTML. */
export const shownIn = (html: string) =>
  html.replace(/<[^>]*>/g, '').replace(/&#(\d+);/g, (_, number) => String.fromCharCode(number));
