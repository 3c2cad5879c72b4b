// One part of an archive. Its seal vouches for the manifest, and the manifest for every other file.
import type { FileHandle } from 'node:fs/promises';
import {
  folderOf,
  INDEX_ENTRY,
  type Listed,
  manifest,
  type Manifest,
  MANIFEST_ENTRY,
  MANIFEST_REASON,
  SEAL_ENTRY,
} from '../../domain/archive/manifest.js';
import { EVENTS_ENTRY, REPORT_ENTRY } from '../../domain/evidence/zip-entries.js';
import { sha256 } from '../../domain/sha256.js';
import { type SignatureReport, TrustError, validate, type ValidateOptions } from '../../trust/index.js';
import { readCades } from '../../trust/cms/cades.js';
import { Contents, type FileVerdict } from './contents.js';
import { verifyDossier } from './verify-zip.js';
import type { Entry } from './zip-reader.js';

export interface PartVerdict {
  valid: boolean;
  /** Null unless the manifest is the sealed one. */
  manifest: Omit<Manifest, 'version' | 'records' | 'files'> | null;
  signatures: SignatureReport[];
  records: Listed[];
  files: FileVerdict[];
  problems: string[];
}

const UNVERIFIED = 'It cannot be verified.';

/** A dossier's document may have any of these names, and a part that was tampered with may lack some. */
export function isPart(entries: Entry[]): boolean {
  const has = (wanted: string): boolean => entries.some(({ name }) => name === wanted);
  const own = [MANIFEST_ENTRY, SEAL_ENTRY, INDEX_ENTRY];
  return has(REPORT_ENTRY) || has(EVENTS_ENTRY) ? own.every(has) : own.some(has);
}

/** What is wrong with the seal, whoever's it is. */
function faultsOf(seal: Buffer, content: Buffer): string[] {
  const { signatures, problems } = readCades(seal, { content });
  const [signature] = signatures;
  if (!signature || signatures.length > 1) return [`It has ${signatures.length} signatures, and a seal has one.`];
  if (signature.integrity !== 'intact') return [signature.fault ?? UNVERIFIED];
  if (!signature.covers.some((covered) => covered.sha256 === sha256(content)))
    problems.push(`It is not over this ${MANIFEST_ENTRY}.`);
  if (signature.reason !== MANIFEST_REASON) problems.push('It was not made to seal an archive.');
  const faults = [signature, ...signature.timestamps].flatMap(({ integrity, fault, weaknesses }) =>
    integrity === 'intact' ? weaknesses : (fault ?? UNVERIFIED),
  );
  return [...problems, ...faults];
}

/** With no root to trust, the question is only whether the part is whole. */
async function checkSeal(seal: Buffer, content: Buffer, options: ValidateOptions) {
  try {
    const faults = faultsOf(seal, content);
    const { signatures, problems } = await validate(seal, { ...options, content });
    const isWhole = faults.length === 0;
    return { signatures, isWhole, problems: isWhole && options.trustAnchors ? problems : faults };
  } catch (error) {
    if (!(error instanceof TrustError)) throw error;
    return { signatures: [], isWhole: false, problems: [error.message] };
  }
}

function parseManifest(json: Buffer): Manifest | undefined {
  try {
    return manifest.parse(JSON.parse(json.toString()));
  } catch {
    return undefined;
  }
}

/** Each is held against its own sealed report, as its own ZIP would be. */
async function checkDossiers(
  file: FileHandle,
  entries: Entry[],
  records: Listed[],
  options: ValidateOptions,
): Promise<string[]> {
  const dossiers = records.filter(({ kind, status }) => kind === 'dossier' && status === 'included');
  const folders = new Map(dossiers.map((record) => [folderOf(record), [] as Entry[]]));
  for (const entry of entries) {
    const folder = /^[^/]*\/[^/]*\//.exec(entry.name)?.[0] ?? '';
    folders.get(folder)?.push({ ...entry, name: entry.name.slice(folder.length) });
  }
  const found: string[] = [];
  for (const record of dossiers) {
    const folder = folderOf(record);
    const { dossier, problems } = await verifyDossier(file, folders.get(folder) ?? [], options);
    // Each problem starts with a file's name.
    found.push(...problems.map((problem) => folder + problem));
    if (dossier && dossier.id !== record.id) found.push(`${folder} holds another dossier, ${dossier.id}.`);
  }
  return found;
}

export async function verifyPart(file: FileHandle, entries: Entry[], options: ValidateOptions): Promise<PartVerdict> {
  const verdict: PartVerdict = { valid: false, manifest: null, signatures: [], records: [], files: [], problems: [] };
  const contents = new Contents(file, entries, verdict);
  const [json, seal] = [await contents.hold(MANIFEST_ENTRY), await contents.hold(SEAL_ENTRY)];
  if (!json || !seal) return verdict;
  const { signatures, isWhole, problems } = await checkSeal(seal, json, options);
  verdict.signatures = signatures;
  verdict.problems.push(...problems.map((problem) => `The seal of ${MANIFEST_ENTRY}: ${problem}`));
  if (!isWhole) return verdict;
  const sealed = parseManifest(json);
  if (!sealed)
    return {
      ...verdict,
      problems: [...verdict.problems, `${MANIFEST_ENTRY} is not of a kind that this version reads.`],
    };

  const { version: _, records, files, ...facts } = sealed;
  for (const { path, sha256: hash } of files) await contents.compare(path, hash);
  contents.noteExtras();
  const all = new Set([...verdict.problems, ...(await checkDossiers(file, entries, records, options))]);
  return { ...verdict, valid: all.size === 0, manifest: facts, records, problems: [...all] };
}
