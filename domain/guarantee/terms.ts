/** The rules between a request's fields, and the terms that follow from them. */
import { isDeepStrictEqual } from 'node:util';
import { type InputError, invalid } from '../errors.js';
import { normalized } from '../money.js';
import type { Paper, Papers } from './papers.js';
import { amendable, type Amendment, type Application, type AskRequest } from './requests.js';
import type { Action, ActionKind, Ask, Core, Guarantee, Party } from './state.js';

type Fields = Paper['fields'];
type Terms = Omit<Amendment & Partial<Application>, 'beneficiary'>;

function* faultsOf(given: Terms, whole: Terms, hasWordingFile: boolean): Generator<[path: string, message: string]> {
  const isOwnWording =
    given.guaranteeWording === 'WORDING_APPLICANT' || given.guaranteeWording === 'WORDING_BENEFICIARY';
  if (isOwnWording && !given.guaranteeText && !hasWordingFile) {
    yield ['guaranteeText', `With ${given.guaranteeWording}, send the wording here or as a file in guaranteeFiles.`];
  }
  for (const needsLaw of ['placeOfJurisdiction', 'governingLawSubdivision'] as const) {
    if (whole[needsLaw] && !whole.governingLaw) yield [needsLaw, 'Needs a governingLaw.'];
  }
  if (whole.validity === 'LIMITED' && !whole.expiryDate) yield ['expiryDate', 'Is required when validity is LIMITED.'];
  if (whole.validity === 'UNLIMITED' && given.expiryDate)
    yield ['expiryDate', 'Must be left out when validity is UNLIMITED.'];
  for (const coded of ['guaranteeType', 'guaranteeWording', 'governingLaw', 'applicableRule'] as const) {
    if (/^OTHE?R$/.test(whole[coded] ?? '') && !whole[`${coded}Other`])
      yield [`${coded}Other`, `Is required when ${coded} is ${whole[coded]}.`];
  }
  if (whole.referenceDate && whole.referenceExpiryDate && whole.referenceExpiryDate < whole.referenceDate) {
    yield ['referenceExpiryDate', 'Must not be before referenceDate.'];
  }
}

function checkFields(given: Terms, whole: Terms, files: Paper['files']): void {
  const faults = [...faultsOf(given, whole, (files.guaranteeFiles ?? []).length > 0)];
  if (faults.length > 0) throw invalid(faults.map(([path, message]): InputError => ({ path, message })));
}

/** As they are kept: amounts with their currency's decimals, and the beneficiary as it was identified. */
export function fieldsOf(given: Omit<AskRequest & Partial<Application>, 'beneficiary'>, beneficiary?: Party): Fields {
  const amounts = (['nominalAmount', 'contractAmount', 'amount'] as const).map((name) => [
    name,
    given[name] && normalized(given[name]),
  ]);
  return JSON.parse(JSON.stringify({ ...given, ...Object.fromEntries(amounts), beneficiary })) as Fields;
}

export function coreOf(given: Application, beneficiary: Party, files: Paper['files']): Core {
  checkFields(given, given, files);
  return {
    beneficiary,
    nominalAmount: normalized(given.nominalAmount),
    expiryDate: given.expiryDate ?? null,
    demandIndicator: given.demandIndicator ?? null,
    underUrdg: given.applicableRule === 'URDG',
  };
}

/** The terms that an amendment's paper changes. Wording that comes as a file replaces that which came as text. */
export function changedBy({ fields, files }: Pick<Paper, 'fields' | 'files'>, repeats: string[]): Fields {
  const changes = Object.entries(fields).filter(([name]) => name in amendable && !repeats.includes(name));
  return { ...(files.guaranteeFiles?.length ? { guaranteeText: null } : {}), ...Object.fromEntries(changes) };
}

/** A date alone limits a guarantee that was unlimited, and the other way round its date goes. */
function amended(terms: Fields, changes: Fields): Fields {
  if (changes.validity === 'UNLIMITED') return { ...terms, ...changes, expiryDate: null };
  return { ...terms, ...changes, ...(changes.expiryDate ? { validity: 'LIMITED' } : {}) };
}

/** The terms as a request's issue would leave them. */
export function termsAfter(terms: Fields, { ask, paper }: Action, papers: Papers): Fields {
  return ask.kind === 'amendment' ? amended(terms, changedBy(papers(paper), ask.repeats)) : terms;
}

export const issuedAmendments = ({ actions, amendments }: Guarantee): Action[] =>
  amendments.flatMap((id) => actions.filter((action) => action.id === id));

/** The terms as issued, and then as each amendment left them. */
export function versionsOf(guarantee: Guarantee, papers: Papers): Fields[] {
  const versions = [papers(guarantee.request.paper).fields];
  for (const action of issuedAmendments(guarantee)) versions.push(termsAfter(versions.at(-1) ?? {}, action, papers));
  return versions;
}

/** What it only repeats is no change, so that a copy of the terms cannot undo what is amended while it waits. */
function amendmentOf(given: Amendment, named: Party | undefined, present: Fields, files: Paper['files']): Ask {
  const fields = fieldsOf(given, named);
  const repeats = Object.keys(amendable).filter(
    (name) => name in fields && isDeepStrictEqual(fields[name], present[name]),
  );
  const changed = changedBy({ fields, files }, repeats);
  if (Object.keys(changed).length === 0 && given.details === undefined) {
    throw invalid([
      { path: '', message: 'An amendment needs something to change: a term, details, or a file in guaranteeFiles.' },
    ]);
  }
  const { guaranteeWording, nominalAmount, expiryDate, validity, demandIndicator } = changed as Terms;
  checkFields({ ...given, guaranteeWording }, amended(present, changedBy({ fields, files }, [])) as Terms, files);
  const changes = {
    ...('beneficiary' in changed && { beneficiary: named }),
    ...(nominalAmount && { nominalAmount }),
    ...((expiryDate || validity === 'UNLIMITED') && { expiryDate: expiryDate ?? null }),
    ...(demandIndicator && { demandIndicator }),
  };
  return { kind: 'amendment', changes, repeats };
}

const fault = (path: string, message: string): Error => invalid([{ path, message }]);

function releaseOf({ amount, releaseType }: AskRequest): Ask {
  if (releaseType === 'PARTIAL' && !amount) throw fault('amount', 'Is required when releaseType is PARTIAL.');
  if (releaseType === 'FULL' && amount) throw fault('amount', 'Must be left out when releaseType is FULL.');
  return { kind: 'release', amount: amount ? normalized(amount) : null };
}

function claimOf({ amount, text, claimType, extendTo }: AskRequest, files: Paper['files']): Ask {
  if (!amount) throw fault('amount', 'Is required.');
  if (!text && !files.claimFiles?.length) throw fault('text', 'Send the demand here, or as a file in claimFiles.');
  if (claimType === 'EXTEND_OR_PAY' && !extendTo)
    throw fault('extendTo', 'Is required when claimType is EXTEND_OR_PAY.');
  if (claimType === 'PAY' && extendTo) throw fault('extendTo', 'Must be left out when claimType is PAY.');
  return { kind: 'claim', amount: normalized(amount), extendTo: extendTo ?? null };
}

/** `present` is the terms as they stand. */
export function askOf(
  kind: ActionKind,
  given: AskRequest,
  beneficiary: Party | undefined,
  present: Fields,
  files: Paper['files'],
): Ask {
  if (kind === 'amendment') return amendmentOf(given, beneficiary, present, files);
  if (kind === 'release') return releaseOf(given);
  return kind === 'claim' ? claimOf(given, files) : { kind };
}
