/** The audit report's part on one round: its documents, people and signatures. */
import {
  addressesOf,
  bad,
  cell,
  contactLine,
  good,
  methodName,
  muted,
  isolated,
  section,
  strong,
} from '../../commands/evidence/phrases.js';
import type { SignerAttachment } from '../../domain/evidence/sealed.js';
import { answerOf, type Participant, type RoundStory } from '../../domain/evidence/story.js';
import { formatTimestamp } from '../../domain/time.js';
import type { Block, Cell, Text } from '../../trust/report/types.js';
import { confirmations } from './authentication.js';
import { approvalCell, identityCell, stampRows } from './steps.js';

/** The hashes' column holds a label and 64 digits on one line. */
const [NAME, HASHES] = [29, 71];

function documentRow({ isCompleted }: RoundStory, { name, hash, lastHash }: RoundStory['files'][number]): Cell[] {
  const last = isCompleted ? 'As completed' : 'Partly signed, and not completed';
  return [[strong(name)], [muted('As sent'), hash, ...(lastHash === hash ? [] : [muted(last), lastHash])]];
}

function roleOf({ groups, people }: RoundStory, person: Participant): Cell {
  const { readOnly, position, authenticationMethods } = person;
  const group = groups.find(({ name }) => name === person.group);
  const members = people.filter((other) => other.group === person.group).length;
  return cell(
    `${readOnly ? 'Reviewer' : 'Signer'}${position === null ? '' : `, position ${position}`}`,
    group && `Group ${isolated(group.name)}: any ${group.required} of ${members}`,
    muted(`Method: ${['personal link', ...authenticationMethods.map(methodName)].join(', ')}`),
    !!person.assuranceLevel && muted(`Assurance level ${person.assuranceLevel} demanded`),
  );
}

function verdictOn(person: Participant): Text {
  const type = answerOf(person)?.type;
  const unsigned = strong('Consented, but the dossier ended before the signature');
  const lastTry = person.acts.findLast((act) =>
    ['invitee.consented', 'invitee.signingFailed', 'invitee.denied'].includes(act.type),
  );
  if (type === undefined && lastTry?.type === 'invitee.denied') return bad('Consented, and was not allowed to sign');
  if (type === undefined) return lastTry?.type === 'invitee.consented' ? unsigned : 'No answer';
  if (type !== 'invitee.approved') return bad(type === 'invitee.declined' ? 'Declined' : 'Returned for changes');
  if (person.readOnly) return good('Approved');
  return person.acts.some(({ kind }) => kind === 'invitee.signed') ? good('Signed') : unsigned;
}

const FACTORS: Record<string, string> = { pin: 'a PIN', code: 'a one-time code' };

function providerLines({ acts }: Participant): Cell {
  return acts.flatMap((act) => {
    if (act.kind !== 'invitee.signed' || !act.data.provider) return [];
    const { name, presented } = act.data.provider;
    const entered = presented.map((factor) => FACTORS[factor] ?? factor).join(' and ');
    const how = entered ? `which accepted ${entered}` : 'which authorized it by its own means';
    return [
      `Qualified certificate ${isolated(act.data.certificate.subject)}`,
      muted(`Signed at ${isolated(name)}, ${how}`),
    ];
  });
}

function personRow(round: RoundStory, person: Participant, timeZone: string): Cell[] {
  const answer = answerOf(person);
  const opened = person.acts.find(({ type }) => type === 'invitee.viewed');
  const formerly = person.formerly.map((before) =>
    muted(`${before.how === 'delegated' ? 'Passed on by' : 'Corrected from'} ${contactLine(before)}`),
  );
  return [
    [strong(person.name), ...addressesOf(person), ...formerly, ...identityCell(person, timeZone)],
    roleOf(round, person),
    cell(
      verdictOn(person),
      answer && formatTimestamp(answer.at, timeZone),
      answer?.ip && `IP address ${answer.ip}`,
      opened && muted(`Opened ${formatTimestamp(opened.at, timeZone)}`),
      ...confirmations(person),
      ...approvalCell(person),
      ...providerLines(person),
    ),
  ];
}

function signatureRows({ signatures, files }: RoundStory): Cell[][] {
  return signatures.flatMap(({ kind, name, sequence, data }) =>
    data.files.map(({ id, hashBefore, hashAfter, hiddenFields }) => [
      cell(
        strong(name ?? ''),
        kind === 'dossier.stamped' && 'A stamp of the organization',
        files.find((file) => file.id === id)?.name,
        muted(`Event ${sequence}, certificate ${data.certificate.fingerprint.slice(0, 8)}`),
        hiddenFields.length > 0 && muted("The file's certification kept their fields from being shown."),
      ),
      [muted('Before'), hashBefore, muted('After'), hashAfter],
    ]),
  );
}

export function roundBlocks(round: RoundStory, signerAttachments: SignerAttachment[], timeZone: string): Block[] {
  const attachments = [
    ...round.attachments.map((attachment) => ({ ...attachment, by: 'the sender' })),
    ...signerAttachments
      .filter((attachment) => attachment.round === round.number)
      .map((attachment) => ({ ...attachment, by: round.people.find(({ id }) => id === attachment.inviteeId)?.name })),
  ];
  return [
    ...section(
      'People',
      { Person: 33, Role: 26, Answer: 41 },
      round.people.map((person) => personRow(round, person, timeZone)),
    ),
    ...section('Stamps', { Stamp: NAME, Outcome: HASHES }, stampRows(round, timeZone)),
    ...section(
      'Documents',
      { Document: NAME, 'SHA-256': HASHES },
      round.files.map((file) => documentRow(round, file)),
    ),
    ...section(
      'Attachments, which are not signed',
      { Attachment: NAME, 'SHA-256': HASHES },
      attachments.map(({ name, hash, by = '' }) => [[strong(name), muted(`From ${isolated(by)}`)], [hash]]),
    ),
    ...section('Signatures, in order', { Signature: NAME, 'SHA-256 of the file': HASHES }, signatureRows(round)),
  ];
}
