/** Whether a request after issue can be granted. It is asked when the request is made, and again at its issue. */
import { invalid, Refusal } from '../../errors.js';
import { formatMoney, type Money, toMinor } from '../../money.js';
import type { Instant } from '../../time.js';
import { isOriginator } from '../audience.js';
import { claimed, drawn, inCurrency, openClaims, remaining, settled } from '../balance.js';
import { isSamePerson } from '../parties.js';
import { type Action, type Core, type Guarantee, isOpen, type Party } from '../state.js';
import { checkTerms } from './issuing.js';
import { wrongStatus } from './requests.js';

function minorOf({ terms }: Guarantee, given: Money, path: string): bigint {
  const { currency } = terms.nominalAmount;
  if (given.currency !== currency)
    throw invalid([{ path: `${path}.currency`, message: `The guarantee is in ${currency}.` }]);
  return toMinor(given);
}

function within(guarantee: Guarantee, amount: Money): bigint {
  const minor = minorOf(guarantee, amount, 'amount');
  if (minor <= remaining(guarantee)) return minor;
  const left = formatMoney(inCurrency(guarantee, remaining(guarantee)));
  throw new Refusal('amount_exceeded', `${formatMoney(amount)} is more than the ${left} that is left.`);
}

/** The open extend-or-pay claims that this expiry date would answer. */
export function extendedBy(guarantee: Guarantee, { expiryDate }: Partial<Core>): Action[] {
  if (expiryDate === undefined) return [];
  return openClaims(guarantee).filter(
    ({ ask }) => ask.kind === 'claim' && ask.extendTo !== null && (expiryDate === null || ask.extendTo <= expiryDate),
  );
}

function checkInForce(guarantee: Guarantee, action: Action, isNew: boolean): void {
  const { status, terms } = guarantee;
  const { ask, direct } = action;
  if (status === 'ISSUED') return;
  if (status !== 'EXPIRED') throw wrongStatus('guarantee', status, 'Nothing can be asked of it.');
  const mayFollowExpiry =
    ask.kind === 'close' ||
    (ask.kind === 'claim' && (!isNew || (direct && action.presentedOn <= (terms.expiryDate ?? '')))) ||
    (ask.kind === 'amendment' && direct && extendedBy(guarantee, ask.changes).length > 0);
  if (!mayFollowExpiry) {
    throw new Refusal(
      'guarantee_expired',
      `The guarantee expired at the end of ${terms.expiryDate}. Only claims made by then go on: the guarantor enters one with its presentedOn.`,
    );
  }
}

function checkClaim(guarantee: Guarantee, claim: Action, amount: Money): void {
  const { demandIndicator } = guarantee.terms;
  const minor = within(guarantee, amount);
  const hasOther = settled(guarantee, 'claim') > 0n || openClaims(guarantee).some((other) => other !== claim);
  if ((demandIndicator === 'NMLT' || demandIndicator === 'NMPT') && hasOther) {
    throw new Refusal(
      'demand_not_allowed',
      `The guarantee allows one demand (${demandIndicator}), and one is paid or open.`,
    );
  }
  if ((demandIndicator === 'NPRT' || demandIndicator === 'NMPT') && minor < remaining(guarantee)) {
    const all = formatMoney(inCurrency(guarantee, remaining(guarantee)));
    throw new Refusal(
      'demand_not_allowed',
      `The guarantee allows no partial demand (${demandIndicator}). Claim ${all}.`,
    );
  }
}

const isBefore = (one: Action, other: Action): boolean => one.sentOn.revision < other.sentOn.revision;

/** The beneficiary gave up a demand for its extension, so only the beneficiary can give the extension up. */
function checkShortening({ terms, actions }: Guarantee, action: Action, { expiryDate }: Partial<Core>): void {
  if (!expiryDate || (terms.expiryDate !== null && expiryDate >= terms.expiryDate)) return;
  for (const claim of actions.filter(({ extended }) => extended)) {
    const granted = claim.ask.kind === 'claim' && claim.ask.extendTo;
    if (!granted || granted <= expiryDate || (action.originator === 'beneficiary' && isBefore(claim, action))) continue;
    const message = `It was extended to ${granted} in place of paying a claim. Only a later request of the beneficiary can shorten that.`;
    throw invalid([{ path: 'expiryDate', message }]);
  }
}

