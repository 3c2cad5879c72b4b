import type { GuaranteeVerification, Particulars } from '../../domain/evidence/guarantee-verification.js';
import { formatMoney } from '../../domain/money.js';
import { formatDate } from '../../domain/time.js';
import { fill, formatTime, type Wording } from '../../domain/wording/index.js';
import { type Markup, markup } from '../../domain/wording/markup.js';
import { fact, heading } from './parts.js';

const plain = (label: string, text: string): Markup => fact(label, markup`<bdi>${text}</bdi>`);

/** Amounts are written as the certificate writes them, since they are here to be compared. */
function particularFacts(wording: Wording, particulars: Particulars): Markup[] {
  const words = wording.beneficiary.terms;
  return [
    plain(words.applicant, particulars.applicant),
    plain(words.beneficiary, particulars.beneficiary),
    plain(wording.guaranteeCheck.nominalAmount, formatMoney(particulars.nominalAmount)),
    plain(words.paid, formatMoney(particulars.paidAmount)),
    plain(words.released, formatMoney(particulars.releasedAmount)),
    plain(words.available, formatMoney(particulars.availableAmount)),
  ];
}

export function guaranteeRecord(wording: Wording, found: GuaranteeVerification): Markup {
  const words = wording.guaranteeCheck;
  const { inForce, particulars, version, expiryDate, timeZone } = found;
  const date = (day: string): string => formatDate(day, wording.locale, 'UTC');
  const expiry = expiryDate ? fill(words.endOfDay, { date: date(expiryDate), zone: timeZone }) : words.unlimited;
  return markup`${heading(inForce ? 'check' : 'alert', inForce ? words.inForce : words.ended)}
  <p>${particulars ? words.byCode : words.byFile}</p>
  ${version > 1 && markup`<p class="caution">${words.amended}</p>`}
  <dl>
    ${fact(wording.beneficiary.terms.guarantor, markup`<strong><bdi>${found.guarantor}</bdi></strong>`)}
    ${plain(words.ref, found.ref)}
    ${plain(words.date, date(found.date))}
    ${plain(words.expiry, expiry)}
    ${particulars !== null && particularFacts(wording, particulars)}
    ${plain(words.version, String(version))}
    ${fact(words.fingerprint, markup`<code>${found.documentHash}</code>`)}
    ${plain(words.checkedAt, formatTime(wording, found.checkedAt, timeZone))}
  </dl>`;
}
