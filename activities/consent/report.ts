/** What a sealed consent record says. */
import { asJson, type Paper } from '../../commands/consent/papers.js';
import {
  addressesOf,
  bad,
  cell,
  codePanel,
  factTable,
  good,
  isolated,
  muted,
  quoted,
  section,
  strong,
} from '../../commands/evidence/phrases.js';
import type { Field, Value, Values } from '../../domain/consent/fields.js';
import { consentLimits } from '../../domain/consent/limits.js';
import type { Answer, Consent } from '../../domain/consent/state.js';
import type { ChainedEvent } from '../../domain/event-chain.js';
import { formatTimestamp } from '../../domain/time.js';
import type { Block, Cell, Report } from '../../trust/report/types.js';

interface Facts {
  consent: Consent;
  answer: Answer;
  organization: string;
  publicUrl: string;
  paper: Paper;
  values: Values;
  events: ChainedEvent[];
  parts: { name: string; type: string; hash: string; bytes: Uint8Array }[];
}

const PARTS: Record<string, string> = {
  'shown.html': 'The document to be shown',
  'source.html': 'The HTML as the sender gave it',
  'payload.json': 'The data as the sender gave it',
  'submitted.json': 'The values that were submitted',
};

const STATEMENT = [
  'Whoever held the link to this request agreed to it, with these values, at this time, from this address and with a ' +
    "browser that gave this name. The document was fixed before that. The time of the answer is from the service's own " +
    "clock; the seal's timestamp shows that the record existed by the time that it states.",
  'The service did not check who held the link. The sender named the signer and had the link too. Nor does the record ' +
    'show that the document was read, or how it looked on that screen: its own styles can hide or add text, and the ' +
    'text printed here takes no account of them. It is a simple electronic signature, not an advanced or qualified one.',
  "It is sealed with the sender's seal, so a change to it shows in a PDF reader that checks signatures, and with the " +
    'command "countersign verify". The files listed above are attachments of this PDF, under the same seal.',
];

const SHORTENED = muted('Shortened here. The attachment is whole.');

function valueCell({ type, options, preset }: Field, value: Value): Cell {
  if (typeof value === 'boolean')
    return cell(strong(value ? 'Ticked' : 'Not ticked'), preset && muted('The sender had ticked it beforehand'));
  const texts = [value ?? []].flat().filter(Boolean);
  if (texts.length === 0) return [muted('Left empty')];
  const labels = new Map(options.map((option) => [option.value, option.label]));
  const all = texts.map((text) => (labels.get(text) ? `${labels.get(text)} (${text})` : text)).join(', ');
  return cell(
    quoted(all.slice(0, 1000)),
    all.length > 1000 && SHORTENED,
    type === 'hidden' && muted('Set by the sender, and not shown'),
    type === 'readonly' && muted('Set by the sender'),
    preset && muted('The sender had put a value here beforehand'),
  );
}

function textCell(lines: string[]): Cell {
  const whole = lines.join('\n');
  const printed = whole.slice(0, consentLimits.printedLength).split('\n');
  return [...printed.map(isolated), ...cell(whole.length > consentLimits.printedLength && SHORTENED)];
}

function dataOf({ consent, answer, organization, paper, events, parts }: Facts): string {
  const { id, organizationId, name, reference, signer, locale, verificationCode, createdAt, viewedAt } = consent;
  const { statement, button, fields, notShown } = paper;
  return asJson({
    version: 1,
    consentId: id,
    organization: { id: organizationId, name: organization },
    request: { name, reference, signer, locale, verificationCode, createdAt, statement, button, fields, notShown },
    viewedAt,
    answer: { at: answer.at, ip: answer.ip, userAgent: answer.userAgent },
    files: parts.map((part) => ({ name: part.name, hash: part.hash })),
    events,
  });
}

export function consentReport(facts: Facts): Report {
  const { consent, answer, organization, paper, values, events, parts } = facts;
  const { signer, viewedAt, verificationCode } = consent;
  const time = (instant: string): string => formatTimestamp(instant, consent.timeZone);
  const heading = (text: string): Block => ({ kind: 'heading', text });
  const submitted = paper.fields.map((field) => [
    cell(field.label && isolated(field.label), muted(quoted(field.name))),
    valueCell(field, values[field.name] ?? null),
  ]);
  const files = parts.map(({ name, hash }) => [[strong(name), muted(PARTS[name] ?? '')], [hash]]);
  return {
    issuer: organization,
    title: 'Consent record',
    subject: consent.name,
    footer: `Consent record ${verificationCode}`,
    data: { name: 'consent.json', json: dataOf(facts) },
    attachments: parts,
    blocks: [
      codePanel([good('Consent was given.'), muted(time(answer.at))], facts.publicUrl, verificationCode),
      factTable({
        'Signer, as the sender named them': cell(strong(signer.name), ...addressesOf(signer), signer.reference),
        Statement: [quoted(paper.statement)],
        Requested: [time(consent.createdAt)],
        'Document first fetched': [viewedAt ? time(viewedAt) : bad('No fetch was recorded before the answer')],
        Agreed: [time(answer.at)],
        'IP address': [answer.ip ?? 'Not known'],
        Browser: [answer.userAgent === null ? 'Not given' : quoted(answer.userAgent)],
        "Sender's reference": cell(consent.reference),
      }),
      ...section('What was submitted', { Field: 50, Value: 50 }, submitted, 'heading'),
      ...section(
        'What was shown',
        { 'The text of shown.html, without its layout': 1 },
        [[textCell(paper.lines)]],
        'heading',
      ),
      ...section('Attachments', { File: 29, 'SHA-256': 71 }, files, 'heading'),
      heading('The record'),
      factTable({
        Consent: [consent.id],
        'Head of the event chain': cell(events.at(-1)?.hash, muted('The events are in consent.json')),
      }),
      heading('What this record shows, and what it does not'),
      ...STATEMENT.map((text): Block => ({ kind: 'paragraph', text })),
    ],
  };
}
