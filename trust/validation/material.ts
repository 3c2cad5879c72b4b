// What a file holds for its signatures, and the level that this amounts to. No trust is asked for here.
import { joinData } from '../cms/validation-data.js';
import { attempt, isSelfIssued, type Issuers, namesOtherKey } from '../path/issuers.js';
import { nameKey } from '../path/name-key.js';
import { keyOf, once, rememberFor } from '../recent.js';
import { type Claim, SKEW_MS } from '../revocation/claim.js';
import { Claims } from '../revocation/claims.js';
import { sourcesOf } from '../revocation/sources.js';
import type { Level, ValidationData } from '../types.js';
import { parseCertificate, type ParsedCertificate } from '../x509/certificate.js';
import type { Checked, Findings, FoundSignature, FoundTimestamp } from './findings.js';

const MAX_CHAIN = 12;

const dataOfSignature = ({ data, timestamps, countersignatures }: FoundSignature): ValidationData[] => [
  data,
  ...timestamps.map((timestamp) => timestamp.data),
  ...countersignatures.flatMap(dataOfSignature),
];

export const dataOf = ({ data, signatures, documentTimestamps }: Findings): ValidationData =>
  joinData(...new Set([data, ...signatures.flatMap(dataOfSignature), ...documentTimestamps.map((one) => one.data)]));

/** It covers all that came before it, earlier timestamps too. */
export const seals = ({ kind, integrity }: FoundTimestamp): boolean =>
  integrity === 'intact' && (kind === 'archive' || kind === 'document');

/** It covers the signature's value. One over content came before that, and one over references may leave it out. */
export const provesTime = (timestamp: FoundTimestamp): boolean =>
  seals(timestamp) || (timestamp.integrity === 'intact' && timestamp.kind === 'signature');

/** An archive timestamp cannot cover data that was made after it, or put into the file after it. */
const sealedBy = rememberFor(({ time, unsealed = [] }: FoundTimestamp) => {
  const outside = new Set(unsealed.map(keyOf));
  return rememberFor(
    ({ signedAt, documents }: Claim) =>
      signedAt.getTime() - SKEW_MS <= (time?.getTime() ?? 0) &&
      (outside.size === 0 || documents.every(({ der }) => !outside.has(keyOf(der)))),
  );
});

export function levelReader(data: ValidationData, issuers: Issuers): (signature: FoundSignature) => Level {
  const claims = new Claims(issuers).add(data);

  /** Up to its root, by names and key identifiers, and without the root. */
  function chainOf(leaf: ParsedCertificate): ParsedCertificate[] {
    const chain: ParsedCertificate[] = [];
    for (let next = [leaf]; next[0] && chain.length < MAX_CHAIN;) {
      const certificate = next[0];
      const maySign = (signer: ParsedCertificate) => !namesOtherKey(certificate.extensions, signer);
      if (issuers.trustOf(certificate) || (isSelfIssued(certificate) && maySign(certificate))) break;
      chain.push(certificate);
      next = issuers.named(nameKey(certificate.issuer)).filter(maySign);
    }
    return chain;
  }

  /** The revocation data for each certificate of the chain that has any; or nothing, if some is lacking. */
  function claimsFor(leaf: ParsedCertificate): Claim[][] | undefined {
    const links = chainOf(leaf).map((certificate) => {
      const { namesOcsp, namesCrl, isExempt } = sourcesOf(certificate);
      const about = claims.about(certificate, undefined);
      return { isNamed: namesOcsp || namesCrl, isExempt, about, has: about.length > 0 };
    });
    // An authority that answers for an issuer without being named in it answers for those below it too.
    const unnamed = links.findLastIndex(({ isNamed, has }) => has && !isNamed);
    const isLacking = links.some(({ isNamed, isExempt, has }, at) => !has && !isExempt && (isNamed || at < unnamed));
    return isLacking ? undefined : links.filter(({ has }) => has).map(({ about }) => about);
  }

  const known = new Map<string, Claim[][] | undefined>();
  function claimsOf({ certificate }: Checked): Claim[][] | undefined {
    const leaf = certificate && attempt(() => parseCertificate(certificate));
    return leaf ? once(known, leaf.fingerprint, () => attempt(() => claimsFor(leaf))) : undefined;
  }

  return (signature) => {
    const [first, ...later] = signature.timestamps.filter(provesTime);
    if (!first) return 'B';
    const [own, ofTimestamp] = [claimsOf(signature), claimsOf(first)];
    if (!own || !ofTimestamp || own.length + ofTimestamp.length === 0) return 'T';
    const seal = later.findLast(seals);
    return seal && [...own, ...ofTimestamp].every((about) => about.some(sealedBy(seal))) ? 'LTA' : 'LT';
  };
}
