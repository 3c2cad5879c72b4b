// A path from a signer's certificate to a trusted one (RFC 5280, 6.1), without revocation or policies.
import { BasicConstraints } from 'pkijs';
import { TrustError } from '../errors.js';
import { EXTENSIONS, extensionOf, type ParsedCertificate } from '../x509/certificate.js';
import { assertUsable } from '../x509/usable.js';

const SUBJECT_ALTERNATIVE_NAME = '2.5.29.17';
const CERTIFICATE_POLICIES = '2.5.29.32';
const UNDERSTOOD = [...Object.values(EXTENSIONS), SUBJECT_ALTERNATIVE_NAME, CERTIFICATE_POLICIES];
/** Name and policy constraints narrow what an issuer may certify, whether or not they are marked critical. */
const CONSTRAINTS = ['2.5.29.30', '2.5.29.36'];
/** RSA with PKCS#1 v1.5 and ECDSA, with SHA-256 or longer. */
const STRONG = /^1\.2\.840\.(113549\.1\.1\.1[123]|10045\.4\.3\.[234])$/;

/** `below` is how many issuers stand between it and the signer. */
function hasIssued(issuer: ParsedCertificate, { x509 }: ParsedCertificate, below: number): boolean {
  if (!issuer.x509.ca || !x509.checkIssued(issuer.x509) || !x509.verify(issuer.publicKey)) return false;
  const schema = extensionOf(issuer, EXTENSIONS.basicConstraints);
  const most = schema && new BasicConstraints({ schema }).pathLenConstraint;
  return typeof most !== 'number' || below <= most;
}

/** The shortest path, the signer's certificate first. */
function findPath(signer: ParsedCertificate, others: ParsedCertificate[], anchors: ParsedCertificate[]) {
  const unused = new Set([...anchors, ...others]);
  const paths = [{ top: signer, path: [signer] }];
  for (const { top, path } of paths) {
    if (anchors.some(({ der }) => Buffer.compare(der, top.der) === 0)) return path;
    for (const issuer of unused) {
      if (!hasIssued(issuer, top, path.length - 1)) continue;
      unused.delete(issuer);
      paths.push({ top: issuer, path: [...path, issuer] });
    }
  }
  return undefined;
}

/** Why the signer is not to be trusted for a signature made at this time, if they are not. */
export function chainFault(
  signer: ParsedCertificate,
  others: ParsedCertificate[],
  anchors: ParsedCertificate[],
  at: Date,
): string | undefined {
  try {
    const path = findPath(signer, others, anchors);
    if (!path) return 'Its certificate does not lead to a trusted one.';
    const unknown = path
      .flatMap(({ fields }) => fields.extensions ?? [])
      .find(({ extnID, critical }) => CONSTRAINTS.includes(extnID) || (critical && !UNDERSTOOD.includes(extnID)));
    if (unknown) return `A certificate in its chain has the extension ${unknown.extnID}, which is not supported.`;
    const schemes = path.slice(0, -1).map(({ fields }) => fields.signatureAlgorithm.algorithmId);
    const weak = schemes.find((id) => !STRONG.test(id));
    if (weak) return `A certificate in its chain is signed with the algorithm ${weak}, which is not supported.`;
    assertUsable(
      path.map(({ der }) => der),
      at,
    );
    return undefined;
  } catch (error) {
    if (!(error instanceof TrustError)) return 'A certificate in its chain cannot be read.';
    return error.code === 'certificate_expired' || error.code === 'certificate_not_yet_valid'
      ? `A certificate in its chain was not in force at ${at.toISOString()}.`
      : 'Its certificate is not one for signing documents.';
  }
}
