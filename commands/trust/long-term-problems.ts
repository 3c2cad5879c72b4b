import type { CertificateProblem } from '../../domain/pki/schemas.js';
import { assertUsable, TrustError } from '../../trust/index.js';
import { leafOf } from '../../trust/x509/certificate.js';
import type { CallerAttempt } from '../context.js';

/** What would stop a signature with this chain, or leave it short of LTA. It asks the certificate's CA, as signing does. */
export async function longTermProblems(
  { keys, pdf, trust, who }: CallerAttempt,
  chain: readonly Uint8Array[],
): Promise<CertificateProblem[]> {
  try {
    assertUsable(chain, new Date());
    await keys.assertNotRevoked(chain);
  } catch (error) {
    if (!(error instanceof TrustError)) throw error;
    return [{ code: error.code, detail: error.message }];
  }
  const input = {
    bytes: new Uint8Array(leafOf(chain)),
    intermediates: chain.slice(1),
    trustAnchors: await trust.trustAnchors(who.organization.id),
    requireRevocation: true,
  };
  const { status, detail } = await pdf.run('validateCertificate', input, { revocation: trust.revocation });
  if (status === 'GOOD') return [];
  if (status.endsWith('REVOKED')) return [{ code: 'certificate_revoked', detail: `${detail} Use another.` }];
  if (/^(OCSP|CRL)_(ERROR|STATUS_UNKNOWN)$/.test(status)) {
    return [{ code: 'revocation_unavailable', detail: `${detail} Signatures wait until it can be.` }];
  }
  const cure =
    "For that, it must name an OCSP responder or a CRL, and its root must be in the operator's COUNTERSIGN_TRUST_ROOTS.";
  const effect = 'What it signs gets timestamps but no revocation data, and so falls short of LTA.';
  return [{ code: 'revocation_missing', detail: `${detail} ${effect} ${cure}` }];
}
