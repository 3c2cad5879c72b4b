// A certificate's standing as the verdict tells it.
import { rememberFor } from '../recent.js';
import { type Revocation, revocationWarnings } from '../revocation/status.js';
import type { CertificateReport, PathEntry, QualifiedReport, RevocationReport } from '../validation/report.js';
import { describeCertificate, type ParsedCertificate } from '../x509/certificate.js';
import type { Issuers } from './issuers.js';
import { isListedQualified, qualifiedStatementsOf } from './qualified.js';
import type { Standing } from './validator.js';

const described = rememberFor((certificate: ParsedCertificate): CertificateReport => {
  const { notBefore, notAfter } = certificate;
  return {
    ...describeCertificate(certificate.der),
    notBefore: notBefore.toISOString(),
    notAfter: notAfter.toISOString(),
  };
});

export const reportCertificate = (certificate: ParsedCertificate): CertificateReport => ({ ...described(certificate) });

function reportRevocation(revocation: Revocation | undefined): RevocationReport | null {
  const claim = revocation?.used[0]?.claim;
  if (!claim) return null;
  const { revoked } = revocation;
  return {
    source: claim.source,
    asOf: claim.thisUpdate.toISOString(),
    revokedAt: revoked?.at.toISOString() ?? null,
    reason: revoked?.reason ?? null,
  };
}

export const reportPath = ({ path, revocations }: Standing): PathEntry[] =>
  (path ?? []).map((certificate) => ({
    ...described(certificate),
    revocation: reportRevocation(revocations.find((one) => one.certificate === certificate)),
  }));

export const warningsOf = ({ fault, revocations }: Standing): string[] =>
  fault ? [] : revocations.flatMap(revocationWarnings);

/** A signer's certificate must claim it, and its issuer be qualified when it was issued too. A TSA need claim nothing. */
export function reportQualified(
  certificate: ParsedCertificate,
  { fault, path }: Standing,
  issuers: Issuers,
  { kind, times }: { kind: 'ca' | 'tsa'; times: Date[] },
): QualifiedReport {
  const claimed = qualifiedStatementsOf(certificate.der);
  const terms = fault ? [] : (path ?? []).flatMap((one) => issuers.trustOf(one)?.terms ?? []);
  const confirmed =
    kind === 'tsa'
      ? isListedQualified(terms, kind, times)
      : claimed.qualified && isListedQualified(terms, kind, [certificate.notBefore, ...times]);
  return { claimed, confirmed };
}
