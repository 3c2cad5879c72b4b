import { notFound } from '../errors.js';
import { type Decision, setBack } from '../lifecycle.js';
import { settleDelivery } from '../outbox.js';
import { type Instant, later, plusSeconds } from '../time.js';
import { Change } from './change.js';
import type { Command, CommandOf } from './commands.js';
import { judge, openReview, submit, wrongState } from './review.js';
import { type Identification, isOpen, stateAt } from './state.js';

type Rule<Type extends Command['type']> = (change: Change, command: CommandOf<Type>) => void;

const RULES: { [Type in Command['type']]: Rule<Type> } = {
  create: () => {},
  tick: () => {},
  submit,
  openReview,
  judge,
  cancel,
  erase,
  done,
  failed,
  delivered,
};

export function decide(
  before: Identification | null,
  command: Command,
  realNow: Instant,
): Decision<Identification> | null {
  if (before === null) {
    // Retention may take the record while work on it is under way.
    if (['tick', 'delivered', 'done', 'failed'].includes(command.type)) return null;
    if (command.type !== 'create') throw notFound('identification');
    return conclude(create(command, realNow));
  }
  const text = JSON.stringify(before);
  const change = new Change(JSON.parse(text) as Identification, later(realNow, before.updatedAt));
  // Time comes first, so that nothing slips in between the deadline and its timer.
  if (stateAt(before, change.now) !== before.state) {
    change.enter('expired');
    change.record('expired', { was: before.state });
  }
  (RULES[command.type] as Rule<Command['type']>)(change, command);
  return JSON.stringify(change.identification) === text ? null : conclude(change);
}

const conclude = ({ identification, events, now }: Change): Decision<Identification> => ({
  state: { ...identification, revision: identification.revision + 1, updatedAt: now },
  events,
});

function create({ subject, terms, evidence, keyId }: CommandOf<'create'>, now: Instant): Change {
  const change = new Change(
    {
      version: 1,
      ...subject,
      ...terms,
      revision: 0,
      state: 'pending',
      createdAt: now,
      updatedAt: now,
      expiresAt: null,
      decidedAt: null,
      endedAt: null,
      submissions: [],
      reviewLinks: [],
      chores: {},
      outbox: [],
      bounce: null,
      imagesDeletedAt: null,
      erasedAt: null,
    },
    now,
  );
  change.record('created', { method: terms.method, review: terms.review, keyId });
  if (terms.vouchedBy !== null) {
    change.enter('approved');
    change.record('approved', { vouchedBy: terms.vouchedBy, keyId });
  } else if (evidence) submit(change, { evidence, keyId });
  else change.enter('pending', terms.expiresIn);
  return change;
}

/** On request this also takes back an approval that was given in error. */
function cancel(change: Change, { cause, keyId }: CommandOf<'cancel'>): void {
  const { identification } = change;
  const was = identification.state;
  if (!isOpen(identification)) {
    if (was === 'cancelled' || cause === 'data_changed') return;
    if (was !== 'approved') throw wrongState(identification, 'There is nothing to cancel.');
  }
  change.enter('cancelled');
  change.record('cancelled', { cause, was, keyId });
}

/** Notes that the person's data is gone. Nothing that is left to do could be done without it. */
function erase(change: Change): void {
  const { identification, now } = change;
  if (identification.erasedAt !== null) return;
  if (isOpen(identification)) {
    change.record('cancelled', { cause: 'erased', was: identification.state, keyId: null });
    change.enter('cancelled');
  }
  if (identification.chores.deleteImages) imagesDeleted(change);
  Object.assign(identification, { erasedAt: now, chores: {}, outbox: [], bounce: null, reviewLinks: [] });
  change.record('dataErased');
}

function imagesDeleted(change: Change): void {
  change.identification.imagesDeletedAt = change.now;
  const hashes = change.identification.submissions.flatMap(({ images }) => images.map(({ sha256 }) => sha256));
  change.record('imagesDeleted', { hashes });
}

function done(change: Change, { chore, submission }: CommandOf<'done'>): void {
  const { chores, submissions } = change.identification;
  if (!chores[chore] || submission !== submissions.length) return;
  delete chores[chore];
  if (chore === 'refer') change.record('referred', { submission });
  if (chore === 'deleteImages') imagesDeleted(change);
}

function failed({ identification, now }: Change, { chore, submission, failure }: CommandOf<'failed'>): void {
  const held = identification.chores[chore];
  if (!held || submission !== identification.submissions.length) return;
  held.setback = setBack(held.setback, failure, now);
  // A legal hold may last for years.
  if (failure.code === 'on_hold') held.setback.retryAt = plusSeconds(now, 3600);
}

function delivered({ identification, now }: Change, { deliveries }: CommandOf<'delivered'>): void {
  for (const delivery of deliveries) {
    const settled = settleDelivery(identification, delivery, now);
    if (settled) identification.bounce = settled.bounce;
  }
}
