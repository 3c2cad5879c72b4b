/** What a dossier's audit report says. */
import { bad, cell, codePanel, factTable, good, muted, section } from '../../commands/evidence/phrases.js';
import type { Dossier } from '../../domain/dossier/state.js';
import { SEALED_NAME, type Sealed, type SignerAttachment } from '../../domain/evidence/sealed.js';
import { identificationOf, type Story } from '../../domain/evidence/story.js';
import { formatTimestamp } from '../../domain/time.js';
import type { Block, Cell, Report } from '../../trust/report/types.js';
import { SIGNED_IN_LACKS, SIGNED_IN_SHOWS } from './authentication.js';
import { historyRows } from './history.js';
import { roundBlocks } from './round.js';
import { IDENTIFIED_SHOWS, STAMPS_SHOW } from './steps.js';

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

const NO_IDENTITY =
  'It does not show who that person was. Names and addresses were given by the sender, or by an invitee who passed ' +
  'the invite on, and no identity document was checked. It is not a qualified electronic signature.';

const LEVELS: Record<Dossier['signatureLevel'], { name: string; shows: string; lacks: string }> = {
  ses: {
    name: 'Simple electronic signature (SES)',
    shows:
      "Each signature was made with the organization's seal, and names the signer. It shows that someone who held that " +
      "signer's personal link, and who confirmed any one-time code that is listed above, consented to these exact " +
      'documents. The signers had no keys or certificates of their own.',
    lacks: NO_IDENTITY,
  },
  aes: {
    name: 'Advanced electronic signature (AES)',
    shows:
      "Each signature was made with a new key and a short-lived certificate in the signer's name. This service issued " +
      "it after someone who held that signer's personal link had passed what is listed above and consented to these " +
      'exact documents. The service held the key for that one act, and then discarded it.',
    lacks: NO_IDENTITY,
  },
  qes: {
    name: 'Qualified electronic signature (QES)',
    shows:
      "Each signature was made by the signer's provider, with a key that the provider holds for them, after someone " +
      "who held that signer's personal link had consented to these exact documents and the provider had authorized " +
      'it. At that time the certificate was in date, the provider had it enabled, and it stated that it is a ' +
      'qualified certificate for signatures whose key is on a qualified signature creation device.',
    lacks:
      "That is the certificate's own statement. This report does not confirm that its issuer is on a trusted list: a " +
      "validator that has the EU's trusted lists does. The signer is the person whom the certificate names. The " +
      'names and addresses of the invitees were given by the sender.',
  },
};

const LIMITS = [
  "The times in this report are from this service's clock. The timestamps in the signed files are from the " +
    "organization's timestamp authority, or from this service's own, which is not a qualified one. IP addresses are " +
    'as the service saw them, and browsers are as they described themselves.',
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
  const distinct = new Map(used.map((certificate) => [certificate.fingerprint, certificate]));
  return [...distinct.values()].map(({ subject, issuer, fingerprint }) => [
    cell(subject, issuer && muted(`By ${issuer}`)),
    [fingerprint],
  ]);
}

export function auditReport(sources: Sources): Report {
  const { dossier, organization, story, signerAttachments } = sources;
  const { rounds, lastRound, ending } = story;
  const { shows, lacks } = LEVELS[dossier.signatureLevel];
  const isIdentified = lacks === NO_IDENTITY && rounds.some(({ people }) => people.some(identificationOf));
  const isSignedIn = story.events.some(({ identity }) => identity);
  const otherwise = isSignedIn && lacks === NO_IDENTITY ? SIGNED_IN_LACKS : lacks;
  const meaning = [
    shows,
    ...(isSignedIn ? [SIGNED_IN_SHOWS] : []),
    isIdentified ? IDENTIFIED_SHOWS : otherwise,
    ...(rounds.some(({ stamps }) => stamps) ? [STAMPS_SHOW] : []),
  ];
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
      ...[...meaning, ...LIMITS].map((text): Block => ({ kind: 'paragraph', text })),
    ],
  };
}
