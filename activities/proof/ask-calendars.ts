import type { CalendarAnswer, Calendars } from '../../backends/proof/calendars.js';
import type { Proof, Report } from '../../domain/proof/state.js';
import { TrustError } from '../../trust/errors.js';
import { commitmentOf, extendProof, firstProof, standingOf } from '../../trust/open-timestamps/proof-file.js';

const MAX_UPGRADES = 8;
/** The file passes through the workflow's history. */
const MAX_FILE_BYTES = 64 * 1024;

interface Question {
  uri: string;
  message: Buffer;
  answer: CalendarAnswer;
}

/** Submits it to every calendar, or asks those that took it for their blocks. One answer is enough to go on. */
export async function askCalendars(calendars: Calendars, proof: Proof): Promise<Report> {
  const [hash, nonce] = [Buffer.from(proof.hash, 'hex'), Buffer.from(proof.nonce, 'hex')];
  const before = proof.file === null ? null : Buffer.from(proof.file, 'base64');
  const commitment = commitmentOf(hash, nonce);
  const questions: Question[] = await Promise.all(
    before
      ? standingOf(before)
          .pending.slice(0, MAX_UPGRADES)
          .map(async ({ uri, message }) => ({ uri, message, answer: await calendars.upgrade(uri, message) }))
      : calendars.urls.map(async (uri) => ({
          uri,
          message: commitment,
          answer: await calendars.submit(uri, commitment),
        })),
  );

  let file: Buffer | null = before;
  const faults: string[] = [];
  for (const { uri, message, answer } of questions) {
    if (answer === null) continue;
    try {
      if ('fault' in answer) throw new TrustError('timestamp_unavailable', `${answer.fault}.`);
      const next: Buffer = file ? extendProof(file, message, answer) : firstProof(hash, nonce, answer);
      if (next.length <= MAX_FILE_BYTES) file = next;
    } catch (error) {
      if (!(error instanceof TrustError)) throw error;
      faults.push(`${uri.replace(/^\w+:\/\//, '')}: ${error.message}`);
    }
  }
  if (faults.length === questions.length) {
    const detail = `No calendar gave an answer. ${faults.join(' ') || 'There is none to ask.'}`;
    return { type: 'asked', failure: { code: 'calendar_unavailable', detail } };
  }
  return {
    type: 'asked',
    ...(file && file !== before && { file: file.toString('base64'), blocks: standingOf(file).blocks }),
  };
}
