import { archiveScheduleId } from '../../domain/archive/schedule.js';
import { archiveWorkflowId, type Terms } from '../../domain/archive/state.js';
import type { StartOptions } from '../messages.js';

export const ARCHIVE_WORKFLOW = 'archive';
export const SCHEDULED_WORKFLOW = 'scheduledArchives';

export const archiveStart = ({ id, organizationId, from, to }: Terms, taskQueue: string): StartOptions => ({
  workflowId: archiveWorkflowId(id),
  taskQueue,
  args: [{ id, organizationId }],
  staticSummary: `From ${from} to ${to}`,
});

export const scheduledStart = (organizationId: string, taskQueue: string): StartOptions => ({
  workflowId: archiveScheduleId(organizationId),
  taskQueue,
  args: [{ id: organizationId, organizationId }],
  staticSummary: 'Archive each whole period that has no archive yet',
});
