/** Whether a request after issue can be granted. It is asked when the request is made, and again at its issue. */
import { invalid, Refusal } from '../../errors.js';
import { formatMoney, type Money, toMinor } from '../../money.js';
import type { Instant } from '../../time.js';
import { isOriginator } from '../audience.js';
import { claimed, drawn, inCurrency, openClaims, remaining, settled } from '../balance.js';
import { type Action, type Core, type Guarantee, isOpen } from '../state.js';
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
  const { status } = guarantee;
  const { ask, direct } = action;
  if (status === 'ISSUED') return;
  if (status !== 'EXPIRED') throw wrongStatus('guarantee', status, 'Nothing can be asked of it.');
  const mayFollowExpiry =
    ask.kind === 'close' ||
    (ask.kind === 'claim' && !isNew) ||
    (ask.kind === 'amendment' && direct && extendedBy(guarantee, ask.changes).length > 0);
  if (!mayFollowExpiry) {
    throw new Refusal(
      'guarantee_expired',
      `The guarantee expired at the end of ${guarantee.terms.expiryDate}. Only claims made by then go on.`,
    );
  }
}

function checkClaim(guarantee: Guarantee, claim: Action, amount: Money, isNew: boolean): void {
  const { demandIndicator } = guarantee.terms;
  const minor = within(guarantee, amount);
  // At its issue a claim is judged as it was made: no later amendment makes it partial, or one too many.
  if (!isNew) return;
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
      checkClaim(guarantee, action, ask.amount, isNew);
      if (isNew && ask.extendTo !== null && (expiryDate === null || ask.extendTo <= expiryDate)) {
        throw invalid([
          { path: 'extendTo', message: expiryDate ? `Must be after ${expiryDate}.` : 'The guarantee does not expire.' },
        ]);
      }
      return remaining(guarantee);
    case 'amendment': {
      checkTerms(guarantee, ask.changes, now);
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

export function checkGrant(guarantee: Guarantee, action: Action, now: Instant): void {
  const { ask } = action;
  checkInForce(guarantee, action, false);
  const left = checkAsk(guarantee, action, false, now);
  const isOwnRequest = !action.direct && action.originator === 'beneficiary';
  // A demand that is waiting must not be cut short by anyone but its maker, not even in its maker's name.
  if (left < claimed(guarantee) && !isOwnRequest) {
    throw new Refusal(
      'claims_open',
      'That would leave too little for a claim that is open. Pay or return the claim first.',
    );
  }
  const isReassignment =
    ask.kind === 'amendment' &&
    (ask.changes.beneficiary ?? guarantee.terms.beneficiary).uuid !== guarantee.terms.beneficiary.uuid;
  if (
    isReassignment &&
    guarantee.actions.some(
      (other) => other !== action && isOpen(other) && isOriginator(guarantee, other, 'beneficiary'),
    )
  ) {
    throw new Refusal('claims_open', 'The present beneficiary has a request that is open. Answer it first.');
  }
}
