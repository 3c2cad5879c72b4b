/** A term that is sent where it can change nothing must say what holds. Ignored, it would pass for agreed. */
import { isDeepStrictEqual } from 'node:util';
import { invalid } from '../errors.js';
import type { Paper, Papers } from './papers.js';
import { personOf, updated } from './parties.js';
import { type AskRequest, type BeneficiaryRequest, type Restated, restated, unamendable } from './requests.js';
import type { Action, Guarantee, Party } from './state.js';
import { fieldsOf, termsAfter, versionsOf } from './terms.js';

type Fields = Paper['fields'];

function names(given: BeneficiaryRequest, party: Party): boolean {
  if (party.registered) return given.uuid === party.uuid;
  const isNamed = (given.uuid ?? party.uuid) === party.uuid && personOf({ ...party, ...given }) === personOf(party);
  return isNamed && isDeepStrictEqual(updated(party, given), party);
}

function check(guarantee: Guarantee, given: Restated, terms: Fields, among: object, message: string): void {
  const holding: Fields = {
    amount: terms.nominalAmount ?? null,
    ...terms,
    applicant: { uuid: guarantee.applicant.uuid },
    guarantor: { uuid: guarantee.guarantor.uuid },
    gvpDelivery: guarantee.delivered ? 'APPLICANT_BENEFICIARY' : 'APPLICANT_ONLY',
  };
  const differing = Object.entries(fieldsOf(given))
    .filter(([name, value]) => name in among && !isDeepStrictEqual(value, holding[name]))
    .map(([name]) => name);
  if (given.beneficiary && !names(given.beneficiary, terms.beneficiary as unknown as Party))
    differing.push('beneficiary');
  if (differing.length > 0) throw invalid(differing.map((path) => ({ path, message })));
}

export function checkUnamended(guarantee: Guarantee, given: AskRequest, present: Fields): void {
  const message = 'Is not what the guarantee says, and cannot be amended. Leave it out. A new amount is nominalAmount.';
  check(guarantee, { ...given, beneficiary: undefined }, present, unamendable.shape, message);
}

/** With no `action`, for the issue of the guarantee itself. */
export function checkRestated(guarantee: Guarantee, papers: Papers, given: Restated, action?: Action): void {
  const present = versionsOf(guarantee, papers).at(-1) ?? {};
  const terms = { ...(action ? termsAfter(present, action, papers) : present) };
  const ask = action?.ask;
  if (ask?.kind === 'release') terms.releaseType = ask.amount ? 'PARTIAL' : 'FULL';
  if (ask?.kind === 'claim') terms.extendTo = ask.extendTo;
  // The rules judge what is paid or released.
  const said = ask && 'amount' in ask ? { ...given, amount: undefined } : given;
  const message = 'Differs from the request, which is issued as it is. Leave this out, or return the request.';
  check(guarantee, said, terms, restated.shape, message);
}
