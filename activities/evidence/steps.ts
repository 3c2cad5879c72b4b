/** What the audit report says of stamps, of the organization's approvals and of identifications. */
import { bad, cell, contactLine, good, isolated, muted, quoted, strong } from '../../commands/evidence/phrases.js';
import type { Happening, Particulars } from '../../domain/evidence/events.js';
import { identificationOf, type Participant, type RoundStory } from '../../domain/evidence/story.js';
import { formatTimestamp } from '../../domain/time.js';
import type { Cell } from '../../trust/report/types.js';

const METHODS: Record<string, string> = {
  api: 'from evidence that the organization sent',
  hosted: 'from evidence that they gave on a page of this service',
  vouched: "on the organization's word",
};

export function identifiedLines(
  identified: Particulars<'invitee.identified'>['identified'],
  timeZone: string,
): string[] {
  const { method, approvedBy, identifiedAt, identificationId } = identified;
  return [
    `Identified as ${contactLine(identified)}, ${METHODS[method] ?? method}`,
    `Approved by ${quoted(approvedBy)}, ${formatTimestamp(identifiedAt, timeZone)}. Identification ${identificationId}`,
  ];
}

export function identityCell(person: Participant, timeZone: string): Cell {
  const identified = identificationOf(person);
  if (identified) return identifiedLines(identified, timeZone).map(muted);
  return cell(person.identificationMethods && muted('Had to be identified, and was not'));
}

const VERDICTS: Record<string, string> = {
  'invitee.allowed': 'The organization allowed the signature',
  'invitee.denied': 'The organization denied the signature',
  'invitee.approvalWaived': 'The organization removed its approval endpoint before it had answered',
};

/** The verdict on their last consent. */
export function approvalCell({ acts }: Participant): Cell {
  const last = acts.findLast(({ type }) => type === 'invitee.consented' || Object.hasOwn(VERDICTS, type));
  const verdict = last && VERDICTS[last.type];
  return cell(verdict && muted(last.reason ? `${verdict}: ${quoted(last.reason)}` : verdict));
}

export const stampLine = ({ when, key }: Particulars<'dossier.stamped'>): string =>
  `Made ${when} the signers, with ${key ? `the key ${quoted(key.name)}` : "the organization's seal"}`;

export function stampRows({ stamps = [], signatures }: RoundStory, timeZone: string): Cell[][] {
  const made = signatures.filter(
    (event): event is Happening & { kind: 'dossier.stamped' } => event.kind === 'dossier.stamped',
  );
  return stamps.map(({ id, name, when }) => {
    const event = made.find(({ data }) => data.stampId === id);
    if (!event) return [[strong(name)], [bad('Not made'), muted(`It was to come ${when} the signers`)]];
    return [
      [strong(name)],
      cell(
        good('Stamped'),
        formatTimestamp(event.at, timeZone),
        stampLine(event.data),
        muted(`Certificate ${isolated(event.data.certificate.subject)}`),
        event.reason && muted(`Reason: ${quoted(event.reason)}`),
      ),
    ];
  });
}

export const STAMPS_SHOW =
  "A stamp is a signature that this service made for the organization, with the organization's key and with no " +
  "person's act. It stands for no signer.";

export const IDENTIFIED_SHOWS =
  'Names and addresses were given by the sender, or by an invitee who passed the invite on. Where a person is said ' +
  "to be identified, the organization or its provider had approved that identification, and the invitee's name " +
  'agreed with it. This service compared no faces, and does not know that the person who was identified is the one ' +
  'who held the link. Of the others, no identity document was checked. It is not a qualified electronic signature.';
