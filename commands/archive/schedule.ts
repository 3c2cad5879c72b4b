/** The record says how an organization's archives are scheduled, and its Temporal Schedule is made to match. */
import {
  type CalendarSpec,
  ScheduleAlreadyRunning,
  ScheduleNotFoundError,
  ScheduleOverlapPolicy,
} from '@temporalio/client';
import {
  type ArchiveSchedule,
  archiveScheduleId,
  type Frequency,
  overdueAt,
  periodEnd,
  RUN_HOUR,
} from '../../domain/archive/schedule.js';
import { derivedId } from '../../domain/derived-id.js';
import { unavailable } from '../../domain/errors.js';
import type { Instant } from '../../domain/time.js';
import { SCHEDULED_WORKFLOW, scheduledStart } from '../../workflows/archive/messages.js';
import type { Context } from '../context.js';
import { createArchive } from './create.js';
import { hasNoSchedules } from './no-schedules.js';

const DAYS: Record<Frequency, CalendarSpec> = {
  daily: {},
  weekly: { dayOfWeek: 'MONDAY' },
  monthly: { dayOfMonth: 1 },
};
const ANSWER_MS = 10_000;

async function put({ temporal, taskQueue }: Context, schedule: ArchiveSchedule): Promise<void> {
  const { organizationId, frequency, timeZone } = schedule;
  const scheduleId = archiveScheduleId(organizationId);
  const spec = { calendars: [{ ...DAYS[frequency], hour: RUN_HOUR, comment: frequency }], timezone: timeZone };
  const start = scheduledStart(organizationId, taskQueue);
  const action = { type: 'startWorkflow', workflowType: SCHEDULED_WORKFLOW, ...start } as const;
  // After an outage one run does all that is due.
  const policies = { overlap: ScheduleOverlapPolicy.BUFFER_ONE, catchupWindow: '365 days' } as const;
  try {
    await temporal.schedule.create({ scheduleId, spec, action, policies });
  } catch (error) {
    if (!(error instanceof ScheduleAlreadyRunning)) throw error;
    await temporal.schedule.getHandle(scheduleId).update(({ state }) => ({ spec, action, policies, state }));
  }
}

/** On a server with no Schedules, the watch on overdue records starts each run. */
async function follow(
  context: Context,
  organizationId: string,
  { runNow }: { runNow: boolean },
): Promise<ArchiveSchedule | null> {
  const schedule = await context.records.archiveSchedules.find(organizationId);
  const handle = context.temporal.schedule.getHandle(archiveScheduleId(organizationId));
  try {
    await (schedule ? put(context, schedule) : handle.delete());
    if (schedule && runNow) await handle.trigger(ScheduleOverlapPolicy.BUFFER_ONE);
  } catch (error) {
    const isGoneAlready = !schedule && error instanceof ScheduleNotFoundError;
    if (!isGoneAlready && !hasNoSchedules(error)) throw error;
  }
  return schedule;
}

/** Tells Temporal of a change that is on record, and gives the schedule as it stood before the run that this starts. */
export async function applySchedule(context: Context, organizationId: string): Promise<ArchiveSchedule | null> {
  try {
    return await context.temporal.withDeadline(Date.now() + ANSWER_MS, () =>
      follow(context, organizationId, { runNow: true }),
    );
  } catch (error) {
    context.log.warn(
      { err: error, organizationId },
      'Could not change an archive schedule. It is changed once overdue',
    );
    throw unavailable('Temporal');
  }
}

/** Creates an archive for each period that has ended since the last one, and gives their ids. */
export async function startDueArchives(context: Context, organizationId: string, now: Instant): Promise<string[]> {
  const { archiveSchedules } = context.records;
  const started: string[] = [];
  for (let schedule; (schedule = await archiveSchedules.find(organizationId));) {
    const { nextFrom: from, partBytes } = schedule;
    const to = periodEnd(from, schedule);
    if (to > now) break;
    // Two runs at once make the same archive.
    const seed = `${archiveScheduleId(organizationId)}/${from}`;
    const id = derivedId(seed, 'archive');
    if (started.includes(id))
      throw new Error(`The archive schedule of ${organizationId} does not move on from ${from}`);
    await createArchive({ ...context, seed }, { id, organizationId, from, to, partBytes, keyId: null });
    started.push(id);
  }
  const schedule = await follow(context, organizationId, { runNow: false });
  await archiveSchedules.rest(organizationId, schedule?.frequency ?? null, schedule && overdueAt(schedule));
  return started;
}
