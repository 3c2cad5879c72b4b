// Judges a chain of signatures by RFC 5280, 6.1, without revocation. An anchor's own constraints apply too (RFC 5937).
import { rememberFor } from '../recent.js';
import type { ServiceTerm } from '../types.js';
import { EXTENSIONS, KEY_USAGE, labelOf, mayUse, type ParsedCertificate } from '../x509/certificate.js';
import { itemsOf, TAG } from '../x509/ber.js';
import { isTrue, readInteger, unknownCritical, valueOf, withTag } from '../x509/parts.js';
import { moment } from '../x509/usable.js';
import { type Fault, type Path, topOf } from './build-paths.js';
import { attempt, isSelfIssued, type Issuers } from './issuers.js';
import { permitsNames } from './name-constraints.js';
import { policiesHold } from './policies.js';

const UNDERSTOOD = Object.values(EXTENSIONS);

/** How many issuers may stand below it, or undefined if it may issue nothing. */
function depthAllowed(certificate: ParsedCertificate, isAnchor: boolean): number | undefined {
  // Roots from before there were extensions are still in use.
  if (certificate.version < 3) return isAnchor ? Infinity : undefined;
  const value = valueOf(certificate.extensions, EXTENSIONS.basicConstraints);
  const parts = value ? itemsOf(value) : [];
  if (!isTrue(withTag(parts, TAG.boolean)) || !mayUse(certificate, KEY_USAGE.keyCertSign)) return undefined;
  const most = withTag(parts, TAG.integer);
  return most ? Number(readInteger(most)) : Infinity;
}

function flawOf(certificate: ParsedCertificate, index: number, path: ParsedCertificate[]): string | undefined {
  const unknown = unknownCritical(certificate.extensions, UNDERSTOOD);
  if (unknown) return `has the critical extension ${unknown}, which is not supported`;
  const { body, algorithm } = certificate.signed;
  if (!withTag(itemsOf(body), TAG.sequence)?.bytes.equals(algorithm)) return 'names two signature algorithms';
  if (index === 0) return undefined;

  const allowed = depthAllowed(certificate, index === path.length - 1);
  if (allowed === undefined) return 'may not issue certificates';
  // A certificate with which an issuer changes its key adds neither a step nor a name.
  const below = path.slice(0, index).filter((other, place) => place === 0 || !isSelfIssued(other));
  if (below.length - 1 > allowed) return 'has more issuers below it than it allows';
  if (!below.every((other) => permitsNames(certificate, other))) return 'may not vouch for a name that is below it';
  return undefined;
}

/** What is wrong with it at any time. */
const structureFault = rememberFor((path: Path): Fault | undefined => {
  const invalid = (certificate: ParsedCertificate, flaw: string): Fault => ({
    status: 'INVALID_PATH',
    detail: `${labelOf(certificate)} ${flaw}.`,
  });
  for (const [index, certificate] of path.entries()) {
    const flaw = attempt(() => flawOf(certificate, index, path) ?? '') ?? 'has an extension that cannot be read';
    if (flaw) return invalid(certificate, flaw);
  }
  if (attempt(() => policiesHold(path.slice(0, -1).toReversed()))) return undefined;
  return invalid(path[0], 'does not meet the policy constraints of its issuers');
});

export function dateFault(certificate: ParsedCertificate, at: Date, startsBy = at): Fault | undefined {
  const { notBefore, notAfter } = certificate;
  // Its last second is within its term.
  if (at.getTime() >= notAfter.getTime() + 1000) {
    return { status: 'EXPIRED', detail: `${labelOf(certificate)} expired on ${moment(notAfter)}.` };
  }
  if (startsBy >= notBefore) return undefined;
  return { status: 'NOT_YET_VALID', detail: `${labelOf(certificate)} is not valid before ${moment(notBefore)}.` };
}

export const termsAt = (terms: ServiceTerm[], at: Date) =>
  terms.filter(({ from, until }) => from <= at && (!until || at < until));

export interface Occasion {
  /** When the certificate must hold. */
  at: Date;
  /** The time of validation. An issuer's certificate may have been issued again between the two. */
  now: Date;
  /** A trusted list's timestamp services vouch for nothing but timestamps and their revocation data. */
  allowsTsa: boolean;
}

export function pathFault(path: Path, issuers: Issuers, { at, now, allowsTsa }: Occasion): Fault | undefined {
  const fault =
    structureFault(path) ??
    path.map((certificate, index) => dateFault(certificate, at, index === 0 || at > now ? at : now)).find(Boolean);
  if (fault) return fault;
  const { always, terms = [] } = issuers.trustOf(topOf(path)) ?? {};
  if (always || termsAt(terms, at).some(({ kind }) => kind === 'ca' || allowsTsa)) return undefined;
  const detail = `${labelOf(topOf(path))} is on a trusted list, but not for this purpose on ${moment(at)}.`;
  return { status: 'INVALID_PATH', detail };
}
