import type { z } from 'zod';
import { archiveLimits } from '../../domain/archive/limits.js';
import { decide } from '../../domain/archive/rules.js';
import type { archiveRequest } from '../../domain/archive/schemas.js';
import type { Archive, Command, Terms } from '../../domain/archive/state.js';
import { derivedId } from '../../domain/derived-id.js';
import { invalid, Refusal } from '../../domain/errors.js';
import { ARCHIVE_WORKFLOW, archiveStart } from '../../workflows/archive/messages.js';
import type { Attempt, CallerAttempt } from '../context.js';
import { submitterOf } from '../submit.js';

const submit = submitterOf<Archive, Command>({
  name: ARCHIVE_WORKFLOW,
  decide,
  find: (records, subject) => records.archives.find(subject),
  start: archiveStart,
});

export const createArchive = async (attempt: Attempt, terms: Terms): Promise<Archive> =>
  submit(attempt, await attempt.records.archives.find(terms), { type: 'create', terms });

export async function requestArchive(
  attempt: CallerAttempt,
  request: z.infer<typeof archiveRequest>,
): Promise<Archive> {
  const [from, to] = [new Date(request.from).toISOString(), new Date(request.to).toISOString()];
  if (to <= from) throw invalid([{ path: 'to', message: 'Must be later than from.' }]);
  if (Date.parse(from) >= Date.now()) {
    throw invalid([
      { path: 'from', message: 'Must be in the past. Ask once the period has begun, or set a schedule.' },
    ]);
  }
  const { organization, keyId } = attempt.who;
  const subject = { id: derivedId(attempt.seed, 'archive'), organizationId: organization.id };
  const unfinished = await attempt.records.archives.othersUnfinished(subject);
  if (unfinished >= archiveLimits.unfinished) {
    throw new Refusal('too_many', `${unfinished} archives are being made. Ask again once one is completed.`);
  }
  return createArchive(attempt, { ...subject, from, to, partBytes: request.partBytes, keyId });
}
