import type { TrustAnchor } from '../types.js';
import { parseCertificate } from '../x509/certificate.js';
import { unfitness } from '../x509/usable.js';
import { buildPaths } from './build-paths.js';
import { pathFault } from './check-path.js';
import { Issuers } from './issuers.js';
import { weaknessesOf } from './weaknesses.js';

/** Why a signer is not to be trusted at a time, if they are not. It needs no network, and knows no revocation. */
export function chainFault(
  signer: Uint8Array,
  others: Uint8Array[],
  anchors: TrustAnchor[],
  at: Date,
): string | undefined {
  const [leaf, issuers] = [parseCertificate(signer), new Issuers(anchors, others)];
  const faults = buildPaths(leaf, issuers).paths.map((path) => {
    const fault = pathFault(path, issuers, { at, now: at, allowsTsa: false });
    // Nothing proves the time here, so an old algorithm is a fault.
    if (!fault) return weaknessesOf(path, issuers)[0]?.sentence;
    if (fault.status === 'INVALID_PATH') return fault.detail;
    return `A certificate in its chain was not in force at ${at.toISOString()}.`;
  });
  if (faults.length === 0) return 'Its certificate does not lead to a trusted one.';
  if (faults.every(Boolean)) return faults[0];
  return unfitness(leaf) && 'Its certificate is not one for signing documents.';
}