/** What would be left. */
function checkAsk(guarantee: Guarantee, action: Action, isNew: boolean, now: Instant): bigint {
  const { ask } = action;
  const { expiryDate } = guarantee.terms;
  switch (ask.kind) {
    case 'close':
      return 0n;
    case 'release':
      return ask.amount ? remaining(guarantee) - within(guarantee, ask.amount) : 0n;
    case 'claim':
      // At its issue a claim is judged as it was made: no later amendment makes it partial, or one too many.
      if (!isNew) return remaining(guarantee);
      checkClaim(guarantee, action, ask.amount);
      if (ask.extendTo !== null && (expiryDate === null || ask.extendTo <= expiryDate)) {
        throw invalid([
          { path: 'extendTo', message: expiryDate ? `Must be after ${expiryDate}.` : 'The guarantee does not expire.' },
        ]);
      }
      return remaining(guarantee);
    case 'amendment': {
      checkTerms(guarantee, ask.changes, now);
      checkShortening(guarantee, action, ask.changes);
      const left =
        minorOf(guarantee, ask.changes.nominalAmount ?? guarantee.terms.nominalAmount, 'nominalAmount') -
        drawn(guarantee);
      if (left >= 0n) return left;
      throw new Refusal(
        'amount_exceeded',
        `${formatMoney(inCurrency(guarantee, drawn(guarantee)))} is paid or released already. The amount cannot be less.`,
      );
    }
  }
}

export function checkRequest(guarantee: Guarantee, action: Action, now: Instant): void {
  checkInForce(guarantee, action, true);
  checkAsk(guarantee, action, true, now);
}

/** What its issue would take off the guarantee. `said` is the amount that the guarantor sent with it. */
export function takenBy(guarantee: Guarantee, { ask }: Action, said?: Money): Money | null {
  if (ask.kind !== 'claim' && ask.kind !== 'release') return null;
  const asked = ask.amount ?? inCurrency(guarantee, remaining(guarantee));
  if (!said) return asked;
  const minor = minorOf(guarantee, said, 'amount');
  if (ask.kind === 'claim' ? minor <= toMinor(asked) : minor === toMinor(asked)) return inCurrency(guarantee, minor);
  const message =
    ask.kind === 'claim'
      ? `Must not be more than the ${formatMoney(asked)} that is claimed.`
      : `The request releases ${formatMoney(asked)}. To release another amount, return it.`;
  throw invalid([{ path: 'amount', message }]);
}

function checkFullRelease({ terms }: Guarantee, { sentOn }: Action): void {
  if (toMinor(terms.nominalAmount) <= toMinor(sentOn.nominalAmount)) return;
  throw new Refusal(
    'amount_exceeded',
    `The amount was ${formatMoney(sentOn.nominalAmount)} when this full release was sent, and has been raised since. Return it, so that it can be sent again.`,
  );
}

function checkReassignment(guarantee: Guarantee, action: Action, to: Party): void {
  const present = guarantee.terms.beneficiary;
  if (to.uuid === present.uuid) return;
  // It only gave a new address for the one before, or another amendment has named the same successor.
  if (to.uuid === action.beneficiaryId || isSamePerson(to, present)) {
    throw new Refusal('wrong_state', 'The guarantee was reassigned after this amendment was sent. Return it.');
  }
  const isWaiting = (other: Action): boolean =>
    other !== action && isOpen(other) && isOriginator(guarantee, other, 'beneficiary');
  if (guarantee.actions.some(isWaiting)) {
    throw new Refusal('claims_open', 'The present beneficiary has a request that is open. Answer it first.');
  }
}

export function checkGrant(guarantee: Guarantee, action: Action, taken: Money | null, now: Instant): void {
  const { ask } = action;
  checkInForce(guarantee, action, false);
  if (taken) within(guarantee, taken);
  const left = checkAsk(guarantee, action, false, now);
  // A demand that is waiting is cut short only by what its maker sent after it, and not by what is sent in its name.
  const isOwnRequest = !action.direct && action.originator === 'beneficiary';
  const guarded = openClaims(guarantee).filter((claim) => !(isOwnRequest && isBefore(claim, action)));
  if (left < claimed(guarantee, guarded)) {
    throw new Refusal(
      'claims_open',
      'That would leave too little for a claim that is open. Pay or return the claim first.',
    );
  }
  if (ask.kind === 'release' && !ask.amount) checkFullRelease(guarantee, action);
  if (ask.kind === 'amendment' && ask.changes.beneficiary)
    checkReassignment(guarantee, action, ask.changes.beneficiary);
}
