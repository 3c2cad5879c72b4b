// The signatures of any file, in plain words.
import { fill, formatTime, type Wording } from '../../domain/wording/index.js';
import { type Markup, markup } from '../../domain/wording/markup.js';
import type { SignatureReport, Validation } from '../../trust/index.js';
import { fact, heading } from './parts.js';

type Part = SignatureReport | Validation['documentTimestamps'][number];
type Tone = 'plain' | 'doubt' | 'fault';

const said = (text: string, tone: Tone = 'plain'): Markup => markup`<span class="${tone}">${text}</span>`;
const isChanged = ({ integrity, changesAfter }: Part): boolean =>
  integrity === 'broken' || changesAfter === 'suspicious';
const isRevoked = ({ certificateStatus }: Part): boolean => certificateStatus.endsWith('REVOKED');
const withCountersignatures = (signature: SignatureReport): SignatureReport[] => [
  signature,
  ...signature.countersignatures.flatMap(withCountersignatures),
];

function standing({ validation: { certificate: words } }: Wording, part: Part): Markup[] {
  const { certificateStatus: status, path, qualified, trusted } = part;
  // Anyone can attach a good certificate to a signature that does not verify.
  if (part.integrity !== 'intact') return [];
  if (isRevoked(part)) return [said(words.revoked, 'fault')];
  if (status === 'EXPIRED' || status === 'NOT_YET_VALID') return [said(words.outOfDate, 'doubt')];
  if (/^(CRL|OCSP)_/.test(status)) return [said(words.unknownRevocation, 'doubt')];
  if (!trusted) return [said(words.untrusted, 'doubt')];
  return [
    said(words.trusted),
    ...(path.length > 1 && !path[0]?.revocation ? [said(words.uncheckedRevocation)] : []),
    ...(qualified?.confirmed ? [said(words.qualified)] : []),
  ];
}

function times(wording: Wording, part: Part): Markup[] {
  const { proven, claimed } = wording.validation.time;
  const [provenAt, claimedAt] =
    'time' in part ? [part.valid ? part.time : null, part.time] : [part.provenAt, part.signedAt];
  const shown = (instant: string | null) => instant && formatTime(wording, instant, 'UTC');
  const [proof, claim] = [shown(provenAt), shown(claimedAt)];
  return [
    ...(claim && claim !== proof ? [said(fill(claimed, { time: claim }))] : []),
    ...(proof ? [said(fill(proven, { time: proof }))] : []),
  ];
}

/** The library's own sentences, which name pages, fields and algorithms, and are not translated. */
function details({ validation }: Wording, sentences: string[], isOpen = false): Markup | false {
  const items = [...new Set(sentences)].map((sentence) => markup`<li>${sentence}</li>`);
  const summary = markup`<summary>${validation.details}</summary><ul lang="en">${items}</ul>`;
  return (
    items.length > 0 && (isOpen ? markup`<details open>${summary}</details>` : markup`<details>${summary}</details>`)
  );
}

function card(wording: Wording, format: Validation['format'], title: string, part: Part): Markup {
  const { labels, integrity, changes, certificate: words } = wording.validation;
  const { certificate, changesAfter } = part;
  const name = 'time' in part ? part.authority : part.signerName;
  const issuer = part.path[1]?.commonName ?? certificate?.issuer ?? '';
  const holder = certificate && fill(words.issued, { name: certificate.commonName ?? certificate.subject, issuer });
  const [isIntact, when] = [part.integrity === 'intact', times(wording, part)];
  const content = [
    said(
      integrity[part.integrity],
      ({ intact: 'plain', broken: 'fault', unsupported: 'doubt' } as const)[part.integrity],
    ),
    ...(format !== 'pades' && !part.coversFile ? [said(changes.partly, 'doubt')] : []),
  ];
  // The signed bytes are all there, but to call them unchanged would mislead.
  const isOverwritten = isIntact && changesAfter === 'suspicious';
  const hasChanges = isIntact && (format === 'pades' || changesAfter !== 'none');
  const kind = [part.algorithm ?? [], 'level' in part ? `Level B-${part.level}` : []].flat();
  return markup`<article class="signature ${part.valid ? 'holds' : isChanged(part) || isRevoked(part) ? 'fails' : ''}">
    <h2><small>${title}</small><bdi>${name ?? ''}</bdi></h2>
    <dl>
      ${!isOverwritten && fact(labels.content, markup`${content}`)}
      ${hasChanges && fact(labels.changes, said(changes[changesAfter], changesAfter === 'suspicious' ? 'fault' : 'plain'))}
      ${holder !== null && fact(labels.certificate, markup`<bdi>${holder}</bdi>${standing(wording, part)}`)}
      ${isIntact && when.length > 0 && fact(labels.time, markup`${when}`)}
    </dl>
    ${details(wording, [...part.problems, ...part.warnings, ...part.changes, ...kind])}
  </article>`;
}

export function signaturesPanel(wording: Wording, validation: Validation, isOnRecord: boolean): Markup {
  const words = wording.validation;
  const { valid, format, signatures, documentTimestamps, problems } = validation;
  const parts = [...signatures.flatMap(withCountersignatures), ...documentTimestamps];
  const [icon, verdict] = valid
    ? (['check', signatures.length > 0 ? 'valid' : 'validTimestamp'] as const)
    : parts.some(isChanged)
      ? (['danger', 'changed'] as const)
      : parts.some(isRevoked)
        ? (['danger', 'invalid'] as const)
        : (['alert', 'unconfirmed'] as const);
  const cards = signatures.flatMap((signature, index) =>
    withCountersignatures(signature).map((part) =>
      card(
        wording,
        format,
        part === signature ? fill(words.signature, { number: index + 1 }) : words.countersignature,
        part,
      ),
    ),
  );
  // A timestamp that holds is told by the time that it proves.
  const stamps = documentTimestamps.filter((stamp) => !stamp.valid || signatures.length === 0);
  const untold = problems.filter(
    (problem) => !parts.some((part) => part.problems.some((own) => problem.endsWith(own))),
  );
  const isUnsigned = verdict === 'unconfirmed' && format !== 'timestamp' && signatures.length === 0;
  return markup`${heading(icon, isUnsigned ? words.misses.unsigned.title : words.verdicts[verdict], !isOnRecord)}
  ${!isOnRecord && valid && signatures.length > 0 && markup`<p class="caution">${words.notOnRecord}</p>`}
  ${cards}${stamps.map((stamp) => card(wording, format, words.timestamp, stamp))}
  ${details(wording, untold, true)}`;
}

/** With `isOpen` the second file and the password show at once. */
export function signaturesForm({ validation: { form: words } }: Wording, isOpen: boolean): Markup {
  const more = markup`<summary>${words.more}</summary>
      <label for="content">${words.contentLabel}</label>
      <input id="content" name="content" type="file" aria-describedby="content-hint">
      <small id="content-hint">${words.contentHint}</small>
      <label for="password">${words.passwordLabel}</label>
      <input id="password" name="password" type="password" maxlength="1024" autocomplete="off">`;
  return markup`<form id="any-file" action="/verify" method="post" enctype="multipart/form-data">
    <input name="check" type="hidden" value="signatures">
    <label for="signed">${words.fileLabel}</label>
    <input id="signed" name="file" type="file" required aria-describedby="signed-hint">
    <small id="signed-hint">${words.fileHint}</small>
    ${isOpen ? markup`<details open>${more}</details>` : markup`<details>${more}</details>`}
    <button class="button primary">${words.submit}</button>
  </form>`;
}
