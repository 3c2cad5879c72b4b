/** A dossier's life, as its events alone tell it. */
import type { ChainedEvent } from '../event-chain.js';
import {
  type ContactFacts,
  type Happening,
  type InviteeFacts,
  type Particulars,
  readEvent,
  type Terms,
} from './events.js';

export const outcomes = ['completed', 'declined', 'expired', 'cancelled'] as const;
export type Outcome = (typeof outcomes)[number];

export interface Participant extends InviteeFacts {
  /** Who stood in this place before, oldest first. */
  formerly: (ContactFacts & { how: 'corrected' | 'delegated' })[];
  /** What the person who holds the place now has done. */
  acts: Happening[];
}

export interface RoundStory extends Omit<Terms, 'invitees' | 'files'> {
  number: number;
  isCompleted: boolean;
  /** `hash` is of the file as it was sent, `lastHash` with the signatures that it got. */
  files: (Terms['files'][number] & { lastHash: string })[];
  people: Participant[];
  /** The signers' and the stamps', in order. */
  signatures: (Happening & { kind: 'invitee.signed' | 'dossier.stamped' })[];
}

export interface Story {
  /** Up to and including `ending`. */
  events: Happening[];
  ending: Happening;
  outcome: Outcome;
  rounds: RoundStory[];
  lastRound: RoundStory;
}

const participant = (invitee: InviteeFacts): Participant => ({ ...invitee, formerly: [], acts: [] });

export const answerOf = ({ acts }: Participant): Happening | undefined =>
  acts.find(({ type }) => ['invitee.approved', 'invitee.declined', 'invitee.returned'].includes(type));

/** What the dossier knew of them in the end. */
export function identificationOf({ acts }: Participant): Particulars<'invitee.identified'>['identified'] | undefined {
  const last = acts.findLast(({ type }) => type === 'invitee.identified' || type === 'invitee.identificationDropped');
  return last?.kind === 'invitee.identified' ? last.data.identified : undefined;
}

function openRound(number: number, { invitees, files, ...terms }: Terms): RoundStory {
  const unsigned = files.map((file) => ({ ...file, lastHash: file.hash }));
  return { ...terms, number, isCompleted: false, files: unsigned, people: invitees.map(participant), signatures: [] };
}

function replace(person: Participant, next: ContactFacts, how: 'corrected' | 'delegated'): void {
  // A returned dossier can be corrected for its next round. That changes nothing about who answered in this one.
  if (answerOf(person)) return;
  const { name, email, phoneNumber } = person;
  person.formerly.push({ name, email, phoneNumber, how });
  // What was done from another address was not done by them.
  if (next.email !== email || next.phoneNumber !== phoneNumber) person.acts = [];
  Object.assign(person, next);
}

function follow(round: RoundStory, event: Happening): void {
  const person = round.people.find(({ id }) => id === event.inviteeId);
  if (event.kind === 'invitee.added') round.people.push(participant(event.data.invitee));
  else if (event.kind === 'invitee.corrected' && person) replace(person, event.data.after, 'corrected');
  else if (event.kind === 'invitee.delegated' && person) replace(person, event.data.to, 'delegated');
  else person?.acts.push(event);

  if (event.kind !== 'invitee.signed' && event.kind !== 'dossier.stamped') return;
  round.signatures.push(event);
  for (const file of round.files) {
    file.lastHash = event.data.files.find(({ id }) => id === file.id)?.hashAfter ?? file.lastHash;
  }
}

/** What follows the ending is left out, so the story is the same whenever it is told. */
export function storyOf(chain: ChainedEvent[]): Story {
  const events: Happening[] = [];
  const rounds = new Map<number, RoundStory>();
  for (const link of chain) {
    const event = readEvent(link);
    events.push(event);
    if (event.kind === 'dossier.draft' || event.kind === 'dossier.updated' || event.kind === 'dossier.resubmitted') {
      rounds.set(event.round, openRound(event.round, event.data));
    }
    const round = rounds.get(event.round);
    if (!round) throw new Error(`Event ${event.sequence} belongs to a round that was never opened`);
    follow(round, event);
    const outcome = outcomes.find((name) => event.type === `dossier.${name}`);
    if (!outcome) continue;
    round.isCompleted = outcome === 'completed';
    return { events, ending: event, outcome, rounds: [...rounds.values()], lastRound: round };
  }
  throw new Error('The events do not tell how the dossier ended');
}
