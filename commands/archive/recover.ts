import {
  ARCHIVE_WORKFLOW,
  archiveStart,
  SCHEDULED_WORKFLOW,
  scheduledStart,
} from '../../workflows/archive/messages.js';
import type { Recoverable } from '../recoverable.js';

/** A schedule's run also makes its Temporal Schedule again. */
export const unfinishedArchives: Recoverable = async function* ({ records, taskQueue }, dueBy) {
  for (const archive of await records.archives.unfinished(dueBy)) {
    yield { type: ARCHIVE_WORKFLOW, start: archiveStart(archive, taskQueue) };
  }
  for (const organizationId of await records.archiveSchedules.unfinished(dueBy)) {
    yield { type: SCHEDULED_WORKFLOW, start: scheduledStart(organizationId, taskQueue) };
  }
};
