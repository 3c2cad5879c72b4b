// A verdict for people.
import { formatTimestamp } from '../../domain/time.js';
import type { Validation } from '../../trust/index.js';
import { archiveLines, type ArchiveVerdict } from './archive.js';
import { headline, lacksOnlyTrust, validationLines } from './describe-validation.js';
import type { ZipVerdict } from './verify-zip.js';

export type Verdict = (Validation | ZipVerdict | ArchiveVerdict) & { notChecked: string[] };

/** A name from the file must not be able to write lines of its own on a terminal. */
export const printable = (text: string): string => text.replaceAll(/[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu, '\ufffd');

function sealLines(signature: ZipVerdict['signatures'][number]): string[] {
  const { signerName, signedAt, certificate } = signature;
  return [
    headline("The report's seal", signature),
    `  States       ${signerName ?? 'no name'}, ${signedAt ? formatTimestamp(signedAt, 'UTC') : 'no time'}`,
    ...(certificate ? [`  Certificate  ${certificate.subject}`, `  Issued by    ${certificate.issuer}`] : []),
  ];
}

function zipLines({ dossier, events, signatures, files, stamps = [] }: ZipVerdict): string[] {
  const lines = signatures.flatMap(sealLines);
  if (!dossier || !events)
    return [...lines, 'The files were not checked: that takes the report and the sealed events.'];
  const { name, state, closedAt } = dossier;
  return [
    `Dossier: ${name}, ${state} ${formatTimestamp(closedAt, 'UTC')}`,
    ...(state === 'completed' ? [] : ['  It was not completed, so none of its files is a signed contract.']),
    ...stamps.map(
      (stamp) =>
        `Stamp ${stamp.when} the signers: ${stamp.name}, ${formatTimestamp(stamp.stampedAt, 'UTC')}, by ${stamp.certificate}`,
    ),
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
    'parts' in verdict
      ? archiveLines(verdict)
      : 'files' in verdict
        ? ['', ...zipLines(verdict)]
        : validationLines(verdict);
  const cure = [
    'Its signatures are intact, but that does not show who made them.',
    "Give the root that you trust with --trust, such as the signing service's /pki/root.pem, or a trusted list.",
  ];
  return [
    `${path}: ${verdict.valid ? 'valid' : 'NOT VALID'}`,
    ...('format' in verdict && lacksOnlyTrust(verdict) ? cure : []),
    ...list('Problems:', verdict.problems),
    ...details,
    ...list('Not checked:', verdict.notChecked),
  ]
    .map(printable)
    .join('\n');
}
