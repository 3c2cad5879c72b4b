/** The parts of a consent that lie in the file store, so that no workflow holds them. */
import { type FileStore, readFile } from '../../backends/files/file-store.js';
import type { Values } from '../../domain/consent/fields.js';
import type { Shown } from '../../domain/consent/shown.js';
import type { Consent } from '../../domain/consent/state.js';
import { sha256 } from '../../domain/sha256.js';
import type { StoredFile } from '../../domain/stored-file.js';

/** What was made of the content at creation. It never changes. */
export interface Paper extends Omit<Shown, 'html'> {
  /** An organization can reword its pages, so these are kept as they were. */
  statement: string;
  button: string;
  /** Goes with the values, or their hash in the events could be guessed back. */
  salt: string;
}

export interface Submitted {
  consentId: string;
  salt: string;
  values: Values;
}

export const asJson = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;

export const fileOf = (text: string): StoredFile => ({ hash: sha256(text), size: Buffer.byteLength(text) });

export const storeTexts = (files: FileStore, ...texts: string[]): Promise<unknown> =>
  Promise.all(texts.map((text) => files.put([Buffer.from(text)])));

const readJson = async <T>(files: FileStore, file: StoredFile): Promise<T> =>
  JSON.parse(new TextDecoder().decode(await readFile(files, file))) as T;

export const paperOf = (files: FileStore, { paper }: Consent): Promise<Paper> => readJson(files, paper);

export const valuesOf = async (files: FileStore, { answer }: Consent): Promise<Values | null> =>
  answer?.submitted ? (await readJson<Submitted>(files, answer.submitted)).values : null;

/** The files that the sealed record embeds, and that can each be downloaded. */
export function partsOf({ kind, shown, source, answer }: Consent) {
  const [html, json] = ['text/html', 'application/json'];
  return {
    shown: { name: 'shown.html', type: html, file: shown },
    source: {
      file: source,
      ...(kind === 'html' ? { name: 'source.html', type: html } : { name: 'payload.json', type: json }),
    },
    submitted: answer?.submitted && { name: 'submitted.json', type: json, file: answer.submitted },
  };
}
