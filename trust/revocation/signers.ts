// Who may say whether a certificate is revoked: its issuer, a responder that the issuer certified or that is a trust
// anchor itself (RFC 6960, 4.2.2.2), or the holder of a CRL key that leads to the same anchor (RFC 5280, 6.3.3).
import type { Path } from '../path/build-paths.js';
import { dateFault } from '../path/check-path.js';
import { attempt, type Issuers, namesOtherKey } from '../path/issuers.js';
import { nameKey } from '../path/name-key.js';
import {
  EXTENSIONS,
  KEY_USAGE,
  maySign,
  mayUse,
  type ParsedCertificate,
  PURPOSES,
  purposesOf,
} from '../x509/certificate.js';
import { unknownCritical } from '../x509/parts.js';
import type { Claim } from './claim.js';
import type { Accept, Accepted } from './weigh.js';

type Support = Pick<Accepted, 'certificates' | 'grounds'>;

/** The checks of another certificate, which give nothing if it fails them. */
export interface Vetting {
  responder(certificate: ParsedCertificate, at: Date): Promise<Support | undefined>;
  crlSigner(certificate: ParsedCertificate, at: Date): Promise<Support | undefined>;
}

const OWN_KEY: Support = { certificates: [], grounds: [] };

function* candidatesFor(claim: Claim, issuer: ParsedCertificate, issuers: Issuers): Generator<ParsedCertificate> {
  const { signerName, certificates } = claim;
  const isNamed = ({ subject }: ParsedCertificate) => signerName === undefined || nameKey(subject) === signerName;
  if (signerName !== undefined && isNamed(issuer)) yield issuer;
  yield* issuers.parse(certificates).filter(isNamed);
  if (signerName === undefined) yield issuer;
  yield* signerName === undefined ? issuers.all().filter(isResponder) : issuers.named(signerName);
}

const isResponder = (certificate: ParsedCertificate) =>
  attempt(() => purposesOf(certificate).includes(PURPOSES.ocspSigning) && maySign(certificate));

/** `above` is the path from the certificate's issuer up. */
export function acceptorFor(above: Path, issuers: Issuers, vet: Vetting): Accept {
  const [issuer] = above;
  const isIssuer = ({ keyBits, subject }: ParsedCertificate) =>
    keyBits.equals(issuer.keyBits) && nameKey(subject) === nameKey(issuer.subject);

  async function supportFor(signer: ParsedCertificate, { source, signedAt }: Claim, at: Date) {
    if (source === 'crl') {
      const maySignCrls = attempt(() => mayUse(isIssuer(signer) ? issuer : signer, KEY_USAGE.crlSign));
      if (!maySignCrls) return undefined;
      return isIssuer(signer) ? OWN_KEY : vet.crlSigner(signer, at);
    }
    if (isIssuer(signer)) return OWN_KEY;
    const isFit = isResponder(signer) && !unknownCritical(signer.extensions, Object.values(EXTENSIONS));
    if (!isFit || dateFault(signer, at, signedAt)) return undefined;
    if (issuers.trustOf(signer)?.always) return { certificates: [signer], grounds: [] };
    const isNamed = attempt(() => nameKey(signer.issuer)) === nameKey(issuer.subject);
    if (!isNamed || issuers.verify(signer.signed, issuer).integrity !== 'intact') return undefined;
    if (signer.extensions.has(EXTENSIONS.ocspNoCheck)) return { certificates: [signer], grounds: [] };
    return vet.responder(signer, at);
  }

  return async (claim, at) => {
    let isSigned = false;
    for (const signer of candidatesFor(claim, issuer, issuers)) {
      const checks = claim.documents.map(({ signed }) => issuers.verify(signed, signer));
      if (checks.some(({ integrity }) => integrity !== 'intact')) continue;
      isSigned = true;
      const support = await supportFor(signer, claim, at);
      if (support) return { claim, weaknesses: checks.flatMap(({ weaknesses }) => weaknesses), ...support };
    }
    if (isSigned) return 'is signed with a key that may not answer for this certificate';
    // Two issuers may have one name.
    const isOfAnother = claim.source === 'crl' && claim.documents.some((one) => namesOtherKey(one.extensions, issuer));
    return isOfAnother ? undefined : "does not bear its issuer's signature";
  };
}
