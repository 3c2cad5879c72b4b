// Reads CRLs (RFC 5280, 5), and what they say of a certificate (6.3.3): by scope and reason, indirect ones, and deltas.
import { attempt } from '../path/issuers.js';
import { directoryName, type GeneralName, nameKey, readGeneralName } from '../path/name-key.js';
import { keyOf, rememberBytes, rememberFor } from '../recent.js';
import { EXTENSIONS, type ParsedCertificate } from '../x509/certificate.js';
import { type Ber, eachIn, expectTag, itemsOf, readBer, readTime, TAG } from '../x509/ber.js';
import {
  type Extensions,
  inside,
  isTime,
  isTrue,
  readExtensions,
  readInteger,
  readSignedParts,
  unknownCritical,
  valueOf,
  withTag,
} from '../x509/parts.js';
import { ALL_REASONS, type Claim, earliest, REASONS, type Revoked } from './claim.js';
import { directoryIn, readPointNames, readReasons, sourcesOf } from './sources.js';

const OF_LIST = {
  issuerAlternativeName: '2.5.29.18',
  number: '2.5.29.20',
  delta: '2.5.29.27',
  scope: '2.5.29.28',
  keyIdentifier: EXTENSIONS.authorityKeyIdentifier,
  expiredCertificates: '2.5.29.60',
};
export const OF_ENTRY = { reason: '2.5.29.21', hold: '2.5.29.23', invalidity: '2.5.29.24', issuer: '2.5.29.29' };

/** A CRL is remembered with an index of its entries, which is a few times its size. */
const CACHED_BYTES = 32 << 20;

function readScope(extensions: Extensions, signer: string) {
  const value = valueOf(extensions, OF_LIST.scope);
  const parts = value ? itemsOf(value) : [];
  return {
    key: value ? keyOf(value.bytes) : '',
    names: readPointNames(withTag(parts, 0xa0), signer),
    onlyHolders: isTrue(withTag(parts, 0x81)),
    onlyIssuers: isTrue(withTag(parts, 0x82)),
    reasons: readReasons(withTag(parts, 0x83)),
    isIndirect: isTrue(withTag(parts, 0x84)),
    onlyAttributes: isTrue(withTag(parts, 0x85)),
  };
}

/** Throws for what is not a CRL. */
export const readCrl = rememberBytes(CACHED_BYTES, (der) => {
  const signed = readSignedParts(itemsOf(readBer(der)));
  const parts = itemsOf(signed.body);
  const [algorithm, name, thisUpdate, ...rest] = parts.slice(parts[0]?.tag === TAG.integer ? 1 : 0);
  if (!algorithm?.bytes.equals(signed.algorithm)) throw new Error('It names two signature algorithms');
  const signer = nameKey(expectTag(name, TAG.sequence).bytes);
  const extensions = readExtensions(inside(withTag(rest, 0xa0)));
  const optional = <T>(id: string, read: (value: Ber) => T) => {
    const value = valueOf(extensions, id);
    return value && read(value);
  };
  return {
    der,
    signed,
    extensions,
    signer,
    thisUpdate: readTime(thisUpdate),
    nextUpdate: isTime(rest[0]) ? readTime(rest[0]) : undefined,
    entries: withTag(rest, TAG.sequence),
    scope: readScope(extensions, signer),
    number: optional(OF_LIST.number, readInteger),
    /** In a delta: the number of the oldest complete CRL that it can update. */
    base: optional(OF_LIST.delta, readInteger),
    keepsSince: optional(OF_LIST.expiredCertificates, readTime),
  };
});

export type Crl = ReturnType<typeof readCrl>;

/** The same for one number however it was padded, since a miss here would pass a revoked certificate. */
export function serialKey(serial: Buffer): string {
  return serial.toString('hex').replace(/^(?:00(?=[0-7]))+|^(?:00)+(?=00)|^(?:ff(?=[89a-f]))+/, '');
}

