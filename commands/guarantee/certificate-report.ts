/** What a certificate of authenticity says. */
import type { Certified, Issue } from '../../domain/evidence/certified.js';
import { formatMoney } from '../../domain/money.js';
import { formatTimestamp } from '../../domain/time.js';
import type { Block, Cell, Report, Text } from '../../trust/report/types.js';
import {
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
} from '../evidence/phrases.js';
import { addressOf, changesBetween, termFacts, termOf } from './certificate-terms.js';

const STANDINGS = {
  ISSUED: good('In force when this certificate was made.'),
  EXPIRED: bad('No longer in force: it has expired.'),
  RELEASED: bad('No longer in force: it was released.'),
  CLOSED: bad('No longer in force: it was closed.'),
};

/** Why less may be available than the other amounts leave. */
const REMAINDERS: Partial<Record<Certified['status'], Text>> = {
  EXPIRED: muted('Only for claims made in time'),
  CLOSED: muted('Nothing after the close'),
};

const TITLES: Record<Issue['kind'], string> = {
  guarantee: 'Guarantee issued',
  amendment: 'Amendment',
  claim: 'Claim paid',
  release: 'Release',
  close: 'Close',
};

const STATEMENT = [
  "The guarantor's register held this guarantee, as it is set out here, when this certificate was made. It may have " +
    'been amended, drawn on or ended since: the verification code shows how it stands today. Requests that the ' +
    'guarantor has not granted are not listed, nor is what passed between the guarantor and one party alone.',
  'This certificate is not the guarantee, and gives no right to payment. The undertaking is in the documents whose ' +
    'hashes are listed above. This service does not move money, and does not check that a name belongs to whoever ' +
    'uses it. Times are from its own clock, and no timestamp authority vouches for them.',
  "It is sealed with the guarantor's seal, so a change to it shows in a PDF reader that checks signatures, and with " +
    'the command "countersign verify". On paper, compare it with what the code shows, at an address that you know to ' +
    "be the service's. Anyone who has the code can see the parties and the amounts, so pass it on with care.",
];

/** An amendment's free text can fill pages, and there can be hundreds. */
const DETAILS = 400;

const heading = (text: string): Block => ({ kind: 'heading', text });

function summary(certified: Certified): Block[] {
  const { first, versions, timeZone, expiresAt, endedAt, status } = certified;
  const terms = versions.at(-1) ?? {};
  const address = addressOf(terms.beneficiary as Record<string, unknown>);
  return [
    factTable({
      Guarantor: [strong(certified.guarantor)],
      Applicant: [strong(certified.applicant)],
      Beneficiary: cell(strong(certified.beneficiary), address && muted(address)),
      "Guarantor's reference": [first.ref],
      'Date of issue': [first.date],
      Expiry: [expiresAt ? `At the end of ${termOf(terms, 'expiryDate')} in ${timeZone}` : 'No expiry date'],
      Ended: cell(endedAt && formatTimestamp(endedAt, timeZone)),
    }),
    heading('Amounts'),
    {
      kind: 'table',
      columns: ['Amount', 'Amount paid', 'Amount released', 'Available amount'].map((title) => ({ title, share: 1 })),
      rows: [
        [
          [strong(formatMoney(certified.nominalAmount))],
          [formatMoney(certified.paidAmount)],
          [formatMoney(certified.releasedAmount)],
          cell(strong(formatMoney(certified.availableAmount)), REMAINDERS[status]),
        ],
      ],
    },
    heading(`Terms, version ${versions.length}`),
    factTable(termFacts(terms)),
  ];
}

function detailsOf({ details }: Issue): Cell {
  if (!details) return [];
  const parts = typeof details === 'string' ? [details] : Object.entries(details).map((entry) => entry.join(': '));
  const characters = Array.from(parts.join('; ').slice(0, 2 * DETAILS + 1));
  const text = quoted(characters.slice(0, DETAILS).join(''));
  return cell(text, characters.length > DETAILS && muted('Shortened. The register has the whole text.'));
}

function historyRow({ versions, timeZone }: Certified, issue: Issue, index: number): Cell[] {
  const { kind, ref, date, at, amount, version } = issue;
  const [before, after] = version === null ? [] : [versions[version - 2], versions[version - 1]];
  const expiry = after && termOf(after, 'expiryDate');
  const changes = !after
    ? []
    : before
      ? changesBetween(before, after)
      : [`${termOf(after, 'nominalAmount')}, ${expiry ? `until ${expiry}` : 'with no expiry date'}`];
  return [
    [muted(String(index + 1))],
    [date, muted(`Recorded ${formatTimestamp(at, timeZone)}`)],
    cell(strong(TITLES[kind]), ref, version !== null && muted(`Version ${version}`)),
    cell(amount && formatMoney(amount), ...changes, ...detailsOf(issue)),
  ];
}

function fileRows({ kind, files, additionalAttachments }: Issue, index: number): Cell[][] {
  const what = kind === 'guarantee' ? 'The sealed guarantee' : `With no ${index + 1}, ${TITLES[kind].toLowerCase()}`;
  return [
    ...files.map(({ name, hash }) => [[strong(name), muted(what)], [hash]]),
    ...additionalAttachments.map(({ name, hash }) => [[strong(name), muted('Attached to the guarantee')], [hash]]),
  ];
}

export function certificateReport(certified: Certified, publicUrl: string): Report {
  const { id, first, later, head, madeAt, timeZone, verificationCode, versions, status } = certified;
  const issues = [first, ...later];
  const made = muted(`Made ${formatTimestamp(madeAt, timeZone)}`);
  const data = { version: 1, guaranteeId: id, verificationCode, documentHash: first.files[0]?.hash, head, madeAt };
  return {
    issuer: certified.guarantor,
    title: 'Certificate of authenticity',
    subject: `${termOf(versions.at(-1) ?? {}, 'instrument')} ${isolated(first.ref)}`,
    footer: `Certificate of authenticity ${verificationCode}`,
    data: { name: 'certificate.json', json: JSON.stringify(data) },
    blocks: [
      codePanel([STANDINGS[status], made], publicUrl, verificationCode),
      ...summary(certified),
      ...section(
        'History',
        { No: 6, Date: 26, Issued: 21, Details: 47 },
        issues.map((issue, index) => historyRow(certified, issue, index)),
        'heading',
      ),
      ...section('Documents', { Document: 29, 'SHA-256': 71 }, issues.flatMap(fileRows), 'heading'),
      heading('The record'),
      factTable({
        Guarantee: [id],
        'Head of the event chain': [
          head.hash,
          muted(`The hash of event ${head.sequence}, the last in this certificate`),
        ],
      }),
      heading('What this certificate shows, and what it does not'),
      ...STATEMENT.map((text): Block => ({ kind: 'paragraph', text })),
    ],
  };
}
