// A verdict for people.
import { formatTimestamp } from '../../domain/time.js';
import type { PdfVerdict, SignatureVerdict } from '../../trust/index.js';
import type { ZipVerdict } from './verify-zip.js';

export type Verdict = (PdfVerdict | ZipVerdict) & { notChecked: string[] };

/** A name from the file must not be able to write lines of its own on a terminal. */
export const printable = (text: string): string => text.replaceAll(/[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu, '\ufffd');

function signatureLines(title: string, signature: SignatureVerdict): string[] {
  const { integrity, signerName, signedAt, trusted, certificate } = signature;
  const trust = trusted === null ? 'trust not checked' : trusted ? 'trusted' : 'not trusted';
  return [
    `${title}: ${integrity}, ${trust}`,
    `  States       ${signerName ?? 'no name'}, ${signedAt ? formatTimestamp(signedAt, 'UTC') : 'no time'}`,
    ...(certificate ? [`  Certificate  ${certificate.subject}`, `  Issued by    ${certificate.issuer}`] : []),
  ];
}

function zipLines({ dossier, events, signatures, files }: ZipVerdict): string[] {
  const lines = signatures.flatMap((signature) => signatureLines("The report's seal", signature));
  if (!dossier || !events)
    return [...lines, 'The files were not checked: that takes the report and the sealed events.'];
  const { name, state, closedAt } = dossier;
  return [
    `Dossier: ${name}, ${state} ${formatTimestamp(closedAt, 'UTC')}`,
    ...(state === 'completed' ? [] : ['  It was not completed, so none of its files is a signed contract.']),
    ...lines,
    `Events: ${events.sealed} in an unbroken chain, whose head is the one in the report`,
    `  ${events.head}`,
    ...(events.later > 0 ? [`  ${events.later} more came after the sealing. The seal does not vouch for them.`] : []),
    'Files:',
    ...files.map((file) => `  ${file.status.padEnd(9)}${file.name}`),
  ];
}

export function describeVerdict(path: string, verdict: Verdict): string {
  const list = (title: string, items: string[]) =>
    items.length > 0 ? ['', title, ...items.map((item) => `  - ${item}`)] : [];
  const details =
    'files' in verdict
      ? zipLines(verdict)
      : verdict.signatures.flatMap((signature, index) => signatureLines(`Signature ${index + 1}`, signature));
  return [
    `${path}: ${verdict.valid ? 'valid' : 'NOT VALID'}`,
    ...list('Problems:', verdict.problems),
    ...(details.length > 0 ? ['', ...details] : []),
    ...list('Not checked:', verdict.notChecked),
  ]
    .map(printable)
    .join('\n');
}
