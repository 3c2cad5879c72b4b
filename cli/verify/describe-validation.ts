// The signatures and timestamps of one file, for people.
import { formatTimestamp } from '../../domain/time.js';
import type { SignatureReport, TimestampReport, Validation } from '../../trust/index.js';

type Stamp = Validation['documentTimestamps'][number];

const FORMATS = { pades: 'PAdES', cades: 'CAdES', xades: 'XAdES', timestamp: 'RFC 3161' };
const LATER = { none: 'Nothing', allowed: 'Only allowed changes', suspicious: 'SUSPICIOUS CHANGES' };
const CERTIFIED = {
  1: 'against all changes',
  2: 'for filling in and signing',
  3: 'for filling in, signing and comments',
};

const when = (instant: string | null): string => (instant ? formatTimestamp(instant, 'UTC') : 'no time');

/** The label stands before the first value only. */
const row = (label: string, ...values: (string | false | null | undefined)[]): string[] =>
  values.filter((value) => !!value).map((value, index) => `  ${(index === 0 ? label : '').padEnd(13)}${value}`);

export function headline(
  title: string,
  { integrity, trusted }: Pick<SignatureReport, 'integrity' | 'trusted'>,
): string {
  return `${title}: ${integrity}, ${trusted === null ? 'trust not checked' : trusted ? 'trusted' : 'not trusted'}`;
}

function revocationOf({ trusted, path }: SignatureReport | TimestampReport): string | false {
  const found = path[0]?.revocation;
  if (!found) return !!trusted && path.length > 1 && 'Not checked: nothing says whether it was revoked';
  const source = found.source === 'ocsp' ? 'OCSP' : 'a CRL';
  return `${found.revokedAt ? `Revoked ${when(found.revokedAt)}` : `Not revoked as of ${when(found.asOf)}`}, says ${source}`;
}

function sharedRows(part: SignatureReport | Stamp, format: Validation['format']): string[] {
  const { certificate, qualified, covers, changes, changesAfter, coversFile } = part;
  const claim = qualified?.claimed.qualified && 'So the certificate says, but no trusted list confirms it';
  const isPartial = format !== 'pades' && !coversFile;
  return [
    ...row('Certificate', certificate?.subject),
    ...row('Issued by', certificate?.issuer),
    ...row('Revocation', revocationOf(part)),
    ...row('Qualified', qualified?.confirmed ? 'Yes, says a trusted list' : claim),
    ...row('Covers', ...covers.map(({ what }) => what), isPartial && 'NOT the rest of the file'),
    ...(format === 'pades' || changesAfter !== 'none'
      ? row('Afterwards', LATER[changesAfter], ...changes.map((change) => `- ${change}`))
      : []),
    ...row('Note', ...part.warnings),
  ];
}

function signatureLines(title: string, signature: SignatureReport, format: Validation['format']): string[] {
  const { signerName, signedAt, provenAt, level, packaging, algorithm, certification, timestamps } = signature;
  const kind = [`${FORMATS[format]} B-${level}`, format !== 'pades' && packaging, algorithm].filter(Boolean);
  const stamps = timestamps
    .filter((stamp) => stamp.kind !== 'document')
    .map(
      ({ time, authority, kind: of, valid }) =>
        `${when(time)} by ${authority ?? 'nobody known'} (${of}${valid ? '' : ', not confirmed'})`,
    );
  return [
    '',
    headline(title, signature),
    ...row('States', `${signerName ?? 'no name'}, ${when(signedAt)}`),
    ...row('Reason', signature.reason),
    ...row('Proven time', provenAt ? when(provenAt) : 'None: no trusted timestamp shows when it was made'),
    ...row('Timestamps', ...stamps),
    ...row('Kind', kind.join(', ')),
    ...row('Certifies', certification && CERTIFIED[certification]),
    ...row('Policy', signature.policy),
    ...row('Profile', signature.profile),
    ...sharedRows(signature, format),
    ...signature.countersignatures.flatMap((each, index) =>
      signatureLines(`${title}, countersignature ${index + 1}`, each, format),
    ),
  ];
}

export function validationLines({ format, signatures, documentTimestamps }: Validation): string[] {
  return [
    ...signatures.flatMap((signature, index) => signatureLines(`Signature ${index + 1}`, signature, format)),
    ...documentTimestamps.flatMap((stamp, index) => [
      '',
      headline(`Document timestamp ${index + 1}`, stamp),
      ...row('Time', when(stamp.time)),
      ...sharedRows(stamp, format),
    ]),
  ];
}

/** Nothing is wrong with the file itself, but nobody was named to trust. */
export function lacksOnlyTrust({ format, signatures, documentTimestamps }: Validation): boolean {
  const parts = [...signatures, ...documentTimestamps];
  const isWhole = parts.every(
    (part) => part.trusted === null && part.integrity === 'intact' && part.changesAfter !== 'suspicious',
  );
  return isWhole && (format === 'timestamp' ? parts : signatures).length > 0;
}
