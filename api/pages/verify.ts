import type { Verification } from '../../domain/evidence/verification.js';
import { fill, formatTime, type Wording } from '../../domain/wording/index.js';
import { type Markup, markup } from '../../domain/wording/markup.js';
import type { Validation } from '../../trust/index.js';
import { consentRecord } from '../consent/verification.js';
import { guaranteeRecord } from '../verify/guarantee-record.js';
import type { Found } from '../verify/look-up.js';
import { fact, heading } from '../verify/parts.js';
import { signaturesForm, signaturesPanel } from '../verify/signatures.js';
import { layout, masthead } from './layout.js';

export type Miss = 'unknownCode' | 'unknownFile' | 'tooLarge' | 'unreadable';

/** Why a file's signatures were not checked. */
export type Unchecked = keyof Wording['validation']['misses'];

export interface Shown {
  found?: Found | null;
  miss?: Miss;
  /** A code that was not found, given back to be corrected. */
  typed?: string;
  signatures?: Validation | Unchecked;
}

function record(wording: Wording, found: Verification): Markup {
  const words = wording.verify;
  const { match, state, auditReportHash } = found;
  const time = (instant: string): string => formatTime(wording, instant, found.timeZone);
  const list = (label: string, items: Markup[]): Markup | false =>
    items.length > 0 && fact(label, markup`<ul>${items.map((item) => markup`<li>${item}</li>`)}</ul>`);
  const signers = found.signers.map(({ name, signedAt }) => markup`<bdi>${name}</bdi><small>${time(signedAt)}</small>`);
  const files = [...found.files, ...(auditReportHash ? [{ name: words.auditReport, hash: auditReportHash }] : [])];
  const hashes = files.map(({ name, hash }) => markup`<bdi>${name}</bdi><code>${hash}</code>`);
  return markup`${heading(state === 'completed' ? 'check' : 'alert', words.found[match])}
  ${state !== 'completed' && markup`<p class="caution">${words.notCompleted}</p>`}
  ${match === 'code' && markup`<p class="aside">${words.codeOnly}</p>`}
  <dl>
    ${fact(words.name, markup`<strong><bdi>${found.name}</bdi></strong>`)}
    ${fact(words.organization, markup`<bdi>${found.organization}</bdi>`)}
    ${fact(words.outcome, markup`${fill(words.outcomes[state], { time: time(found.closedAt) })}`)}
    ${list(words.signers, signers)}
    ${list(words.fingerprints, hashes)}
  </dl>`;
}

function forms({ verify: words, guaranteeCheck }: Wording, typed: string): Markup {
  return markup`<div class="ways">
    <form action="/verify" method="get">
      <label for="code">${words.codeLabel}</label>
      <input id="code" name="code" value="${typed}" placeholder="XXXX-XXXX-XXXX-XXXX" required maxlength="500"
        autocomplete="off" autocapitalize="characters" spellcheck="false" aria-describedby="code-hint">
      <small id="code-hint">${words.codeHint}</small>
      <button class="button primary">${words.codeSubmit}</button>
    </form>
    <form id="by-file" action="/verify" method="post" enctype="multipart/form-data">
      <label for="file">${words.fileLabel}</label>
      <input id="file" name="file" type="file" accept=".pdf,application/pdf" required aria-describedby="file-hint">
      <small id="file-hint">
        <span id="file-is-sent">${words.fileIsSent}</span><span id="file-stays" hidden>${words.fileStays}</span>
      </small>
      <button class="button primary">${words.fileSubmit}</button>
    </form>
  </div>
  <p class="aside">${guaranteeCheck.how}</p>`;
}

function panels(wording: Wording, { found, miss, typed = '', signatures }: Shown): Markup[] {
  const words = wording.verify;
  const ways = forms(wording, typed);
  const another = markup`<h2>${words.another}</h2>${ways}`;
  const anyFile = markup`<h2>${wording.validation.form.title}</h2>
  <p class="aside">${wording.validation.form.intro}</p>${signaturesForm(wording, false)}`;
  const verdict = typeof signatures === 'object' ? [signaturesPanel(wording, signatures, !!found)] : [];
  if (found && 'givenAt' in found) return [consentRecord(wording, found), ...verdict, another, anyFile];
  if (found)
    return [
      'guarantor' in found ? guaranteeRecord(wording, found) : record(wording, found),
      ...verdict,
      another,
      anyFile,
    ];
  if (typeof signatures === 'string') {
    const { title, text } = wording.validation.misses[signatures];
    return [markup`${heading('alert', title)}<p>${text}</p>${signaturesForm(wording, true)}`, another];
  }
  if (signatures) return [...verdict, anyFile, another];
  const opening = miss
    ? markup`${heading('alert', words[miss].title)}<p>${words[miss].text}</p>`
    : markup`<h1>${words.title}</h1><p class="aside">${words.intro}</p>`;
  return [markup`${opening}${ways}`, anyFile];
}

export function verifyPage(wording: Wording, shown: Shown = {}): string {
  const words = wording.verify;
  const content = panels(wording, shown).map((panel) => markup`<section class="panel">${panel}</section>`);
  const body = markup`${masthead(wording.page.product)}
<main>${content}</main>`;
  return layout(wording, { title: `${words.title} · ${wording.page.product}`, bundle: 'verify', script: true, body });
}