/** Where each entry starts, by its certificate's issuer and serial number. */
function indexEntries({ entries, signer, scope, extensions }: Crl) {
  const places = new Map<string, Map<string, number>>();
  let unknown = unknownCritical(extensions, Object.values(OF_LIST));
  let [issuer, place] = [signer, 0];
  const seen = new Set<string>();
  for (const entry of entries ? eachIn(entries) : []) {
    const [serial, , list] = itemsOf(entry);
    // Most entries have the same few extensions.
    if (list && !seen.has(keyOf(list.bytes))) {
      const own = readExtensions(list);
      const names = valueOf(own, OF_ENTRY.issuer);
      unknown ??= names && !scope.isIndirect ? OF_ENTRY.issuer : unknownCritical(own, Object.values(OF_ENTRY));
      if (names) issuer = directoryIn(itemsOf(names).map(readGeneralName)) ?? '';
      else if (seen.size < 100) seen.add(keyOf(list.bytes));
    }
    const serials = places.get(issuer) ?? new Map<string, number>();
    places.set(issuer, serials.set(serialKey(expectTag(serial, TAG.integer).content), place));
    place += entry.bytes.length;
  }
  return { places, flaw: unknown && `has the critical extension ${unknown}, which is not supported` };
}

const indexOf = rememberFor((crl: Crl) => attempt(() => indexEntries(crl)));

/** A key may have been known to be lost since before its certificate was revoked. */
export function revokedSince(time: Ber | undefined, code: Ber | undefined, extensions: Extensions): Revoked {
  const invalidity = valueOf(extensions, OF_ENTRY.invalidity);
  return {
    at: earliest(readTime(time), invalidity && readTime(invalidity)),
    reason: code && REASONS[Number(readInteger(code, TAG.enumerated))],
  };
}

function entryFor(crl: Crl, { issuer, serial }: ParsedCertificate): Revoked | undefined {
  const place = indexOf(crl)?.places.get(nameKey(issuer))?.get(serialKey(serial));
  if (place === undefined || !crl.entries) return undefined;
  const [, time, list] = itemsOf(readBer(crl.entries.content, place));
  const extensions = readExtensions(list);
  return revokedSince(time, valueOf(extensions, OF_ENTRY.reason), extensions);
}

/** With the one that every certificate has: any CRL of its issuer. */
export function pointsOf(certificate: ParsedCertificate) {
  const signer = nameKey(certificate.issuer);
  const own = { names: [directoryName(signer)], reasons: ALL_REASONS, signer, isIndirect: false };
  return [...sourcesOf(certificate).points, own];
}

const shareName = (some: GeneralName[], others: GeneralName[]) => {
  const keys = new Set(some.map(({ form, value }) => `${form} ${value}`));
  return others.some(({ form, value }) => keys.has(`${form} ${value}`));
};

export function isAuthority({ extensions }: ParsedCertificate): boolean {
  const constraints = attempt(() => itemsOf(valueOf(extensions, EXTENSIONS.basicConstraints)));
  return isTrue(withTag(constraints ?? [], TAG.boolean));
}

/** The reasons for which this CRL would list the certificate: none, if it is outside its scope. */
export function reasonsCovered({ scope, signer }: Crl, certificate: ParsedCertificate): number {
  if (scope.onlyAttributes || (isAuthority(certificate) ? scope.onlyHolders : scope.onlyIssuers)) return 0;
  return pointsOf(certificate)
    .filter((point) => point.signer === signer && (scope.isIndirect || !point.isIndirect))
    .filter((point) => !scope.names || shareName(scope.names, point.names))
    .reduce((reasons, point) => reasons | (point.reasons & scope.reasons), 0);
}

export const updates = (delta: Crl, { number, scope }: Crl): boolean =>
  delta.base !== undefined &&
  number !== undefined &&
  delta.scope.key === scope.key &&
  delta.base <= number &&
  number < (delta.number ?? 0n);

/** What a complete CRL says, as updated by a delta if one is given. */
export function crlClaim(certificate: ParsedCertificate, reasons: number, crl: Crl, delta?: Crl): Claim {
  const documents = delta ? [crl, delta] : [crl];
  const { thisUpdate, nextUpdate } = delta ?? crl;
  const entries = documents.every(indexOf) && attempt(() => documents.map((one) => entryFor(one, certificate)));
  const entry = entries ? entries.findLast(Boolean) : undefined;
  return {
    source: 'crl',
    documents,
    signerName: crl.signer,
    certificates: [],
    signedAt: thisUpdate,
    thisUpdate,
    nextUpdate,
    keepsSince: crl.keepsSince,
    reasons,
    status: !entry || entry.reason === 'removeFromCRL' ? 'good' : entry,
    flaw: entries ? documents.map((one) => indexOf(one)?.flaw).find(Boolean) : 'is damaged',
  };
}
