// The certificates and revocation data that level LT keeps with a signature.
import { joinData, noData } from '../cms/validation-data.js';
import { TrustError } from '../errors.js';
import type { Fault } from '../path/build-paths.js';
import { type Inquiry, type Standing, Validator } from '../path/validator.js';
import { distinct, keyOf } from '../recent.js';
import type { LevelOptions, RevocationSource, ValidationData } from '../types.js';
import type { Checked, FoundTimestamp } from '../validation/findings.js';
import { provesTime, seals } from '../validation/material.js';
import { labelOf, parseCertificate, type ParsedCertificate } from '../x509/certificate.js';
import { earliest, latest } from './claim.js';
import { isAuthority } from './crl.js';
import { sourcesOf } from './sources.js';
import type { Accepted } from './weigh.js';

/** A signature, with its timestamps if it has any; or a timestamp, with its time. */
type Certified = Pick<Checked, 'certificate' | 'data'> & { timestamps?: FoundTimestamp[]; time?: Date | null };

export interface CollectOptions extends LevelOptions {
  /** What the file holds already. */
  have?: ValidationData | undefined;
  /** The time of the timestamp over signatures that bring none. Their revocation data should be no older. */
  after?: Date | undefined;
}

/** The time for which its certificate must be shown to hold. */
const momentOf = ({ time, timestamps }: Certified) => time ?? timestamps?.find(provesTime)?.time ?? undefined;

/** Those that an archive timestamp already covers. */
function sealedAmong(signed: Certified[]): Set<Certified> {
  const sealed = signed.flatMap((one) => {
    const timestamps = one.timestamps ?? [];
    const last = timestamps.findLastIndex(seals);
    return last > 0 ? [one, ...timestamps.slice(0, last)] : [];
  });
  return new Set(sealed);
}

async function inquire(validator: Validator, leaf: ParsedCertificate, one: Certified, isSealed: boolean, after?: Date) {
  const { now } = validator;
  const known = momentOf(one);
  const at = latest(leaf.notBefore, earliest(known ?? after ?? now, leaf.notAfter));
  // A signature outlives a revocation that came after its timestamp. A timestamp has nothing to show that it came first.
  const revokedBy = one.time ? undefined : known;
  const inquiry: Inquiry = { at, freshFor: at, revokedBy, allowsTsa: true, ask: 'never' };
  const hasExpired = now > leaf.notAfter;
  // What was gathered in its day stands, whatever has become of the certificate or its issuer since.
  if (isSealed || hasExpired) {
    const kept = await validator.check(leaf, { ...inquiry, freshFor: known ? at : leaf.notBefore, revokedBy: known });
    if (!kept.fault && kept.revocations.every(({ outcome }) => outcome === 'good')) return kept;
  }
  // A timestamp is about to be covered by the next one, and must be shown to hold until then.
  const currentAt = one.time && !hasExpired ? now : at;
  return validator.check(leaf, { ...inquiry, ask: { currentAt, after: known ?? after } });
}

const revoked = ({ detail }: Fault) =>
  new TrustError('certificate_revoked', `${detail} Sign with another certificate.`);

function refusalOf(leaf: ParsedCertificate, standing: Standing, options: LevelOptions, now: Date) {
  const { fault, path, revocations } = standing;
  const unavailable = (why: string) =>
    new TrustError('revocation_unavailable', `${why} Try again later, or use level T.`);
  if (fault?.status.endsWith('REVOKED')) return revoked(fault);
  // Older data may still be current, but would hide a revocation since.
  const away = revocations.find(({ isSettled, failures }) => !isSettled && failures.length > 0);
  if (away)
    return unavailable(
      `${labelOf(away.certificate)} could not be checked for revocation. ${away.failures[0]?.message}`,
    );
  if (!fault) return undefined;

  const { status, detail } = fault;
  const isForgotten = !!options.revocation && now > leaf.notAfter;
  if (options.allowMissingRevocation && (revocations.length === 0 || isForgotten)) return undefined;
  if (revocations.length === 0) {
    const cure = path ? 'Use level T.' : 'Level LT needs its root among the trust anchors, and each issuer below that.';
    return new TrustError('revocation_missing', `${detail} ${cure}`);
  }
  if (isForgotten) {
    const message = `${labelOf(leaf)} has expired, and its issuer no longer answers for it. Use level T.`;
    return new TrustError('certificate_expired', message);
  }
  if (options.revocation && !status.endsWith('MISSING')) return unavailable(detail);
  return new TrustError('revocation_missing', `${detail} Use level T, or a certificate whose status can be had.`);
}

