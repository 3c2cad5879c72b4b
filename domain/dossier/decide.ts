import { approvalFailed, judged } from '../approval/rules.js';
import { notFound, Refusal } from '../errors.js';
import type { Decision } from '../lifecycle.js';
import { inMegabytes, limits } from '../limits.js';
import { stamped, stampFailed } from '../stamp/rules.js';
import { type Instant, later } from '../time.js';
import { Change } from './change.js';
import type { Command, CommandOf } from './commands.js';
import { approve, askProviderCode, turnDown, view } from './rules/answers.js';
import { cancel, expire } from './rules/closing.js';
import { sendCode, shareSession, tryCode, unblock } from './rules/codes.js';
import { addInvitee, correct, delegate, extend, remindByHand } from './rules/course.js';
import { lookAgain, lookedUp } from './rules/identification.js';
import { expireInvites, invite, remind, revoke } from './rules/invites.js';
import { delivered, dropOutdatedMessages } from './rules/messages.js';
import {
  parentNotTold,
  parentTold,
  renewalFailed,
  renewed,
  reportFailed,
  reportSealed,
  signed,
  signingFailed,
  signingRefused,
} from './rules/signatures.js';
import { lapseAuthorizations } from './rules/qualified.js';
import { missSignIn, resume, signIn, startPasscode } from './rules/sign-ins.js';
import { create, prepare, resubmit, update } from './rules/terms.js';
import type { Dossier } from './state.js';

type Rule<Type extends Command['type']> = (change: Change, command: CommandOf<Type>) => void;

const RULES: { [Type in Command['type']]: Rule<Type> } = {
  create: () => {},
  tick: () => {},
  update,
  prepare,
  invite,
  revoke,
  resubmit,
  cancel,
  addInvitee,
  correct,
  remind: remindByHand,
  unblock,
  extend,
  view,
  approve,
  askProviderCode,
  decline: turnDown,
  return: turnDown,
  delegate,
  sendCode,
  tryCode,
  shareSession,
  startPasscode,
  signIn,
  missSignIn,
  resume,
  signed,
  signingFailed,
  signingRefused,
  stamped,
  stampFailed,
  judged,
  approvalFailed,
  lookAgain,
  lookedUp,
  delivered,
  reportSealed,
  reportFailed,
  renewed,
  renewalFailed,
  parentTold,
  parentNotTold,
};

const GROWING = new Set<Command['type']>(['update', 'invite', 'resubmit', 'addInvitee', 'correct', 'delegate']);

/** Temporal carries the state as one payload of at most 2 MB. The other half is room for signers' answers. */
function withinSize(change: Change): Change {
  if (new TextEncoder().encode(JSON.stringify(change.dossier)).length <= limits.stateBytes) return change;
  const size = inMegabytes(limits.stateBytes);
  throw new Refusal('dossier_too_large', `A dossier's texts and addresses take at most ${size} in all. Shorten them.`);
}

export function decide(dossier: Dossier | null, command: Command, now: Instant): Decision<Dossier> | null {
  if (dossier === null) {
    if (command.type !== 'create') throw notFound('dossier');
    return conclude(withinSize(create(command, now)));
  }
  const before = JSON.stringify(dossier);
  const change = new Change(JSON.parse(before) as Dossier, later(now, dossier.updatedAt));
  // Deadlines come first, so that no command slips in between a deadline and its timer.
  lapseAuthorizations(change);
  expire(change);
  expireInvites(change);
  (RULES[command.type] as Rule<Command['type']>)(change, command);
  remind(change);
  dropOutdatedMessages(change);
  if (GROWING.has(command.type)) withinSize(change);
  const unchanged = change.events.length === 0 && JSON.stringify(change.dossier) === before;
  return unchanged ? null : conclude(change);
}

function conclude({ dossier, events, now }: Change): Decision<Dossier> {
  return { state: { ...dossier, revision: dossier.revision + 1, updatedAt: now }, events };
}
