/** The periods of a schedule. Each starts where the last one ended, so none is skipped and none overlaps. */
import { type Day, dayOf, endOf, plusDays } from '../calendar.js';
import { type Instant, plusSeconds } from '../time.js';

export const frequencies = ['daily', 'weekly', 'monthly'] as const;
export type Frequency = (typeof frequencies)[number];

export interface Rhythm {
  frequency: Frequency;
  timeZone: string;
}

export interface ArchiveSchedule extends Rhythm {
  organizationId: string;
  partBytes: number;
  nextFrom: Instant;
}

/** Of the day after a period. Clocks change before it, so it is there exactly once each day. */
export const RUN_HOUR = 4;

const FIRST_DAYS: Record<Frequency, (day: Day) => Day> = {
  daily: (day) => day,
  weekly: (day) => plusDays(day, -((new Date(day).getUTCDay() + 6) % 7)),
  monthly: (day) => `${day.slice(0, 8)}01`,
};
const LONGEST_DAYS = { daily: 1, weekly: 7, monthly: 31 };

const startOf = (day: Day, timeZone: string): Instant => endOf(plusDays(day, -1), timeZone);

/** The first instant of the period after the one that holds `instant`. */
export function periodEnd(instant: Instant, { frequency, timeZone }: Rhythm): Instant {
  const firstOf = FIRST_DAYS[frequency];
  return startOf(firstOf(plusDays(firstOf(dayOf(instant, timeZone)), LONGEST_DAYS[frequency])), timeZone);
}

export function lastWholePeriodStart(now: Instant, { frequency, timeZone }: Rhythm): Instant {
  const firstOf = FIRST_DAYS[frequency];
  return startOf(firstOf(plusDays(firstOf(dayOf(now, timeZone)), -1)), timeZone);
}

/** By then Temporal has started the next run, unless it has lost the Schedule. */
export const overdueAt = (schedule: ArchiveSchedule): Instant =>
  plusSeconds(periodEnd(schedule.nextFrom, schedule), (RUN_HOUR + 2) * 3600);

export const archiveScheduleId = (organizationId: string): string => `archive-schedule/${organizationId}`;
