/** What a dossier's audit report says. */
import { bad, cell, codePanel, factTable, good, muted, section } from '../../commands/evidence/phrases.js';
import type { Dossier } from '../../domain/dossier/state.js';
import { SEALED_NAME, type Sealed, type SignerAttachment } from '../../domain/evidence/sealed.js';
import type { Story } from '../../domain/evidence/story.js';
import { formatTimestamp } from '../../domain/time.js';
import type { Block, Cell, Report } from '../../trust/report/types.js';
import { historyRows } from './history.js';
import { roundBlocks } from './round.js';

export interface Sources {
  dossier: Pick<Dossier, 'id' | 'timeZone' | 'verificationCode' | 'owners' | 'signatureLevel'>;
  organization: string;
  publicUrl: string;
  story: Story;
  signerAttachments: SignerAttachment[];
}

const OUTCOMES = {
  completed: good('Completed: everyone who was needed has signed or approved.'),
  declined: bad('Declined: the documents were not completed.'),
  expired: bad('Expired: the documents were not completed by the deadline.'),
  cancelled: bad('Cancelled by the sender: the documents were not completed.'),
};

const LEVELS: Record<Dossier['signatureLevel'], { name: string; shows: string }> = {
  ses: {
    name: 'Simple electronic signature (SES)',
    shows:
      "Each signature was made with the organization's seal, and names the signer. It shows that someone who held that " +
      "signer's personal link, and who confirmed any one-time code that is listed above, consented to these exact " +
      'documents. The signers had no keys or certificates of their own.',
  },
  aes: {
    name: 'Advanced electronic signature (AES)',
    shows:
      "Each signature was made with a new key and a short-lived certificate in the signer's name. This service issued " +
      "it after someone who held that signer's personal link had confirmed a one-time code and consented to these " +
      'exact documents. The service held the key for that one act, and then discarded it.',
  },
};

const LIMITS = [
  'It does not show who that person was. Names and addresses were given by the sender, or by an invitee who passed ' +
    'the invite on, and no identity document was checked. It is not a qualified electronic signature.',
  "Times are from this service's clock, and no timestamp authority vouches for them. IP addresses are as the service " +
    'saw them, and browsers are as they described themselves.',
  "This report is sealed with the organization's seal, so a change to it shows in a PDF reader that checks " +
    "signatures. Each event's hash covers the event before it, so the head of the chain fixes the whole history. " +
    'The command "countersign verify" checks the dossier\'s ZIP against that head, with no server.',
];

function summary({ dossier, publicUrl, story }: Sources): Block[] {
  const { id, timeZone, verificationCode, owners, signatureLevel } = dossier;
  const { events, ending, outcome, lastRound } = story;
  const sent = events.find(({ type }) => type === 'dossier.pending');
  const facts: Record<string, Cell> = {
    Dossier: [id],
    Reference: cell(lastRound.reference),
    Owners: owners.flatMap(({ name, email, cc }) => [name, muted(cc ? `${email} (copy only)` : email)]),
    'Signature level': [LEVELS[signatureLevel].name],
    Sent: cell(sent && formatTimestamp(sent.at, timeZone)),
    Ended: [formatTimestamp(ending.at, timeZone)],
    'Head of the event chain': [ending.hash, muted(`The hash of event ${ending.sequence}, the last in this report`)],
  };
  return [codePanel([OUTCOMES[outcome]], publicUrl, verificationCode), factTable(facts)];
}

function certificateRows({ rounds }: Story): Cell[][] {
  const used = rounds.flatMap(({ signatures }) => signatures.map(({ data }) => data.certificate));
  const subjects = new Map(used.map(({ fingerprint, subject }) => [fingerprint, subject]));
  return [...subjects].map(([fingerprint, subject]) => [[subject], [fingerprint]]);
}

export function auditReport(sources: Sources): Report {
  const { dossier, organization, story, signerAttachments } = sources;
  const { rounds, lastRound, ending } = story;
  const heading = (text: string): Block => ({ kind: 'heading', text });
  const head = { sequence: ending.sequence, hash: ending.hash };
  const sealed: Sealed = { version: 1, dossierId: dossier.id, head, signerAttachments };
  return {
    issuer: organization,
    title: 'Audit report',
    subject: lastRound.name,
    footer: `Audit report ${dossier.verificationCode}`,
    data: { name: SEALED_NAME, json: JSON.stringify(sealed) },
    blocks: [
      ...summary(sources),
      ...rounds.toReversed().flatMap((round) => {
        const end = round === lastRound ? story.outcome : 'returned for changes';
        return [
          heading(`Round ${round.number} of ${rounds.length}: ${end}`),
          ...roundBlocks(round, signerAttachments, dossier.timeZone),
        ];
      }),
      ...section('Certificates', { 'Issued to': 29, 'SHA-256 fingerprint': 71 }, certificateRows(story), 'heading'),
      ...section(
        'History',
        { No: 7, Time: 33, Event: 22, Details: 38 },
        historyRows(story, dossier.timeZone),
        'heading',
      ),
      heading('What a signature here shows, and what it does not'),
      ...[LEVELS[dossier.signatureLevel].shows, ...LIMITS].map((text): Block => ({ kind: 'paragraph', text })),
    ],
  };
}
