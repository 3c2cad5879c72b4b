/** A guarantee's terms in words. A term that is not named here is not printed. */
import type { CertifiedTerms } from '../../domain/evidence/certified.js';
import { formatMoney, type Money } from '../../domain/money.js';
import type { Cell } from '../../trust/report/types.js';
import { isolated } from '../evidence/phrases.js';

const LABELS = {
  instrument: 'Instrument',
  guaranteeType: 'Type',
  applicableRule: 'Rules',
  demandIndicator: 'Demands',
  expiryCondition: 'Condition of expiry',
  governingLaw: 'Governing law',
  governingLawSubdivision: 'Subdivision of the law',
  placeOfJurisdiction: 'Place of jurisdiction',
  obligor: 'Obligor',
  correspondentGuarantor: 'Correspondent guarantor',
  formInstrument: 'Form',
  confirmationIndicator: 'Confirmation',
  instrumentPurpose: 'Purpose',
  referenceType: 'Underlying transaction',
  contractNumber: 'Transaction number',
  referenceDate: 'Transaction date',
  referenceExpiryDate: 'End of the transaction',
  contractAmount: 'Transaction amount',
  contractCoverage: 'Share covered, in per cent',
  deliverTo: 'Original delivered to',
  deliveryAddress: 'Delivery address',
  deliveryMethod: 'Delivery method',
  deliveryMethodDetails: 'Delivery details',
  guaranteeWording: 'Source of the wording',
  guaranteeText: 'Wording',
};

/** With the terms that head the certificate. */
const CHANGEABLE = {
  beneficiary: 'Beneficiary',
  nominalAmount: 'Amount',
  expiryDate: 'Expiry date',
  ...LABELS,
};

const MEANINGS: Record<string, Record<string, string>> = {
  instrument: { BANK_GTEE: 'Bank guarantee', SURETY_BOND: 'Surety bond', STANDBY_LC: 'Standby letter of credit' },
  guaranteeType: { ADVANCE_PAY: 'Advance payment', PERFORM_CONTRACT: 'Performance of a contract' },
  applicableRule: {
    URDG: 'Uniform Rules for Demand Guarantees (URDG)',
    ISPR: 'International Standby Practices (ISP)',
    UCPR: 'Uniform Customs and Practice for Documentary Credits (UCP)',
    NONE: 'None',
  },
  demandIndicator: {
    NMLT: 'No multiple demands',
    NPRT: 'No partial demands',
    NMPT: 'No multiple and no partial demands',
  },
  referenceType: { CONTRACT: 'Contract' },
  deliveryMethod: { COLL: 'Collection', COUR: 'Courier', MAIL: 'Mail', MESS: 'Messenger', REGM: 'Registered mail' },
  guaranteeWording: {
    WORDING_APPLICANT: 'The applicant',
    WORDING_BENEFICIARY: 'The beneficiary',
    WORDING_GUARANTOR: 'The guarantor',
    STANDARD: 'Standard wording',
  },
};

const ADDRESS = ['street', 'streetAddress', 'houseNumber', 'postalCode', 'city', 'state', 'country'];
/** A longer value is not repeated in the history. */
const SHORT = 80;

type Fields = Record<string, unknown>;

const joined = (parts: unknown[]): string => parts.filter((part) => typeof part === 'string' && part).join(', ');

export const addressOf = ({ address }: Fields): string =>
  typeof address === 'string'
    ? joined(address.split(/\s*\n\s*/))
    : joined(ADDRESS.map((part) => (address as Fields | null)?.[part]));

/** Empty when it is not set. */
export function termOf(terms: CertifiedTerms, name: string): string {
  const value = terms[name];
  if (typeof value === 'string') {
    const other = /^OTHE?R$/.test(value) && terms[`${name}Other`];
    const meanings = MEANINGS[name] ?? {};
    return typeof other === 'string' ? other : Object.hasOwn(meanings, value) ? (meanings[value] ?? '') : value;
  }
  if (typeof value !== 'object' || value === null) return '';
  if ('currency' in value) return formatMoney(value as Money);
  const party = value as Fields;
  // Where an earlier beneficiary lives is not for the present one, nor for whoever is handed the certificate.
  return joined(name === 'beneficiary' ? [party.name] : [party.name, addressOf(party), party.bic]);
}

export function termFacts(terms: CertifiedTerms): Record<string, Cell> {
  const facts = Object.entries(LABELS).map(([name, label]) => [label, termOf(terms, name)] as const);
  return Object.fromEntries(facts.map(([label, text]) => [label, text ? [text] : []]));
}

/** A line for each term that differs. */
export function changesBetween(before: CertifiedTerms, after: CertifiedTerms): string[] {
  const shown = (text: string): string => isolated(text.replaceAll(/\s+/g, ' ')) || 'none';
  return Object.entries(CHANGEABLE).flatMap(([name, label]) => {
    const [was, is] = [termOf(before, name), termOf(after, name)];
    if (was === is) return [];
    return Math.max(was.length, is.length) > SHORT
      ? `${label}: changed`
      : `${label}: from ${shown(was)} to ${shown(is)}`;
  });
}
