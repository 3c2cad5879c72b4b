// The seal vouches for the chain's head, the head for the events, and the events for the files.
import { createHash } from 'node:crypto';
import type { FileHandle } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import type { ChainedEvent } from '../../domain/event-chain.js';
import { chainProblem, parseEvents } from '../../domain/evidence/check-events.js';
import { SEAL_REASON, sealed, type Sealed, SEALED_NAME } from '../../domain/evidence/sealed.js';
import { type Outcome, type Story, storyOf } from '../../domain/evidence/story.js';
import { EVENTS_ENTRY, RENEWED_FOLDER, REPORT_ENTRY, zipEntriesOf } from '../../domain/evidence/zip-entries.js';
import { inMegabytes } from '../../domain/limits.js';
import {
  type PdfVerdict,
  TrustError,
  validate,
  type ValidateOptions,
  type Validation,
  verifyPdf,
} from '../../trust/index.js';
import { readEmbeddedData } from '../../trust/report/embedded-data.js';
import { isRenewalOf } from './renewed.js';
import { contentOf, type Entry, listEntries } from './zip-reader.js';

type SealVerdict = Pick<PdfVerdict | Validation, 'signatures' | 'problems'>;

export interface ZipVerdict extends SealVerdict {
  valid: boolean;
  /** Null unless the events are the sealed ones. */
  dossier: { id: string; name: string; state: Outcome; closedAt: string } | null;
  /** `later` events were recorded after the sealing, and the seal does not cover them. */
  events: { sealed: number; later: number; head: string } | null;
  files: { name: string; status: 'intact' | 'changed' | 'missing' | 'extra' }[];
}

/** For the report, the events and renewed files, which are read into memory. */
const MAX_HELD_BYTES = 128 * 2 ** 20;
const maxUnpacked = (zipSize: number) => 2 ** 31 + 20 * zipSize;

const FILE_PROBLEMS = {
  changed: 'was changed: it does not have the hash on record.',
  missing: 'is missing.',
  extra: 'is extra: it is no part of the sealed record.',
};

function parseSealed(json = ''): Sealed | undefined {
  try {
    return sealed.parse(JSON.parse(json));
  } catch {
    return undefined;
  }
}

/** With no root to trust, the question is only whether the ZIP is whole. */
async function checkSeal(bytes: Buffer, options: ValidateOptions): Promise<SealVerdict> {
  const whole = verifyPdf(bytes);
  if (!options.trustAnchors) return whole;
  const { signatures, problems } = await validate(bytes, options);
  return { signatures, problems: [...new Set([...problems, ...whole.problems])] };
}

async function checkReport(bytes: Buffer, options: ValidateOptions): Promise<SealVerdict & { record?: Sealed }> {
  try {
    const { signatures, problems } = await checkSeal(bytes, options);
    const record = parseSealed(readEmbeddedData(bytes, SEALED_NAME));
    // A second signature could cover a change to the first one's record.
    if (signatures.length > 1) problems.push('It was signed again after it was sealed.');
    if (!record || signatures.some(({ reason }) => reason !== SEAL_REASON)) {
      problems.push('It is not a sealed audit report of a kind that this version reads.');
    }
    return { signatures, problems, record };
  } catch (error) {
    if (!(error instanceof TrustError)) throw error;
    return { signatures: [], problems: [error.message] };
  }
}

function checkEvents(events: ChainedEvent[] | null, record: Sealed): Story | string {
  if (!events) return 'It is not a list of events as the service writes them.';
  try {
    const story = chainProblem(events, record) ?? storyOf(events);
    if (typeof story === 'string' || story.ending.sequence === record.head.sequence) return story;
  } catch {
    // Sealed by someone, but not a dossier's.
  }
  return 'The sealed events do not tell of a dossier from its draft to its end.';
}

async function hashOf(chunks: AsyncIterable<Buffer>): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of chunks) hash.update(chunk);
  return hash.digest('hex');
}

/** Throws when the ZIP cannot be read. Only entries that are expected are unpacked. */
export async function verifyZip(file: FileHandle, zipSize: number, options: ValidateOptions): Promise<ZipVerdict> {
  const listed = (await listEntries(file, zipSize)).filter(({ name, size }) => !name.endsWith('/') || size > 0);
  if (listed.reduce((sum, { size }) => sum + size, 0) > maxUnpacked(zipSize)) {
    throw new Error('The ZIP unpacks to far more than any evidence of its size would. Do not unpack it.');
  }
  const left = new Set(listed);
  const byName = new Map(listed.map((entry) => [entry.name.normalize('NFC'), entry]));
  const take = (name: string): Entry | undefined => {
    const entry = byName.get(name.normalize('NFC'));
    return entry && left.delete(entry) ? entry : undefined;
  };
  const verdict: ZipVerdict = { valid: false, dossier: null, events: null, signatures: [], files: [], problems: [] };
  const note = (name: string, status: ZipVerdict['files'][number]['status']) => {
    verdict.files.push({ name, status });
    if (status !== 'intact') verdict.problems.push(`${name} ${FILE_PROBLEMS[status]}`);
  };
  const hold = async (name: string): Promise<Buffer | undefined> => {
    const entry = take(name);
    if (entry && entry.size > MAX_HELD_BYTES) throw new Error(`${name} has more than ${inMegabytes(MAX_HELD_BYTES)}.`);
    const bytes = entry && (await buffer(contentOf(file, entry)).catch(() => undefined));
    if (!bytes) note(name, entry ? 'changed' : 'missing');
    return bytes;
  };

  const [report, json] = [await hold(REPORT_ENTRY), await hold(EVENTS_ENTRY)];
  if (!report) return verdict;
  const { signatures, problems, record } = await checkReport(report, options);
  verdict.signatures = signatures;
  verdict.problems.push(...problems.map((problem) => `${REPORT_ENTRY}: ${problem}`));
  if (!record || !json) return verdict;

  const events = parseEvents(json.toString());
  const story = checkEvents(events, record);
  if (typeof story === 'string') return { ...verdict, problems: [...verdict.problems, `${EVENTS_ENTRY}: ${story}`] };
  const { sequence, hash: head, at: closedAt } = story.ending;
  verdict.dossier = { id: record.dossierId, name: story.lastRound.name, state: story.outcome, closedAt };
  verdict.events = { sealed: sequence, later: (events?.length ?? sequence) - sequence, head };

  for (const { path, hash } of zipEntriesOf(story, record.signerAttachments)) {
    const entry = take(path);
    const found = entry && (await hashOf(contentOf(file, entry)).catch(() => undefined));
    note(path, !entry ? 'missing' : found === hash ? 'intact' : 'changed');
    const name = RENEWED_FOLDER + path;
    if (!entry || found !== hash || entry.size > MAX_HELD_BYTES || !byName.has(name.normalize('NFC'))) continue;
    const renewed = await hold(name);
    const original = await buffer(contentOf(file, entry));
    if (renewed) note(name, isRenewalOf(original, renewed, options) ? 'intact' : 'changed');
  }
  for (const { name } of left) note(name, 'extra');
  return { ...verdict, valid: verdict.problems.length === 0 };
}
