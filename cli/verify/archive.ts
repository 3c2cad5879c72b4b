// Whether parts make up one archive, and the verdict on it for people.
import { formatTimestamp } from '../../domain/time.js';
import { headline } from './describe-validation.js';
import type { PartVerdict } from './verify-part.js';

export type GivenPart = PartVerdict & { path: string };

export interface ArchiveVerdict {
  valid: boolean;
  /** Every part was given. One part alone can be valid without that, and several cannot. */
  complete: boolean;
  archive: Omit<NonNullable<PartVerdict['manifest']>, 'part'> | null;
  parts: GivenPart[];
  problems: string[];
  notChecked: string[];
}

const MAX_NAMED = 50;

/** Another organization can write the same id into a manifest, but it cannot use the same seal. */
function kinOf({ manifest, signatures }: PartVerdict): string {
  return JSON.stringify([{ ...manifest, part: 0 }, signatures[0]?.certificate?.fingerprint]);
}

function missingFrom(given: Map<number, string>, parts: number): string[] {
  const numbers: number[] = [];
  for (let number = 1; number <= parts && numbers.length < MAX_NAMED; number++)
    if (!given.has(number)) numbers.push(number);
  const more = parts - given.size - numbers.length;
  return [
    ...numbers.map((number) => `Part ${number} of ${parts} is missing.`),
    ...(more > 0 ? [`So are ${more} more.`] : []),
  ];
}

/** Anyone under the same root can seal a manifest in any name. */
function otherSealer({ manifest, signatures: [seal] }: PartVerdict): string[] {
  const [named, sealer] = [manifest?.organization.name, seal?.signerName];
  return named === sealer ? [] : [`That the seal is that of ${named}. Its certificate names ${sealer ?? 'nobody'}.`];
}

/** The archive is the one that most of the parts belong to. */
export function judgeArchive(parts: GivenPart[], notChecked: string[]): ArchiveVerdict {
  const problems = parts.flatMap(({ path, problems: own }) => own.map((problem) => `${path}: ${problem}`));
  const sealed = parts.flatMap((part) => (part.manifest ? { ...part, manifest: part.manifest, kin: kinOf(part) } : []));
  const sizeOf = (kin: string): number => sealed.filter((other) => other.kin === kin).length;
  const [first] = sealed.map((part) => ({ part, size: sizeOf(part.kin) })).toSorted((a, b) => b.size - a.size);
  if (!first) return { valid: false, complete: false, archive: null, parts, problems, notChecked };

  const { part: _, ...archive } = first.part.manifest;
  const given = new Map<number, string>();
  for (const { path, manifest, kin } of sealed) {
    const twin = given.get(manifest.part);
    if (kin !== first.part.kin) {
      const how =
        manifest.archiveId === archive.archiveId
          ? 'its seal or its period differs'
          : `it is of the archive ${manifest.archiveId}`;
      problems.push(`${path} does not belong with ${first.part.path}: ${how}.`);
    } else if (twin === undefined) given.set(manifest.part, path);
    else problems.push(`${path} is part ${manifest.part} again, like ${twin}.`);
  }
  const complete = given.size === archive.parts;
  if (parts.length > 1) problems.push(...missingFrom(given, archive.parts));
  const others = `The archive's other parts. It has ${archive.parts}: give them all to check that none is missing.`;
  const unchecked = [...(complete || parts.length > 1 ? [] : [others]), ...otherSealer(first.part), ...notChecked];
  return { valid: problems.length === 0, complete, archive, parts, problems, notChecked: unchecked };
}

function partLines({ path, valid, manifest, signatures, records, files }: GivenPart): string[] {
  const title = manifest ? `Part ${manifest.part} of ${manifest.parts}` : 'Not a sealed part';
  const counts = new Map<string, number>();
  for (const { kind, status } of records) {
    const label = status === 'included' ? `${kind}s` : `${kind}s (${status.replace('_', ' ')})`;
    counts.set(label, (counts.get(label) ?? 0) + 1);
  }
  const intact = files.filter(({ status }) => status === 'intact').length;
  return [
    '',
    `${title}, ${path}: ${valid ? 'valid' : 'NOT VALID'}`,
    ...signatures.flatMap((signature) => [
      `  ${headline('Seal', signature)}`,
      ...(signature.certificate ? [`  Certificate: ${signature.certificate.subject}`] : []),
      ...(signature.provenAt ? [`  Proven time: ${formatTimestamp(signature.provenAt, 'UTC')}`] : []),
    ]),
    ...(manifest
      ? [
          `  Records: ${[...counts].map(([label, count]) => `${label} ${count}`).join(', ') || 'none'}`,
          `  Files: ${intact} of ${files.length} intact`,
        ]
      : ['  Its files were not checked: that takes a sealed manifest.']),
  ];
}

export function archiveLines({ archive, parts }: ArchiveVerdict): string[] {
  const head = archive && [
    '',
    `Archive ${archive.archiveId} of ${archive.organization.name}`,
    `  From ${formatTimestamp(archive.from, 'UTC')} to ${formatTimestamp(archive.to, 'UTC')}`,
  ];
  return [...(head ?? []), ...parts.flatMap(partLines)];
}
