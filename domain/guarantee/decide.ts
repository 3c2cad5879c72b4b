import { notFound } from '../errors.js';
import type { Decision } from '../lifecycle.js';
import { type Instant, later } from '../time.js';
import { isParty, seesGuarantee, seesRequest } from './audience.js';
import { Change } from './change.js';
import type { Actor, Command, CommandOf } from './commands.js';
import { problemsOf } from './describe.js';
import { ask, askAgain, grant } from './rules/actions.js';
import { admit, deliver, delivered, dropDeadCodes, sendCode, tryCode, unblock } from './rules/beneficiary.js';
import { expire, warn } from './rules/ending.js';
import { issue, issuingFailed, open, resubmit, sealed, signatoriesDone, signatoriesInvited } from './rules/issuing.js';
import { renewalFailed, renewed } from './rules/renewal.js';
import { giveBack, remind, withdraw } from './rules/requests.js';
import { type Guarantee, type Role, roles } from './state.js';

type Rule<Type extends Command['type']> = (change: Change, command: CommandOf<Type>) => void;

const RULES: { [Type in Command['type']]: Rule<Type> } = {
  request: () => {},
  tick: () => {},
  resubmit,
  issue,
  return: giveBack,
  withdraw,
  deliver,
  unblock,
  ask,
  askAgain,
  grant,
  sendCode,
  tryCode,
  signatoriesInvited,
  signatoriesDone,
  sealed,
  issuingFailed,
  renewed,
  renewalFailed,
  delivered,
};

/** Asked again here, since the guarantee may have passed to someone else since the API read it. */
function identify(guarantee: Guarantee, type: Command['type'], by: Actor, now: Instant): void {
  if ('linkId' in by) {
    if (type !== 'sendCode' && type !== 'tryCode') admit(guarantee, by, now);
  } else if (!isParty(guarantee, by) || !(seesRequest(guarantee, by.role) || seesGuarantee(guarantee, by.role))) {
    throw notFound('guarantee');
  }
}

export function decide(before: Guarantee | null, command: Command, realNow: Instant): Decision<Guarantee> | null {
  if (before === null) {
    if (command.type !== 'request') throw notFound('guarantee');
    return conclude(open(command, realNow));
  }
  const text = JSON.stringify(before);
  const guarantee = JSON.parse(text) as Guarantee;
  const now = later(realNow, before.updatedAt);
  const by = 'by' in command ? command.by : undefined;
  if (by) identify(guarantee, command.type, by, now);

  // Time comes first, so that no claim slips in between the expiry and its timer.
  const change = new Change(guarantee, now);
  expire(change);
  change.by = by;
  (RULES[command.type] as Rule<Command['type']>)(change, command);
  change.by = undefined;
  for (const rule of [expire, warn, remind, dropDeadCodes]) rule(change);
  tellOfProblems(change, before);
  return change.events.length === 0 && JSON.stringify(guarantee) === text ? null : conclude(change);
}

/** Nothing stalls in silence: a problem that comes or goes is news, though each new attempt is not. */
function tellOfProblems(change: Change, before: Guarantee): void {
  const { guarantee } = change;
  const codes = (of: Guarantee, role: Role): string =>
    problemsOf(of, role)
      .map(({ code }) => code)
      .join();
  const untold = roles.filter((role) => codes(before, role) !== codes(guarantee, role) && !change.hasTold(role));
  if (untold.length > 0) change.record(guarantee.issuedAt ? 'guarantee' : 'request', 'problemsChanged', {}, untold);
}

function conclude({ guarantee, events, now }: Change): Decision<Guarantee> {
  return { state: { ...guarantee, revision: guarantee.revision + 1, updatedAt: now }, events };
}
