import { dayOf } from '../../../domain/calendar.js';
import type { LinkPage, ShownTerms } from '../../../domain/guarantee/link-view.js';
import { formatAmount, formatDay } from '../../../domain/wording/amounts.js';
import { fill, type Wording } from '../../../domain/wording/index.js';
import { markup, type Markup } from '../../../domain/wording/markup.js';
import { factList } from './parts.js';

const RULES: Record<string, string> = { URDG: 'URDG 758', ISPR: 'ISP98', UCPR: 'UCP 600' };

export function expiryOf(
  { beneficiary: { terms }, locale }: Wording,
  { expiryDate }: ShownTerms,
  zone: string,
): string {
  return expiryDate ? fill(terms.endOfDay, { day: formatDay(locale, expiryDate), zone }) : terms.unlimited;
}

function lawOf(locale: string, { governingLaw: law, governingLawOther, governingLawSubdivision }: ShownTerms): string {
  const country =
    law === 'OTHER' ? governingLawOther : law && new Intl.DisplayNames(locale, { type: 'region' }).of(law);
  return [governingLawSubdivision, country].filter(Boolean).join(', ');
}

export function termList(wording: Wording, terms: ShownTerms, zone: string): Markup {
  const { locale, beneficiary } = wording;
  const words = beneficiary.terms;
  const types: Record<string, string> = beneficiary.types;
  const type = terms.guaranteeType ?? '';
  const text = markup`<h3>${words.wording}</h3><p class="prose" dir="auto">${terms.guaranteeText}</p>`;
  return markup`${factList([
    [words.beneficiary, terms.beneficiary.name],
    [words.obligor, terms.obligor?.name],
    [words.type, type === 'OTHER' ? terms.guaranteeTypeOther : (types[type] ?? type)],
    [words.nominal, formatAmount(locale, terms.nominalAmount)],
    [words.expiry, expiryOf(wording, terms, zone)],
    [words.expiryCondition, terms.expiryCondition],
    [words.demands, beneficiary.demands[terms.demandIndicator ?? 'any']],
    [words.rules, terms.applicableRule === 'OTHR' ? terms.applicableRuleOther : RULES[terms.applicableRule ?? '']],
    [words.law, lawOf(locale, terms)],
    [words.jurisdiction, terms.placeOfJurisdiction],
    [words.contract, terms.contractNumber],
    [words.contractAmount, terms.contractAmount && formatAmount(locale, terms.contractAmount)],
    [words.purpose, terms.instrumentPurpose],
  ])}${terms.guaranteeText && text}`;
}

/** The terms as one version had them, folded away. */
export function versionOf(
  wording: Wording,
  { versions, guarantee: { timeZone } }: LinkPage,
  number: number,
): Markup | null {
  const terms = versions[number - 1];
  if (!terms || versions.length === 1) return null;
  const day = formatDay(wording.locale, dayOf(terms.since, timeZone));
  return markup`<details><summary>${fill(wording.beneficiary.history.version, { version: number, day })}</summary>
    ${termList(wording, terms, timeZone)}</details>`;
}
