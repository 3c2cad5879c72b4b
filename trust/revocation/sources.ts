// Where a certificate says that its status is published (RFC 5280, 4.2.1.13 and 4.2.2.1).
import { attempt } from '../path/issuers.js';
import {
  directoryName,
  GENERAL_NAME,
  type GeneralName,
  nameKey,
  readGeneralName,
  relativeKey,
} from '../path/name-key.js';
import { rememberFor } from '../recent.js';
import { EXTENSIONS, type ParsedCertificate } from '../x509/certificate.js';
import { type Ber, itemsOf, readOid } from '../x509/ber.js';
import { inside, readFlags, valueOf, withTag } from '../x509/parts.js';
import { ALL_REASONS } from './claim.js';

const OCSP = '1.3.6.1.5.5.7.48.1';

export interface DistributionPoint {
  names: GeneralName[];
  reasons: number;
  /** The key of the name that signs its CRLs. */
  signer: string;
  isIndirect: boolean;
}

/** A DistributionPointName, which may be relative to the name of the CRL's signer. */
export function readPointNames(element: Ber | undefined, signer: string): GeneralName[] | undefined {
  const name = inside(element);
  if (!name) return undefined;
  if (name.tag === 0xa1) return [directoryName(signer + relativeKey(name, 0xa1))];
  return itemsOf(name, 0xa0).map(readGeneralName);
}

export const readReasons = (flags: Ber | undefined) =>
  flags ? readFlags(flags, flags.tag) & ALL_REASONS : ALL_REASONS;

export const directoryIn = (names: GeneralName[]) => names.find(({ form }) => form === GENERAL_NAME.directory)?.value;

function readPoints({ extensions, issuer }: ParsedCertificate): DistributionPoint[] {
  const list = valueOf(extensions, EXTENSIONS.crlDistributionPoints);
  return (list ? itemsOf(list) : []).map((point) => {
    const parts = itemsOf(point);
    const named = withTag(parts, 0xa2);
    const signers = named ? itemsOf(named, 0xa2).map(readGeneralName) : [];
    const signer = directoryIn(signers) ?? nameKey(issuer);
    const names = readPointNames(withTag(parts, 0xa0), signer) ?? signers;
    return { names, reasons: readReasons(withTag(parts, 0x81)), signer, isIndirect: !!named };
  });
}

function readResponders({ extensions }: ParsedCertificate): GeneralName[] {
  const list = valueOf(extensions, EXTENSIONS.authorityInformationAccess);
  return (list ? itemsOf(list) : [])
    .map((access) => itemsOf(access))
    .flatMap(([method, location]) => (readOid(method) === OCSP && location ? [readGeneralName(location)] : []));
}

export const sourcesOf = rememberFor((certificate: ParsedCertificate) => {
  const responders = attempt(() => readResponders(certificate));
  const has = (id: string) => certificate.extensions.has(id);
  return {
    responders: responders ?? [],
    points: attempt(() => readPoints(certificate)) ?? [],
    // A source that cannot be read is still named.
    namesOcsp: responders?.length !== 0,
    namesCrl: has(EXTENSIONS.crlDistributionPoints),
    /** Its issuer says that it is never revoked (RFC 9608; ETSI EN 319 412-1, 5.2). */
    isExempt: has(EXTENSIONS.noRevocationAvailable) || has(EXTENSIONS.validityAssured),
  };
});
