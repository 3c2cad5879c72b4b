/** Between a key's record and its certificates. */
import { createHash } from 'node:crypto';
import { invalid } from '../../domain/errors.js';
import { sha256 } from '../../domain/sha256.js';
import type { KeyAlgorithm } from '../../domain/trust/key-schemas.js';
import { type Certified, type NamePart, notItsCertificate } from '../../domain/trust/key.js';
import { trustLimits } from '../../domain/trust/limits.js';
import { TrustError } from '../../trust/errors.js';
import { describeCertificate, leafOf, parseCertificate } from '../../trust/x509/certificate.js';
import { chainFrom } from '../../trust/x509/pkcs12.js';
import { readCertificates } from '../../trust/x509/read-certificates.js';

export const base64 = (bytes: Uint8Array): string => Buffer.from(bytes).toString('base64');

export const publicKeyHashOf = (certificate: Uint8Array): string =>
  sha256(parseCertificate(certificate).publicKey.export({ format: 'der', type: 'spki' }));

export function factsOf(chain: readonly Uint8Array[]): Omit<Certified, 'store' | 'handle'> {
  const leaf = leafOf(chain);
  return {
    publicKeyHash: publicKeyHashOf(leaf),
    chain: chain.map(base64),
    thumbprints: [sha256(leaf), createHash('sha1').update(leaf).digest('hex')],
    notAfter: describeCertificate(leaf).notAfter.toISOString(),
  };
}

/** Reads what was sent under each of these paths. */
export function certificatesIn(sent: [path: string, content: string | Uint8Array][]): Uint8Array[] {
  const certificates = sent.flatMap(([path, content]) => {
    try {
      return readCertificates(Buffer.from(content)).map((der) => ({ der, path }));
    } catch (error) {
      throw error instanceof TrustError ? invalid([{ path, message: error.message }]) : error;
    }
  });
  const surplus = certificates[trustLimits.certificates];
  if (surplus) throw invalid([{ path: surplus.path, message: `Send at most ${trustLimits.certificates} in all.` }]);
  return certificates.map(({ der }) => der);
}

/** The chain of the newest certificate for the first of these public keys that has one. */
export function chainFor(publicKeyHashes: string[], certificates: Uint8Array[]): Uint8Array[] {
  const endOf = (der: Uint8Array): number => describeCertificate(der).notAfter.getTime();
  const newestFirst = certificates.toSorted((a, b) => endOf(b) - endOf(a));
  const [leaf] = publicKeyHashes.flatMap((hash) => newestFirst.filter((der) => publicKeyHashOf(der) === hash));
  if (!leaf) throw notItsCertificate();
  return chainFrom(parseCertificate(leaf), newestFirst.map(parseCertificate));
}

/** For a renewal: the subject as it stands. */
export function subjectOf(certificate: Uint8Array): NamePart[] {
  // Node gives none for an empty name.
  const subject = parseCertificate(certificate).x509.subject as string | undefined;
  const parts = subject?.split(/\n| \+ /) ?? [];
  return parts.map((part) => {
    const [attribute = '', ...value] = part.split('=');
    return { attribute, value: value.join('=').replaceAll(/\\(.)/g, '$1') };
  });
}

/** For a renewal: the same curve, or the nearest size of RSA that is no weaker. */
export function algorithmOf(certificate: Uint8Array): KeyAlgorithm {
  const { modulusLength: bits, namedCurve } = parseCertificate(certificate).publicKey.asymmetricKeyDetails ?? {};
  if (bits) return bits <= 2048 ? 'RSA-2048' : bits <= 3072 ? 'RSA-3072' : 'RSA-4096';
  return namedCurve === 'prime256v1' ? 'P-256' : namedCurve === 'secp384r1' ? 'P-384' : 'P-521';
}
