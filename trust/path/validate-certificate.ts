import { TrustError } from '../errors.js';
import { readCrl } from '../revocation/crl.js';
import { readOcsp } from '../revocation/ocsp.js';
import type { CertificateValidation } from '../validation/report.js';
import { labelOf, parseCertificate, subjectOf } from '../x509/certificate.js';
import { isTsa, moment } from '../x509/usable.js';
import { isSelfSigned } from './build-paths.js';
import { reportCertificate, reportPath, reportQualified, warningsOf } from './describe.js';
import { type Standing, timeOf, type ValidationOptions, Validator } from './validator.js';
import { weaknessesOf } from './weaknesses.js';

export interface CertificateOptions extends ValidationOptions {
  /** DER. */
  crls?: Uint8Array[] | undefined;
  /** DER OCSPResponse values. */
  ocsps?: Uint8Array[] | undefined;
}

function assertReadable(documents: Uint8Array[], read: (der: Uint8Array) => unknown, noun: string): void {
  for (const [index, der] of documents.entries()) {
    try {
      read(der);
    } catch (cause) {
      const message = `${noun} ${index + 1} is damaged, holds no answer or is not in DER. Get it again from its issuer.`;
      throw new TrustError('asn1_invalid', message, { cause });
    }
  }
}

/** Whether a certificate holds at a time, for any purpose. A self-signed one never does: trusting it proves nothing. */
export async function validateCertificate(
  der: Uint8Array,
  options: CertificateOptions = {},
): Promise<CertificateValidation> {
  const { crls = [], ocsps = [], intermediates = [] } = options;
  const certificate = parseCertificate(der);
  for (const intermediate of intermediates) subjectOf(intermediate);
  assertReadable(crls, readCrl, 'CRL');
  assertReadable(ocsps, readOcsp, 'OCSP response');

  const at = timeOf(options);
  const validator = new Validator({ ...options, doubtBadData: true }, { certificates: [], crls, ocsps }, at);
  const { issuers } = validator;
  const label = labelOf(certificate);
  const standing: Standing = isSelfSigned(certificate, issuers)
    ? { fault: { status: 'SELF_SIGNED', detail: `${label} is self-signed.` }, path: undefined, revocations: [] }
    : await validator.check(certificate, {
        at,
        freshFor: at,
        revokedBy: options.at,
        allowsTsa: isTsa(certificate),
        ask: 'always',
      });
  const { fault, path } = standing;
  return {
    status: fault?.status ?? 'GOOD',
    detail: fault?.detail ?? `${label} leads to a trusted one, and holds on ${moment(at)}.`,
    warnings: [...warningsOf(standing), ...(path ? weaknessesOf(path, issuers) : []).map(({ sentence }) => sentence)],
    certificate: reportCertificate(certificate),
    path: reportPath(standing),
    qualified: reportQualified(certificate, standing, issuers, {
      kind: isTsa(certificate) ? 'tsa' : 'ca',
      times: [at],
    }),
  };
}
