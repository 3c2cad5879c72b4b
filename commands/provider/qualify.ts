/** Whether a credential at a provider makes qualified signatures. */
import { algorithmFor, type RemoteCredential } from '../../backends/keys/csc-credential.js';
import { ProviderError } from '../../backends/keys/csc-error.js';
import type { CertificateFacts } from '../../domain/provider/credential.js';
import { assertUsable, describeCertificate, TrustError } from '../../trust/index.js';
import { qualifiedStatementsOf } from '../../trust/path/qualified.js';
import { leafOf, parseCertificate } from '../../trust/x509/certificate.js';
import { commonNameOf } from '../../trust/x509/names.js';

export function certificateFactsOf({ chain }: RemoteCredential): CertificateFacts {
  const { commonName, subject, issuer, notAfter, fingerprint } = describeCertificate(leafOf(chain));
  const issuerName = commonNameOf(parseCertificate(leafOf(chain)).fields.issuer) ?? issuer;
  return { name: commonName ?? subject, subject, issuer, issuerName, notAfter: notAfter.toISOString(), fingerprint };
}

function lackOf(certificate: Uint8Array): string | null {
  const { qualified, qscd, types } = qualifiedStatementsOf(certificate);
  if (!qualified) return 'Its certificate does not say that it is qualified in the EU (QcCompliance).';
  // One that names no type is for signatures (ETSI EN 319 412-5).
  if (types.length > 0 && !types.includes('signature')) {
    return 'Its certificate is qualified for a seal or a website, not for signatures (QcType).';
  }
  return qscd ? null : 'Its certificate does not say that the key is on a qualified device (QcSSCD).';
}

/** Null when it can sign this many files at `qes` now. */
export function whyNotQualified(credential: RemoteCredential, files = 1): string | null {
  const { chain, hindrance, multisign } = credential;
  try {
    const reason = lackOf(leafOf(chain)) ?? hindrance;
    if (reason) return reason;
    assertUsable(chain, new Date());
    algorithmFor(credential);
  } catch (error) {
    if (error instanceof TrustError || error instanceof ProviderError) return error.message;
    throw error;
  }
  return files > multisign ? `One authorization of it covers at most ${multisign} of the ${files} files.` : null;
}

/** Gives the provider's refusal of a credential as a reason. That the provider is away is none. */
export function reasonOf(error: unknown): string {
  if (error instanceof TrustError || (error instanceof ProviderError && error.fault !== 'unavailable')) {
    return error.message;
  }
  throw error;
}
