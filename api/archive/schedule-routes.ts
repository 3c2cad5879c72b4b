import type { z } from 'zod';
import { applySchedule } from '../../commands/archive/schedule.js';
import {
  type ArchiveSchedule,
  archiveScheduleId,
  lastWholePeriodStart,
  periodEnd,
} from '../../domain/archive/schedule.js';
import { scheduleAnswer, scheduleRequest } from '../../domain/archive/schemas.js';
import { type Route, route } from '../http/route.js';
import { callerIn } from '../organization/access.js';

const common = { path: '/sign/v1/archive-schedule', access: callerIn('archives'), answer: scheduleAnswer };

function present(schedule: ArchiveSchedule | null): z.infer<typeof scheduleAnswer> {
  if (!schedule) return { frequency: null, timeZone: null, partBytes: null, next: null, scheduleId: null };
  const { organizationId, frequency, timeZone, partBytes, nextFrom: from } = schedule;
  const next = { from, to: periodEnd(from, schedule) };
  return { frequency, timeZone, partBytes, next, scheduleId: archiveScheduleId(organizationId) };
}

export const scheduleRoutes: Route[] = [
  route({
    ...common,
    method: 'get',
    operationId: 'getArchiveSchedule',
    summary: 'Read the archive schedule',
    handle: async ({ records, who }) => present(await records.archiveSchedules.find(who.organization.id)),
  }),
  route({
    ...common,
    method: 'put',
    operationId: 'setArchiveSchedule',
    summary: "Archive each day, week or month, in the organization's time zone",
    description: 'A new schedule archives the last whole period at once. A changed one goes on where it was.',
    body: scheduleRequest,
    async handle(call) {
      const { id: organizationId, timeZone: spelled } = call.who.organization;
      // Temporal takes a zone's name only in its proper letter case.
      const { timeZone } = new Intl.DateTimeFormat('en', { timeZone: spelled }).resolvedOptions();
      const terms = { ...call.body, timeZone };
      const nextFrom = lastWholePeriodStart(new Date().toISOString(), terms);
      await call.records.archiveSchedules.set({ organizationId, ...terms, nextFrom });
      return present(await applySchedule(call, organizationId));
    },
  }),
  route({
    ...common,
    method: 'delete',
    operationId: 'deleteArchiveSchedule',
    summary: 'Stop archiving on a schedule',
    description: 'The archives that it made stay.',
    async handle(call) {
      await call.records.archiveSchedules.turnOff(call.who.organization.id);
      return present(await applySchedule(call, call.who.organization.id));
    },
  }),
];