/**
 * Years later, pyHanko takes no OCSP response for an issuer, nor for a certificate that names no responder. It takes a
 * CRL, and the one that lists issuers is short.
 */
const prefersCrl = (certificate: ParsedCertificate) => isAuthority(certificate) || !sourcesOf(certificate).namesOcsp;

const needsBoth = (certificate: ParsedCertificate) => prefersCrl(certificate) && !isAuthority(certificate);

/** For a signer who names no responder, pyHanko wants an OCSP response beside the CRL. The built-in CA gives one. */
function ocspValidator({ revocation, ...options }: CollectOptions, held: ValidationData, now: Date): Validator {
  const ocspOnly: RevocationSource = {
    ocsp: async (der, issuer, after) =>
      revocation && needsBoth(parseCertificate(der)) ? revocation.ocsp(der, issuer, after) : null,
    crls: async () => [],
  };
  return new Validator({ ...options, revocation: ocspOnly }, { ...held, crls: [] }, now);
}

const withGrounds = (accepted: Accepted): Accepted[] => [accepted, ...accepted.grounds.flatMap(withGrounds)];

/** What `LT` must add for these signatures and timestamps. It refuses one whose certificate was revoked by its time. */
export async function collectValidationData(signed: Certified[], options: CollectOptions): Promise<ValidationData> {
  const { have, after, allowMissingRevocation } = options;
  const held = joinData(have ?? noData(), ...signed.map(({ data }) => data));
  const now = latest(new Date(), after, ...signed.map(momentOf));
  const validator = new Validator({ ...options, requireRevocation: !allowMissingRevocation, prefersCrl }, held, now);
  const sealed = sealedAmong(signed);

  const certificates: ParsedCertificate[] = [];
  const accepted: Accepted[] = [];
  let byOcsp: Validator | undefined;
  for (const one of new Set(signed)) {
    if (!one.certificate) {
      throw new TrustError(
        'signature_invalid',
        "A signature or timestamp lacks its signer's certificate, so it cannot be extended.",
      );
    }
    const leaf = parseCertificate(one.certificate);
    const standing = await inquire(validator, leaf, one, sealed.has(one), after);
    const refusal = refusalOf(leaf, standing, options, now);
    if (refusal) throw refusal;
    certificates.push(...(standing.path ?? []));
    accepted.push(...standing.revocations.flatMap(({ used }) => used.flatMap(withGrounds)));
    if (standing.fault || sealed.has(one) || !needsBoth(leaf)) continue;

    const second = await inquire((byOcsp ??= ocspValidator(options, held, now)), leaf, one, false, after);
    if (second.fault?.status.endsWith('REVOKED')) throw revoked(second.fault);
    accepted.push(...(second.revocations[0]?.used.flatMap(withGrounds) ?? []));
  }

  const inAnswers = accepted.flatMap(({ claim }) => claim.certificates);
  const present = new Set([...held.certificates, ...held.crls, ...held.ocsps, ...inAnswers].map(keyOf));
  const lacking = (list: { der: Uint8Array }[]) =>
    distinct(list.map(({ der }) => der))
      .filter((der) => !present.has(keyOf(der)))
      .map((der) => new Uint8Array(der));
  const from = (source: string) => accepted.flatMap(({ claim }) => (claim.source === source ? claim.documents : []));
  return {
    certificates: lacking([...certificates, ...accepted.flatMap((one) => one.certificates)]),
    crls: lacking(from('crl')),
    ocsps: lacking(from('ocsp')),
  };
}
