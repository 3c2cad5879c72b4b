// Turns what a format's reader found into the verdict. Only a valid timestamp proves a time: never a signer's claim.
import { timeOf, type ValidationOptions, Validator } from '../path/validator.js';
import { once, rememberFor } from '../recent.js';
import { earliest, SKEW_MS } from '../revocation/claim.js';
import type { Level } from '../types.js';
import { asBuffer } from '../x509/ber.js';
import { moment } from '../x509/usable.js';
import type { Coverage, Findings, FoundSignature, FoundTimestamp } from './findings.js';
import { dataOf, levelReader, provesTime, seals } from './material.js';
import type { CoverageReport, SignatureReport, TimestampReport, Validation } from './report.js';
import { type Court, verdictOnSignature, verdictOnTimestamp } from './verdict.js';

interface Sitting extends Court {
  levelOf(signature: FoundSignature): Level;
  /** A PDF's document timestamps come again with each signature. */
  judged(timestamp: FoundTimestamp): Map<string, Promise<TimestampReport>>;
}

const labelled = (label: string, sentences: string[]) => sentences.map((sentence) => `${label}: ${sentence}`);

const reportCoverage = ({ covers, coversFile, changesAfter, changes, field }: Coverage): CoverageReport => ({
  covers: covers.map(({ what, sha256, content }) => ({
    what,
    sha256,
    ...(content && { content: asBuffer(content).toString('base64') }),
  })),
  coversFile,
  changesAfter,
  changes,
  field,
});

const changeProblems = ({ changesAfter, changes }: Coverage): string[] =>
  changesAfter === 'suspicious'
    ? [`The file was changed after it in a way that is not allowed. ${changes[0] ?? ''}`.trim()]
    : [];

async function reportTimestamp(
  found: FoundTimestamp,
  proven: Date | undefined,
  court: Court,
): Promise<TimestampReport> {
  const verdict = await verdictOnTimestamp(found, proven, court);
  const authority = verdict.certificate?.commonName ?? verdict.certificate?.subject ?? null;
  return { kind: found.kind, time: found.time?.toISOString() ?? null, authority, ...verdict };
}

/** From the outermost in: each valid archive timestamp carries the earlier ones past their certificates' end. */
async function reportTimestamps(timestamps: FoundTimestamp[], sitting: Sitting) {
  const reports: TimestampReport[] = [];
  let sealedAt: Date | undefined;
  let provenAt: Date | undefined;
  for (const found of timestamps.toReversed()) {
    const report = await once(sitting.judged(found), `${sealedAt?.getTime()}`, () =>
      reportTimestamp(found, sealedAt, sitting),
    );
    reports.unshift(report);
    if (!report.valid || !found.time) continue;
    const time = earliest(found.time, sitting.validator.now);
    if (seals(found)) sealedAt = earliest(time, sealedAt);
    if (provesTime(found)) provenAt = earliest(time, provenAt);
  }
  return { reports, provenAt };
}

async function reportSignature(found: FoundSignature, sitting: Sitting): Promise<SignatureReport> {
  const { reports: timestamps, provenAt } = await reportTimestamps(found.timestamps, sitting);
  const {
    valid: _valid,
    integrity,
    certificateStatus,
    problems,
    warnings,
    ...verdict
  } = await verdictOnSignature(found, provenAt, sitting);
  problems.push(...changeProblems(found));
  // One that is intact but not trusted proves nothing, and takes nothing away.
  for (const [index, timestamp] of timestamps.entries()) {
    const label = `Timestamp ${index + 1}`;
    if (timestamp.integrity !== 'intact') problems.push(...labelled(label, timestamp.problems.slice(0, 1)));
    else if (sitting.validator.issuers.hasAnchors)
      warnings.push(...labelled(`${label} proves nothing`, timestamp.problems));
  }
  const { claimedTime, claimedName, packaging, reason, location, policy, profile, certification } = found;
  if (claimedTime && claimedTime.getTime() > (provenAt ?? sitting.validator.now).getTime() + SKEW_MS) {
    warnings.push(`It claims a time, ${moment(claimedTime)}, that is later than it can have been made.`);
  }
  const countersignatures: SignatureReport[] = [];
  for (const countersignature of found.countersignatures)
    countersignatures.push(await reportSignature(countersignature, sitting));
  return {
    valid: problems.length === 0,
    integrity,
    signerName: claimedName ?? verdict.certificate?.commonName ?? verdict.certificate?.subject ?? null,
    signedAt: (claimedTime ?? provenAt)?.toISOString() ?? null,
    provenAt: provenAt?.toISOString() ?? null,
    level: sitting.levelOf(found),
    certificateStatus,
    problems,
    warnings,
    packaging,
    reason,
    location,
    policy,
    profile,
    certification,
    ...reportCoverage(found),
    ...verdict,
    timestamps,
    countersignatures,
  };
}

const problemsOf = ({ problems, countersignatures }: SignatureReport, label: string): string[] => [
  ...labelled(label, problems),
  ...countersignatures.flatMap((one, index) => problemsOf(one, `${label}, countersignature ${index + 1}`)),
];

export async function judge(findings: Findings, options: ValidationOptions = {}): Promise<Validation> {
  const data = dataOf(findings);
  const validator = new Validator(options, data, timeOf(options));
  const sitting: Sitting = {
    validator,
    at: options.at,
    levelOf: levelReader(data, validator.issuers),
    judged: rememberFor(() => new Map<string, Promise<TimestampReport>>()),
  };
  const { format } = findings;
  const signatures: SignatureReport[] = [];
  for (const found of findings.signatures) signatures.push(await reportSignature(found, sitting));
  const problems = [
    ...findings.problems,
    ...signatures.flatMap((one, index) => problemsOf(one, `Signature ${index + 1}`)),
  ];

  const { reports } = await reportTimestamps(findings.documentTimestamps, sitting);
  const documentTimestamps = findings.documentTimestamps.flatMap((found, index) => {
    const report = reports[index];
    if (!report) return [];
    const own = [...report.problems, ...changeProblems(found)];
    const isEssential = signatures.length === 0 || report.integrity !== 'intact';
    problems.push(...labelled(`Document timestamp ${index + 1}`, isEssential ? own : changeProblems(found)));
    return { ...report, ...reportCoverage(found), valid: own.length === 0, problems: own };
  });
  if (signatures.length === 0 && (format !== 'timestamp' || documentTimestamps.length === 0)) {
    problems.unshift(
      documentTimestamps.length > 0 ? 'The file has a timestamp, but no signature.' : 'The file has no signature.',
    );
  }
  return { valid: problems.length === 0, format, signatures, documentTimestamps, problems };
}
