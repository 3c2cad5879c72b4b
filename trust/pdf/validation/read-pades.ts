// What a PDF's signatures and document timestamps are, and what they cover (ETSI EN 319 142-1).
import { createHash } from 'node:crypto';
import { keyOf } from '../../recent.js';
import { readToken } from '../../timestamp/token.js';
import type { ValidationData } from '../../types.js';
import type { Coverage, Findings, FoundTimestamp } from '../../validation/findings.js';
import type { OpenOptions } from '../types.js';
import { readDss } from './dss.js';
import { laterChanges } from './later-changes.js';
import { readSignature, uncovered } from './read-signature.js';
import { isTimestamp, openSignedFile, removedSignatures, type SignedFile, type SignedPart } from './signed-file.js';

export interface ReadPadesOptions extends OpenOptions {
  /** With `false` later revisions are not looked into, so any that there is counts as suspicious. */
  analyse?: boolean | undefined;
}

/** Gives the SHA-256 of each part's signed bytes, in signing order. What they have in common is hashed once. */
function hasher(bytes: Buffer): (part: SignedPart) => string {
  let [common, length] = [createHash('sha256'), 0];
  return ({ start, stop, end }) => {
    if (start < length) [common, length] = [createHash('sha256'), 0];
    common.update(bytes.subarray(length, start));
    length = start;
    return common.copy().update(bytes.subarray(stop, end)).digest('hex');
  };
}

function addedAfter({ snapshot: { store, catalog } }: SignedPart, { crls, ocsps }: ValidationData): Uint8Array[] {
  const then = readDss(store, catalog);
  const held = new Set([...then.crls, ...then.ocsps].map(keyOf));
  return [...crls, ...ocsps].filter((der) => !held.has(keyOf(der)));
}

export function findingsOf(file: SignedFile, { password, analyse = true }: ReadPadesOptions): Findings {
  const { bytes, parts, revisions } = file;
  const { store, catalog } = revisions.latest;
  const findings: Findings = {
    format: 'pades',
    signatures: [],
    documentTimestamps: [],
    data: readDss(store, catalog),
    problems: removedSignatures(file, password).map(
      (name) => `A signature was removed from the PDF${name && `: the one in the field "${name}"`}.`,
    ),
  };
  const after = laterChanges(file, analyse);
  const hashOf = hasher(bytes);
  const ends: number[] = [];
  let last: { part: SignedPart; timestamp: FoundTimestamp } | undefined;
  for (const part of parts) {
    const { start, stop, end, value } = part;
    const content = [bytes.subarray(0, start), bytes.subarray(stop, end)];
    const what = `bytes 0 to ${end} of ${bytes.length}, without its own value`;
    const covers = value ? [{ what, sha256: hashOf(part) }] : [];
    const coverage: Coverage = { covers, field: part.field.name, ...after(part) };
    if (!isTimestamp(part.snapshot, part.dict)) {
      findings.signatures.push({ ...readSignature(part, content, findings.data.certificates), ...coverage });
      ends.push(end);
      continue;
    }
    const token = value
      ? readToken(value, content, 'document', findings.data.certificates)
      : { ...uncovered(), kind: 'document' as const, time: null };
    const timestamp = { ...token, ...coverage };
    findings.documentTimestamps.push(timestamp);
    if (timestamp.integrity === 'intact') last = { part, timestamp };
    for (const [index, { timestamps }] of findings.signatures.entries()) {
      if ((ends[index] ?? Infinity) <= start) timestamps.push(timestamp);
    }
  }
  if (last && last.part.end < bytes.length) last.timestamp.unsealed = addedAfter(last.part, findings.data);
  return findings;
}

/** Throws a `TrustError` when the file cannot be read. */
export const readPades = (bytes: Uint8Array, options: ReadPadesOptions = {}): Findings =>
  findingsOf(openSignedFile(bytes, options.password), options);
