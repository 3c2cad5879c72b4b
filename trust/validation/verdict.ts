// The verdict on one signature or timestamp, given the earliest time at which it is proven to have existed
// (after ETSI EN 319 102-1, 5.5 and 5.6).
import { dateFault } from '../path/check-path.js';
import { reportCertificate, reportPath, reportQualified, warningsOf } from '../path/describe.js';
import { attempt } from '../path/issuers.js';
import type { Inquiry, Standing, Validator } from '../path/validator.js';
import { weaknessesOf, weaknessOf } from '../path/weaknesses.js';
import { earliest, isCurrent, type Revoked, SKEW_MS } from '../revocation/claim.js';
import { labelOf, parseCertificate, type ParsedCertificate } from '../x509/certificate.js';
import { isTsa, moment, unfitness } from '../x509/usable.js';
import type { Checked, FoundTimestamp } from './findings.js';
import type { Verdict } from './report.js';

export interface Court {
  validator: Validator;
  /** The time of validation, if it is not the present. */
  at: Date | undefined;
}

/** A TSA that retires for one of these reasons leaves its earlier tokens good (RFC 3161, 4). */
const RETIREMENTS: Revoked['reason'][] = ['unspecified', 'affiliationChanged', 'superseded', 'cessationOfOperation'];

interface Role {
  kind: 'ca' | 'tsa';
  inquiry: Partial<Inquiry>;
  /** The time that it states, where that is the point of it. */
  times: Date[];
  faultOf(certificate: ParsedCertificate): Standing['fault'];
  warningsOf(standing: Standing, at: Date): string[];
}

const unfit = (detail: string): Standing['fault'] => ({ status: 'INVALID_PATH', detail });

const SIGNER: Role = {
  kind: 'ca',
  inquiry: {},
  times: [],
  faultOf(certificate) {
    const reason = unfitness(certificate);
    return reason ? unfit(`${labelOf(certificate)} may not sign documents: ${reason}.`) : undefined;
  },
  warningsOf({ revocations: [own] }, at) {
    const asOf = own?.used[0]?.claim.thisUpdate;
    if (!asOf || asOf.getTime() + SKEW_MS >= at.getTime()) return [];
    return [`Its certificate's status is as of ${moment(asOf)}. A revocation since then would not show.`];
  },
};

/** No file can hold data that is fresh for a later day, so a timestamp needs only what was fresh for its own time. */
const authority = (time: Date): Role => ({
  kind: 'tsa',
  inquiry: {
    allowsTsa: true,
    freshFor: time,
    excuses: ({ at, reason }) => at > time && RETIREMENTS.includes(reason),
  },
  times: [time],
  faultOf: (certificate) =>
    isTsa(certificate) ? dateFault(certificate, time) : unfit(`${labelOf(certificate)} is not one for timestamps.`),
  warningsOf({ revocations }, at) {
    const stale = revocations.flatMap(({ used }) => used).find(({ claim }) => !isCurrent(claim, at));
    if (!stale) return [];
    return [
      `Its authority's status is as of ${moment(stale.claim.thisUpdate)}. A revocation since then would not show.`,
    ];
  },
});

async function verdictOn(found: Checked, role: Role, proven: Date | undefined, court: Court): Promise<Verdict> {
  const { validator } = court;
  const { issuers, now } = validator;
  const { integrity, algorithm, certificate: der } = found;
  const certificate = der ? attempt(() => describable(der)) : undefined;
  const at = proven ?? now;
  const standing: Standing = certificate
    ? await validator.check(certificate, {
        at,
        freshFor: at,
        revokedBy: proven ?? court.at,
        allowsTsa: false,
        ask: proven ? { currentAt: proven, after: proven } : 'always',
        ...role.inquiry,
      })
    : { fault: unfit('Its certificate is missing, or cannot be read.'), path: undefined, revocations: [] };
  if (certificate) standing.fault ??= role.faultOf(certificate);
  const { fault, path } = standing;

  const problems = integrity === 'intact' ? [] : [found.fault ?? 'It cannot be verified.'];
  if (!issuers.hasAnchors) problems.push('No trust anchor was given, so it is not known whose it is.');
  else if (fault && (certificate || integrity === 'intact')) {
    const needsProof = !proven && (fault.status === 'EXPIRED' || fault.status.endsWith('REVOKED'));
    problems.push(fault.detail + (needsProof ? ' No valid timestamp shows that it was used before then.' : ''));
  }
  const warnings = [...warningsOf(standing), ...(fault ? [] : role.warningsOf(standing, at))];
  const own = found.weaknesses.map((sentence) => weaknessOf(sentence, certificate));
  for (const { sentence, brokenAt } of [...own, ...(path ? weaknessesOf(path, issuers) : [])]) {
    warnings.push(sentence);
    if (at < brokenAt) continue;
    problems.push(
      `${sentence} No valid timestamp shows that it was made before ${brokenAt.toISOString().slice(0, 10)}.`,
    );
  }
  return {
    valid: problems.length === 0,
    integrity,
    certificateStatus: fault?.status ?? 'GOOD',
    trusted: issuers.hasAnchors ? integrity === 'intact' && !fault : null,
    certificate: certificate ? reportCertificate(certificate) : null,
    path: reportPath(standing),
    qualified: certificate
      ? reportQualified(certificate, standing, issuers, { ...role, times: [...role.times, at] })
      : null,
    algorithm,
    problems,
    warnings,
  };
}

/** Throws for one whose names cannot be read. */
function describable(der: Uint8Array): ParsedCertificate {
  const certificate = parseCertificate(der);
  reportCertificate(certificate);
  return certificate;
}

export const verdictOnSignature = (found: Checked, proven: Date | undefined, court: Court): Promise<Verdict> =>
  verdictOn(found, SIGNER, proven, court);

/** `proven` comes from a later timestamp. Its own time is only as good as its key, and shows nothing of that. */
export async function verdictOnTimestamp(
  found: FoundTimestamp,
  proven: Date | undefined,
  court: Court,
): Promise<Verdict> {
  const bound = proven ?? court.validator.now;
  const { time } = found;
  const verdict = await verdictOn(found, authority(earliest(time ?? bound, bound)), proven, court);
  if (found.integrity !== 'intact' || (time && time.getTime() <= bound.getTime() + SKEW_MS)) return verdict;
  const later = proven ? 'the timestamp that covers it' : 'the time of validation';
  const problem = time ? `Its time, ${moment(time)}, is later than ${later}.` : 'It states no time.';
  return { ...verdict, valid: false, problems: [...verdict.problems, problem] };
}
