import type { ConsentVerification } from '../../domain/consent/schemas.js';
import { formatTime, type Wording } from '../../domain/wording/index.js';
import { type Markup, markup } from '../../domain/wording/markup.js';
import { fact, heading } from '../verify/parts.js';

/** What /verify shows of a consent. */
export function consentRecord(wording: Wording, found: ConsentVerification): Markup {
  const { verify, consentCheck: words } = wording;
  const isCode = found.match === 'consentCode';
  const hash = (label: string, value: string): Markup => markup`<li>${label}<code>${value}</code></li>`;
  return markup`${heading('check', isCode ? verify.found.code : words.found)}
  ${isCode && markup`<p class="aside">${verify.codeOnly}</p>`}
  <dl>
    ${fact(verify.name, markup`<strong><bdi>${found.name}</bdi></strong>`)}
    ${fact(verify.organization, markup`<bdi>${found.organization}</bdi>`)}
    ${fact(words.signer, markup`<bdi>${found.signer}</bdi>`)}
    ${fact(words.givenAt, markup`${formatTime(wording, found.givenAt, found.timeZone)}`)}
    ${fact(verify.fingerprints, markup`<ul>${hash(words.record, found.recordHash)}${hash(words.shown, found.shownHash)}</ul>`)}
  </dl>
  <p class="aside">${words.unchecked}</p>`;
}
