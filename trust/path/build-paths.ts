// Finds the chains of signatures from a certificate to the trust anchors (RFC 4158). check-path.ts judges them.
import { labelOf, type ParsedCertificate } from '../x509/certificate.js';
import type { CertificateStatus } from '../validation/report.js';
import { isSelfIssued, type Issuers, namesOtherKey } from './issuers.js';
import { nameKey } from './name-key.js';

const MAX_LENGTH = 12;
const MAX_PATHS = 16;
const MAX_TRIES = 500;

/** The certificate first, and its trust anchor last. */
export type Path = [ParsedCertificate, ...ParsedCertificate[]];

export interface Fault {
  status: CertificateStatus;
  detail: string;
}

export const topOf = (path: Path): ParsedCertificate => path.at(-1) ?? path[0];

export const isSelfSigned = (certificate: ParsedCertificate, issuers: Issuers) =>
  isSelfIssued(certificate) && issuers.verify(certificate.signed, certificate).integrity === 'intact';

const isSameHolder = (a: ParsedCertificate, b: ParsedCertificate) =>
  a.keyBits.equals(b.keyBits) && nameKey(a.subject) === nameKey(b.subject);

/** Shortest first. `fault` says why there is none, if there is none. */
export function buildPaths(leaf: ParsedCertificate, issuers: Issuers): { paths: Path[]; fault: Fault } {
  const paths: Path[] = [];
  const queue: Path[] = [[leaf]];
  let fault: Fault | undefined;
  let tries = 0;
  for (const path of queue) {
    const top = topOf(path);
    if (issuers.trustOf(top) && paths.push(path) === MAX_PATHS) break;
    // An anchor whose terms have ended may still stand under another, so the search goes on above it.
    for (const issuer of path.length < MAX_LENGTH ? issuers.named(nameKey(top.issuer)) : []) {
      if (++tries > MAX_TRIES) break;
      // Coming back to a name and key is a loop, unless that is an anchor which was issued again.
      const isLoop =
        issuers.trustOf(issuer) && !issuers.trustOf(top)
          ? path.includes(issuer)
          : path.some((below) => isSameHolder(below, issuer));
      if (isLoop) continue;
      const { integrity } = issuers.verify(top.signed, issuer);
      if (integrity === 'intact') queue.push([...path, issuer]);
      else if (integrity === 'unsupported') {
        fault ??= {
          status: 'INVALID_PATH',
          detail: `${labelOf(top)} is signed with an algorithm that is not supported.`,
        };
      } else if (!isSelfIssued(top) && !namesOtherKey(top.extensions, issuer)) {
        fault ??= { status: 'INVALID_SIGNATURE', detail: `${labelOf(top)} does not bear its issuer's signature.` };
      }
    }
  }
  if (paths.length === 0 && isSelfSigned(leaf, issuers)) {
    fault = { status: 'SELF_SIGNED', detail: `${labelOf(leaf)} is self-signed, and is not a trusted one.` };
  }
  fault ??= { status: 'INVALID_PATH', detail: `${labelOf(leaf)} does not lead to a trusted one.` };
  return { paths, fault };
}
