import type { LinkPage, ShownRequest } from '../../../domain/guarantee/link-view.js';
import { formatAmount, formatDay } from '../../../domain/wording/amounts.js';
import { formatTime, type Wording } from '../../../domain/wording/index.js';
import { markup, type Markup } from '../../../domain/wording/markup.js';
import { type Fact, factList, fileRows } from './parts.js';
import { versionOf } from './terms.js';

const STANDINGS = {
  REQUESTED: 'open',
  RESUBMITTED: 'open',
  RETURNED: 'returned',
  WITHDRAWN: 'withdrawn',
  ISSUED: 'done',
} as const;

function detailsOf({ details }: ShownRequest, label: string): Fact[] {
  if (typeof details === 'string') return [[label, details]];
  return Object.entries(details ?? {}).map(([name, value]) => [name, value === true ? '✓' : value]);
}

function entry(wording: Wording, page: LinkPage, request: ShownRequest): Markup {
  const { locale, beneficiary } = wording;
  const words = beneficiary.history;
  const { requestId, kind, issuance, amount, paidAmount } = request;
  const standing = STANDINGS[request.status];
  const day = (value?: string | null): Fact[1] => value && formatDay(locale, value);
  const title = kind === 'release' && !amount ? beneficiary.release.full : beneficiary.kinds[kind];
  const { claimFiles, attachments, supportingDocuments, guaranteeFiles } = request;
  const files = [issuance?.files, claimFiles, attachments, supportingDocuments, guaranteeFiles].flatMap(
    (part) => part ?? [],
  );
  const act = (name: 'resubmit' | 'withdraw'): Markup => markup`<button type="button" class="button" data-act="${name}"
    data-request="${requestId}" aria-describedby="request-${requestId}">${words[name]}</button>`;
  return markup`<li>
    <header><h3 id="request-${requestId}">${title}${amount && ` · ${formatAmount(locale, amount)}`}</h3>
      <span class="pill pill-${standing}">${kind === 'claim' && standing === 'done' ? words.paid : words[standing]}</span></header>
    ${factList([
      [words.sent, request.sender !== 'GUARANTOR' && formatTime(wording, request.sent.date, page.guarantee.timeZone)],
      [words.returnReason, standing === 'returned' && request.declined?.reason],
      [beneficiary.claim.extendTo, day(request.extendTo)],
      [words.examineBy, standing === 'open' && day(request.examinationDeadline)],
      [words.suspendedUntil, standing === 'open' && day(request.extendOrPayDeadline)],
      [beneficiary.terms.paid, paidAmount && paidAmount.amount !== amount?.amount && formatAmount(locale, paidAmount)],
      [words.settled, issuance && `${day(issuance.date)} · ${issuance.ref}`],
      [words.text, request.text ?? request.reason],
      ...detailsOf(request, words.text),
    ])}
    ${files.length > 0 && markup`<ul class="files">${fileRows(wording, files)}</ul>`}
    ${request.version !== null && versionOf(wording, page, request.version)}
    ${(request.mayResubmit || request.mayWithdraw) && markup`<p class="buttons">${request.mayResubmit && act('resubmit')}${request.mayWithdraw && act('withdraw')}</p>`}
  </li>`;
}

/** Every request that the beneficiary may see, newest first, back to the issue. */
export function historyOf(wording: Wording, page: LinkPage): Markup {
  const { history } = wording.beneficiary;
  return markup`<ol class="history">${page.requests.map((request) => entry(wording, page, request))}
    <li><header><h3>${history.issued}</h3><span>${formatDay(wording.locale, page.guarantee.issuance.date)}</span></header>
    ${versionOf(wording, page, 1)}</li></ol>`;
}
