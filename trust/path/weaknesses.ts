// Old algorithms, and the day from which a signature made with one may be a forgery.
import { labelOf, type ParsedCertificate } from '../x509/certificate.js';
import type { Path } from './build-paths.js';
import type { Issuers } from './issuers.js';

export interface Weakness {
  sentence: string;
  brokenAt: Date;
}

/** The first published collision. */
const MD5 = new Date('2004-08-17');
const SHA1 = new Date('2017-02-23');
/** Under 80 bits of strength; and under 112, which NIST SP 800-131A allowed through 2013. */
const VERY_SHORT_KEY = new Date('2000-01-01');
const SHORT_KEY = new Date('2014-01-01');

/** `sentence` is one that `checkSignature` gave for a signature of this certificate's key. */
export function weaknessOf(sentence: string, signer: ParsedCertificate | undefined): Weakness {
  if (/\bMD-?\d/.test(sentence)) return { sentence, brokenAt: MD5 };
  if (/\b(SHA-1|RIPEMD-160)\b/.test(sentence)) return { sentence, brokenAt: SHA1 };
  const bits = signer?.publicKey.asymmetricKeyDetails?.modulusLength;
  // An elliptic key's point is two coordinates.
  const isVeryShort = bits ? bits < 1023 : (signer?.keyBits.length ?? 0) <= 2 * 19 + 1;
  return { sentence, brokenAt: isVeryShort ? VERY_SHORT_KEY : SHORT_KEY };
}

/** Of the issuers' signatures. The anchor's on itself vouches for nothing, and is left out. */
export function weaknessesOf(path: Path, issuers: Issuers): Weakness[] {
  return path.flatMap((certificate, index) => {
    const issuer = path[index + 1];
    return (issuer ? issuers.verify(certificate.signed, issuer).weaknesses : []).map((sentence) => ({
      ...weaknessOf(sentence, issuer),
      sentence: `${labelOf(certificate)} is weakly signed. ${sentence}`,
    }));
  });
}
