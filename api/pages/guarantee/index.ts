import type { SignerView } from '../../../domain/dossier/signer-view.js';
import type { LinkPage } from '../../../domain/guarantee/link-view.js';
import type { Money } from '../../../domain/money.js';
import { formatAmount } from '../../../domain/wording/amounts.js';
import { fill, type Wording } from '../../../domain/wording/index.js';
import { markup, type Markup } from '../../../domain/wording/markup.js';
import { layout, masthead, pageData } from '../layout.js';
import { opening } from '../signer.js';
import { type Card, cardPage } from '../status.js';
import { historyOf } from './history.js';
import { factList, fileRow, fileRows, panel } from './parts.js';
import { expiryOf, termList } from './terms.js';

const BUNDLE = 'beneficiary';

/** What web/beneficiary/context.ts reads. */
function data(wording: Wording, authentication: SignerView['authentication'], page: LinkPage | null): Markup {
  const { locale, code, trouble, viewer, beneficiary, signing } = wording;
  const words = { locale, code, trouble, viewer, beneficiary, signing };
  return pageData({
    view: { authentication },
    page: page && { ...page, versions: [] },
    now: Date.now(),
    wording: words,
  });
}

/** Before the code. With no `authentication`, the guarantee has passed to someone else. */
export function gatePage(
  wording: Wording,
  names: { organization: string; ref: string },
  authentication: SignerView['authentication'],
): string {
  const { status, beneficiary: words } = wording;
  const show = ({ text, ...card }: Card): string => {
    const view = { organization: { name: names.organization }, name: fill(words.name, names) };
    const link = { view, data: data(wording, authentication, null) };
    return cardPage(wording, { ...card, text: fill(text, names) }, link, BUNDLE);
  };
  if (!authentication) return show({ icon: 'forward', ...words.news.reassigned });
  if (authentication.blocked) return show({ icon: 'lock', title: status.blocked.title, text: words.gate.blocked });
  const more = markup`${opening(wording, words.gate.noScript)}<div id="gate" hidden></div>`;
  return show({ icon: 'lock', title: status.code.title, text: words.gate.text, more });
}

function summary(wording: Wording, { guarantee, offers }: LinkPage): Markup {
  const { beneficiary: words, locale } = wording;
  const { status, issuance, guarantor } = guarantee;
  const names = { ref: issuance.ref, organization: guarantor.name };
  const unlessZero = (money: Money): string | false => /[1-9]/.test(money.amount) && formatAmount(locale, money);
  const remark =
    status === 'EXPIRED'
      ? fill(words.news.expired.text, names)
      : status === 'ISSUED'
        ? offers.release && !offers.claim && words.demands[guarantee.demandIndicator ?? 'any']
        : words.ended;
  const buttons = [
    offers.claim && markup`<button type="button" class="button primary" data-act="claim">${words.claim.open}</button>`,
    offers.release && markup`<button type="button" class="button" data-act="release">${words.release.open}</button>`,
  ];
  return markup`<section class="panel" id="summary">
    <header><div><p class="instrument">${words.instruments[guarantee.instrument]}</p>
      <h1 tabindex="-1">${fill(words.name, names)}</h1></div>
      <span class="pill pill-${status === 'ISSUED' ? 'done' : 'withdrawn'}">${words.statuses[status]}</span></header>
    <p class="balance">${words.terms.available} <strong>${formatAmount(locale, guarantee.availableAmount)}</strong></p>
    ${factList([
      [words.terms.guarantor, guarantor.name],
      [words.terms.applicant, guarantee.applicant.name],
      [words.terms.expiry, expiryOf(wording, guarantee, guarantee.timeZone)],
      [words.terms.paid, unlessZero(guarantee.paidAmount)],
      [words.terms.released, unlessZero(guarantee.releasedAmount)],
    ])}
    ${remark && markup`<p class="remark">${remark}</p>`}
    ${offers.release && markup`<p class="buttons">${buttons}</p>`}
  </section>`;
}

function documents(wording: Wording, { guarantee, path }: LinkPage): Markup {
  const { issuance, verificationCode, guaranteeFiles } = guarantee;
  const words = wording.beneficiary.documents;
  const certificate = { name: words.certificate, url: `${path}/certificate-of-authenticity` };
  return markup`<ul class="files">${issuance.files.map((file) => fileRow(wording, file, words.sealed))}
    ${fileRow(wording, certificate, fill(words.verificationCode, { code: verificationCode }))}
    ${fileRows(wording, [...guaranteeFiles, ...issuance.additionalAttachments])}</ul>
    <p class="buttons"><button type="button" class="button" data-act="view">${words.view}</button>
    <button type="button" class="button" data-act="print">${words.print}</button></p>
    <p class="error" id="document-error" role="alert"></p>`;
}

/** Behind the code. web/beneficiary adds the dialogs. */
export function guaranteePage(wording: Wording, page: LinkPage): string {
  const words = wording.beneficiary;
  const { guarantee } = page;
  const terms = markup`${termList(wording, guarantee, guarantee.timeZone)}<p class="hint">${words.terms.prevails}</p>`;
  const body = markup`${masthead(guarantee.guarantor.name)}
<main class="statement">
  <p class="notice" id="notice" tabindex="-1" hidden></p>
  ${summary(wording, page)}
  ${panel('papers', words.documents.title, documents(wording, page))}
  ${panel('history', words.history.title, historyOf(wording, page))}
  ${panel('terms', words.terms.title, terms)}
</main>
${data(wording, null, page)}`;
  const title = `${fill(words.name, guarantee.issuance)} · ${guarantee.guarantor.name}`;
  return layout(wording, { title, bundle: BUNDLE, script: true, body });
}
