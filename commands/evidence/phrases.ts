/** The small parts that an audit report and a certificate of authenticity are made of. */
import type { ContactFacts } from '../../domain/evidence/events.js';
import { verificationUrl } from '../../domain/evidence/verification.js';
import type { Block, Cell, Text, TextStyle } from '../../trust/report/types.js';

const styled =
  (style: TextStyle) =>
  (text: string): Text => ({ text, style });

export const [strong, muted, good, bad, large] = [
  styled('strong'),
  styled('muted'),
  styled('good'),
  styled('bad'),
  styled('large'),
];

/** Leaves out what is absent. */
export const cell = (...parts: (Text | false | null | undefined)[]): Cell =>
  parts.filter((part): part is Text => !!part);

/** Gives a user's text a direction of its own, so that it cannot reorder the sentence around it. */
export const isolated = (text: string): string =>
  /^[ -~]*$/.test(text) ? text : `\u2068${text.replaceAll(/[\u2066-\u2069]/g, '')}\u2069`;

/** As one paragraph, so that no line of a user's can pass for one of the report's. */
export const quoted = (text: string): string => `"${isolated(text.replaceAll(/\s+/g, ' '))}"`;

export const addressesOf = ({ email, phoneNumber }: ContactFacts): string[] =>
  [email, phoneNumber].flatMap((address) => address ?? []);

export function contactLine(contact: ContactFacts): string {
  return [isolated(contact.name), ...addressesOf(contact)].join(', ');
}

const METHODS: Record<string, string> = { otp_email: 'one-time code by mail', otp_sms: 'one-time code by SMS' };

export const methodName = (method: string | null | undefined): string =>
  method?.startsWith('provider:') ? 'identity provider' : (METHODS[method ?? ''] ?? method ?? 'code');

/** A table under its heading, or nothing when it has no rows. `columns` gives each title its share of the width. */
export function section(
  heading: string,
  columns: Record<string, number>,
  rows: Cell[][],
  kind: 'heading' | 'subheading' = 'subheading',
): Block[] {
  if (rows.length === 0) return [];
  return [
    { kind, text: heading },
    { kind: 'table', columns: Object.entries(columns).map(([title, share]) => ({ title, share })), rows },
  ];
}

/** Labels and their values. One without a value is left out. */
export function factTable(facts: Record<string, Cell>): Block {
  const rows = Object.entries(facts).flatMap(([label, value]) => (value.length > 0 ? [[[label], value]] : []));
  return { kind: 'table', columns: [{ share: 29 }, { share: 71 }], rows };
}

/** The verdict, above the code that leads to the record. */
export function codePanel(verdict: Cell, publicUrl: string, code: string): Block {
  const how = `Scan the QR code, or enter this code at ${publicUrl}/verify`;
  const lines = [...verdict, '', muted('Verification code'), large(code), muted(how)];
  return { kind: 'panel', lines, url: verificationUrl(publicUrl, code) };
}
