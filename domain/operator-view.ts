import type { Instant } from './time.js';

/** What the Temporal UI shows of a lifecycle. `details` is Markdown. */
export interface OperatorView {
  organization: string;
  reference: string | null;
  state: string;
  deadline: Instant | null;
  waitingFor: string[];
  details: string;
}

/** Users' text stays text: no link, image or markup of theirs reaches an operator. */
export const escapeMarkdown = (text: string): string =>
  text.replaceAll(/\s+/g, ' ').replaceAll(/[\\`*_[\]()<>#!|~&:@]|(?<=www)\./gi, '\\$&');

/** Temporal refuses a summary of more than 400 bytes as JSON, and escaping can make four bytes of one character. */
export function summarize(text: string): string {
  const characters = Array.from(text);
  return escapeMarkdown(characters.length > 70 ? `${characters.slice(0, 69).join('')}…` : text);
}

/** Names a change by its events. */
export const summaryOf = ({ events }: { events: { type: string }[] }): string =>
  [...new Set(events.map(({ type }) => type))].slice(0, 5).join(', ') || 'Record the outcome';
