import { fromMinor, type Money, toMinor } from '../money.js';
import { type Action, type ActionKind, type Guarantee, isOpen } from './state.js';

export const inCurrency = ({ terms }: Guarantee, minor: bigint): Money =>
  fromMinor(terms.nominalAmount.currency, minor);

/** Summed from the issued actions each time, so there is no running total that could drift from them. */
export function settled({ actions }: Guarantee, kind: ActionKind): bigint {
  return actions.reduce(
    (sum, action) => (action.ask.kind === kind && action.settled ? sum + toMinor(action.settled) : sum),
    0n,
  );
}

export const drawn = (guarantee: Guarantee): bigint => settled(guarantee, 'claim') + settled(guarantee, 'release');

export const remaining = (guarantee: Guarantee): bigint => toMinor(guarantee.terms.nominalAmount) - drawn(guarantee);

export const openClaims = ({ actions }: Guarantee): Action[] =>
  actions.filter((action) => action.ask.kind === 'claim' && isOpen(action));

/** As much as the open claims could still be paid. */
export function claimed(guarantee: Guarantee, claims = openClaims(guarantee)): bigint {
  const sum = claims.reduce((total, { ask }) => (ask.kind === 'claim' ? total + toMinor(ask.amount) : total), 0n);
  return sum < remaining(guarantee) ? sum : remaining(guarantee);
}

/** What the guarantor may yet have to pay. After expiry, that is only what was claimed in time. */
export function available(guarantee: Guarantee): bigint {
  if (guarantee.status === 'EXPIRED') return claimed(guarantee);
  return guarantee.status === 'CLOSED' || guarantee.status === 'RELEASED' ? 0n : remaining(guarantee);
}
