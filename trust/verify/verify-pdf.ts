// A short, synchronous verdict on a PDF, for what needs no revocation and no timestamps. `validate` gives the full one.
import { chainFault } from '../path/chain-fault.js';
import type { OpenOptions } from '../pdf/types.js';
import { findingsOf } from '../pdf/validation/read-pades.js';
import { isTimestamp, openSignedFile } from '../pdf/validation/signed-file.js';
import type { TrustAnchor } from '../types.js';
import type { FoundSignature, Integrity } from '../validation/findings.js';
import { type CertificateDescription, describeCertificate } from '../x509/certificate.js';

export interface VerifyOptions extends OpenOptions {
  /** DER certificates. Left out, it is not checked whose a signature is. */
  trustAnchors?: TrustAnchor[] | undefined;
}

export interface SignatureVerdict {
  integrity: Integrity;
  /** As the signature states it, or else the name in its certificate. */
  signerName: string | null;
  /** As the signature states it. No timestamp is checked. */
  signedAt: string | null;
  reason: string | null;
  /** No byte follows what it signed. */
  coversFile: boolean;
  /** Null without trust anchors. */
  trusted: boolean | null;
  certificate: CertificateDescription | null;
}

export interface PdfVerdict {
  valid: boolean;
  /** In signing order. */
  signatures: SignatureVerdict[];
  /** Why it is not valid. */
  problems: string[];
}

function judge(found: FoundSignature, anchors: TrustAnchor[] | undefined) {
  const { certificate: der, claimedTime, weaknesses, data } = found;
  // No timestamp is checked here, so nothing shows that an old algorithm was used while it was still safe.
  const integrity = found.integrity === 'intact' && weaknesses.length > 0 ? 'unsupported' : found.integrity;
  const distrust = anchors && der && chainFault(der, data.certificates, anchors, claimedTime ?? new Date());
  const certificate = der && describeCertificate(der);
  const verdict: Omit<SignatureVerdict, 'coversFile'> = {
    integrity,
    signerName: found.claimedName ?? certificate?.commonName ?? null,
    signedAt: claimedTime?.toISOString() ?? null,
    reason: found.reason,
    trusted: anchors ? integrity === 'intact' && !distrust : null,
    certificate,
  };
  const change = found.changesAfter === 'suspicious' && found.changes[0];
  return { verdict, faults: [found.fault ?? weaknesses[0], distrust, change].filter((fault) => !!fault) };
}

/** Throws a `TrustError` when the file cannot be read. */
export function verifyPdf(bytes: Uint8Array, options: VerifyOptions = {}): PdfVerdict {
  const file = openSignedFile(bytes, options.password);
  if (file.damage && (file.parts.length > 0 || file.damage.code !== 'pdf_damaged')) throw file.damage;
  const findings = findingsOf(file, { password: options.password });
  const ends = file.parts.filter(({ snapshot, dict }) => !isTimestamp(snapshot, dict)).map(({ end }) => end);
  const problems = ends.length === 0 ? ['The PDF has no signature.'] : [];

  const signatures = findings.signatures.map((found, index): SignatureVerdict => {
    const { verdict, faults } = judge(found, options.trustAnchors);
    problems.push(...faults.map((fault) => `Signature ${index + 1}: ${fault}`));
    return { ...verdict, coversFile: found.changesAfter === 'none' };
  });
  for (const [index, { fault }] of findings.documentTimestamps.entries()) {
    if (fault) problems.push(`Document timestamp ${index + 1}: ${fault}`);
  }
  problems.push(...findings.problems);
  // Only validation data and timestamps may follow the last signature.
  if (findings.signatures.at(-1)?.coversFile === false && (ends.at(-1) ?? 0) < bytes.length) {
    const unsigned = bytes.length - (ends.at(-1) ?? 0);
    problems.push(`${unsigned} unsigned bytes follow the last signature. They can change what is shown.`);
  }
  return { valid: problems.length === 0, signatures, problems };
}
