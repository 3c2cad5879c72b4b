// Whether a chain can make a signature that a reader will accept. Trust in its root is the reader's affair.
import { TrustError } from '../errors.js';
import {
  labelOf,
  leafOf,
  maySign,
  parseCertificate,
  type ParsedCertificate,
  PURPOSES,
  purposesOf,
} from './certificate.js';
import { signatureScheme } from './keys.js';

const CLIENT_AUTHENTICATION = '1.3.6.1.5.5.7.3.2';
const OTHER_PURPOSES: Record<string, string> = {
  '1.3.6.1.5.5.7.3.1': 'TLS servers',
  [PURPOSES.timeStamping]: 'timestamps',
  [PURPOSES.ocspSigning]: 'OCSP responses',
};

export const moment = (date: Date) => `${date.toISOString().slice(0, 10)} at ${date.toISOString().slice(11, 16)} UTC`;

export function assertInDate(certificate: ParsedCertificate, now: Date, cureForExpiry: string): void {
  const { notBefore, notAfter } = certificate;
  if (now > notAfter) {
    throw new TrustError(
      'certificate_expired',
      `${labelOf(certificate)} expired on ${moment(notAfter)}. ${cureForExpiry}`,
    );
  }
  if (now < notBefore) {
    throw new TrustError(
      'certificate_not_yet_valid',
      `${labelOf(certificate)} is not valid until ${moment(notBefore)}. Wait until then, or check this computer's clock.`,
    );
  }
}

/** Why a certificate is not for documents. Issuers have purposes of their own, so only known ones count against it. */
export function unfitness(certificate: ParsedCertificate): string | undefined {
  try {
    if (!maySign(certificate)) return 'its key usage has neither digitalSignature nor nonRepudiation';
    const purposes = purposesOf(certificate).filter((id) => id !== CLIENT_AUTHENTICATION);
    if (purposes.length === 0 || !purposes.every((id) => id in OTHER_PURPOSES)) return undefined;
    return `it is for ${purposes.map((id) => OTHER_PURPOSES[id]).join(' and ')}`;
  } catch {
    return 'its key usage cannot be read';
  }
}

export function isTsa(certificate: ParsedCertificate): boolean {
  try {
    return maySign(certificate) && purposesOf(certificate).includes(PURPOSES.timeStamping);
  } catch {
    return false;
  }
}

/** Refuses a chain (the signer's certificate first) that should not sign a document at `now`. */
export function assertUsable(chain: readonly Uint8Array[], now: Date): void {
  const leaf = parseCertificate(leafOf(chain));
  assertInDate(leaf, now, 'Ask its issuer for a new one.');
  signatureScheme(leaf.publicKey);
  const reason = unfitness(leaf);
  if (reason) {
    throw new TrustError(
      'certificate_unsuitable',
      `${labelOf(leaf)} may not sign documents: ${reason}. Ask its issuer for a document signing certificate.`,
    );
  }
  for (const der of chain.slice(1)) {
    assertInDate(
      parseCertificate(der),
      now,
      "It is an issuer in the signer's chain: export the key again with the current chain.",
    );
  }
}
