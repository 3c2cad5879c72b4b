import { setTimeout as pause } from 'node:timers/promises';
import { streamFile } from '../../backends/files/file-store.js';
import { partsOf } from '../../commands/consent/papers.js';
import type { Context } from '../../commands/context.js';
import { type Consent, stateAt } from '../../domain/consent/state.js';
import { notFound, Refusal, wait } from '../../domain/errors.js';
import { safeName } from '../../domain/file-names.js';
import { sizeOf } from '../../domain/stored-file.js';
import { Download } from '../http/route.js';

const SEAL_WAIT_MS = 10_000;

const notGiven = (consent: Consent): Refusal =>
  new Refusal(
    'wrong_state',
    `The consent is ${stateAt(consent, new Date().toISOString())}. This file exists only once the signer has agreed.`,
  );

/** The seal follows the answer by a moment, and a caller whom the signer has just come back to is ahead of it. */
export async function recordDownload({ records, files }: Context, found: Consent): Promise<Download> {
  const deadline = Date.now() + SEAL_WAIT_MS;
  let consent: Consent | null = found;
  for (; consent?.state === 'given'; consent = await records.consents.find(found)) {
    if (Date.now() >= deadline) throw wait('unavailable', 'The record is not sealed yet. Try again shortly.', 5);
    await pause(200);
  }
  if (!consent) throw notFound('consent');
  const { record, name } = consent;
  if (!record) throw notGiven(consent);
  const headers = { type: 'application/pdf', name: safeName(`${name}.consent.pdf`), size: sizeOf(record) };
  return new Download(streamFile(files, record), headers);
}

export function partDownload({ files }: Context, consent: Consent, which: keyof ReturnType<typeof partsOf>): Download {
  const part = partsOf(consent)[which];
  if (!part) throw notGiven(consent);
  const { name, type, file } = part;
  // Should a browser show a caller's HTML after all, it is not as our origin.
  const more = { 'Content-Security-Policy': "sandbox; default-src 'none'" };
  return new Download(streamFile(files, file), { name, type, size: file.size, more });
}
