// The seal vouches for the chain's head, the head for the events, and the events for the files.
import type { FileHandle } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import type { ChainedEvent } from '../../domain/event-chain.js';
import { chainProblem, parseEvents } from '../../domain/evidence/check-events.js';
import { SEAL_REASON, sealed, type Sealed, SEALED_NAME } from '../../domain/evidence/sealed.js';
import { type Outcome, type Story, storyOf } from '../../domain/evidence/story.js';
import { EVENTS_ENTRY, RENEWED_FOLDER, REPORT_ENTRY, zipEntriesOf } from '../../domain/evidence/zip-entries.js';
import {
  type PdfVerdict,
  TrustError,
  validate,
  type ValidateOptions,
  type Validation,
  verifyPdf,
} from '../../trust/index.js';
import { readEmbeddedData } from '../../trust/report/embedded-data.js';
import { Contents, filesIn, type FileVerdict, MAX_HELD_BYTES } from './contents.js';
import { isRenewalOf } from './renewed.js';
import { contentOf, type Entry } from './zip-reader.js';

type SealVerdict = Pick<PdfVerdict | Validation, 'signatures' | 'problems'>;

export interface ZipVerdict extends SealVerdict {
  valid: boolean;
  /** Null unless the events are the sealed ones. */
  dossier: { id: string; name: string; state: Outcome; closedAt: string } | null;
  /** Those of the last round, as the sealed events tell of them. */
  stamps?: { name: string; when: string; stampedAt: string; certificate: string }[];
  /** `later` events were recorded after the sealing, and the seal does not cover them. */
  events: { sealed: number; later: number; head: string } | null;
  files: FileVerdict[];
}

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

/** Throws when the ZIP cannot be read. */
export const verifyZip = async (file: FileHandle, zipSize: number, options: ValidateOptions): Promise<ZipVerdict> =>
  verifyDossier(file, await filesIn(file, zipSize), options);

/** `entries` are those of a dossier's ZIP, or of its folder in an archive. */
export async function verifyDossier(file: FileHandle, entries: Entry[], options: ValidateOptions): Promise<ZipVerdict> {
  const verdict: ZipVerdict = { valid: false, dossier: null, events: null, signatures: [], files: [], problems: [] };
  const contents = new Contents(file, entries, verdict);
  const [report, json] = [await contents.hold(REPORT_ENTRY), await contents.hold(EVENTS_ENTRY)];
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
  const stamps = story.lastRound.signatures.flatMap(({ kind, name, at: stampedAt, data }) =>
    kind === 'dossier.stamped'
      ? { name: name ?? '', when: data.when, stampedAt, certificate: data.certificate.subject }
      : [],
  );
  if (stamps.length > 0) verdict.stamps = stamps;
  verdict.events = { sealed: sequence, later: (events?.length ?? sequence) - sequence, head };

  for (const { path, hash } of zipEntriesOf(story, record.signerAttachments)) {
    const entry = await contents.compare(path, hash);
    const name = RENEWED_FOLDER + path;
    if (!entry || entry.size > MAX_HELD_BYTES || !contents.has(name)) continue;
    const renewed = await contents.hold(name);
    const original = await buffer(contentOf(file, entry));
    if (renewed) contents.note(name, isRenewalOf(original, renewed, options) ? 'intact' : 'changed');
  }
  contents.noteExtras();
  return { ...verdict, valid: verdict.problems.length === 0 };
}
