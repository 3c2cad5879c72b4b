/** The rules between a request's fields, and the terms that follow from them. */
import { type InputError, invalid } from '../errors.js';
import { normalized } from '../money.js';
import type { Paper, Papers } from './papers.js';
import { amendable, type Amendment, type Application, type AskRequest } from './requests.js';
import type { ActionKind, Ask, Core, Guarantee, Party } from './state.js';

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

/** A date alone limits a guarantee that was unlimited, and the other way round its date goes. */
function amended(terms: Fields, amendment: Fields): Fields {
  const changes = Object.fromEntries(Object.entries(amendment).filter(([name]) => name in amendable));
  if (changes.validity === 'UNLIMITED') return { ...terms, ...changes, expiryDate: null };
  return { ...terms, ...changes, ...(changes.expiryDate ? { validity: 'LIMITED' } : {}) };
}

/** The terms as issued, and then as each amendment left them. */
export function versionsOf({ request, actions, amendments }: Guarantee, papers: Papers): Fields[] {
  const versions = [papers(request.paper).fields];
  for (const action of amendments.flatMap((id) => actions.filter((candidate) => candidate.id === id))) {
    const terms = amended(versions.at(-1) ?? {}, papers(action.paper).fields);
    // It may have said LIMITED of a date that another amendment took away while it waited.
    versions.push({ ...terms, validity: terms.expiryDate ? 'LIMITED' : 'UNLIMITED' });
  }
  return versions;
}

function changesOf(
  given: Amendment,
  beneficiary: Party | undefined,
  present: Fields,
  files: Paper['files'],
): Partial<Core> {
  const fields = fieldsOf(given, beneficiary);
  if (!Object.keys(fields).some((name) => name in amendable || name === 'details') && !files.guaranteeFiles?.length) {
    throw invalid([
      { path: '', message: 'An amendment needs something to change: a term, details, or a file in guaranteeFiles.' },
    ]);
  }
  checkFields(given, amended(present, fields) as Terms, files);
  return {
    ...(beneficiary && { beneficiary }),
    ...(given.nominalAmount && { nominalAmount: normalized(given.nominalAmount) }),
    ...((given.expiryDate || given.validity === 'UNLIMITED') && { expiryDate: given.expiryDate ?? null }),
    ...(given.demandIndicator && { demandIndicator: given.demandIndicator }),
  };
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
  if (kind === 'amendment') return { kind, changes: changesOf(given, beneficiary, present, files) };
  if (kind === 'release') return releaseOf(given);
  return kind === 'claim' ? claimOf(given, files) : { kind };
}
