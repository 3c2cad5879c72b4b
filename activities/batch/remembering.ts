import type { PdfThreads } from '../../backends/pdf/threads.js';
import { sha256 } from '../../domain/sha256.js';

const ANSWERS_KEPT = 500;

/** Every row of a batch asks the same of the same files, such as where their tags are. This asks the threads once. */
export function remembering(pdf: PdfThreads): PdfThreads {
  const answers = new Map<string, unknown>();
  const run = async (...[job, input]: Parameters<PdfThreads['run']>): Promise<unknown> => {
    const parts = Object.entries(input).map(([name, part]: [string, unknown]) => [
      name,
      part instanceof Uint8Array ? sha256(part) : part,
    ]);
    const key = sha256(JSON.stringify([job, parts]));
    const answer = answers.get(key) ?? (await pdf.run(job, input));
    // A map keeps its order of insertion, so the first is the one that was used longest ago.
    answers.delete(key);
    answers.set(key, answer);
    if (answers.size > ANSWERS_KEPT) answers.delete(answers.keys().next().value ?? '');
    return structuredClone(answer);
  };
  return Object.assign(Object.create(pdf) as PdfThreads, { run });
}
