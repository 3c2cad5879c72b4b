import type { Instant } from './time.js';

/** `YYYY-MM-DD`, a day wherever the business is done. */
export type Day = string;

const DAY_MS = 86_400_000;

export const plusDays = (day: Day, days: number): Day =>
  new Date(Date.parse(day) + days * DAY_MS).toISOString().slice(0, 10);

const formats = new Map<string, Intl.DateTimeFormat>();

export function dayOf(instant: Instant | number, timeZone: string): Day {
  const format = formats.get(timeZone) ?? new Intl.DateTimeFormat('sv-SE', { timeZone });
  formats.set(timeZone, format);
  return format.format(new Date(instant));
}

/** The first instant of a later day. It is searched for, since where clocks change there may be no midnight. */
export function endOf(day: Day, timeZone: string): Instant {
  const QUARTER_MS = 900_000;
  let time = Date.parse(day) + DAY_MS - 15 * 4 * QUARTER_MS;
  while (dayOf(time, timeZone) <= day) time += QUARTER_MS;
  return new Date(time).toISOString();
}

/** Monday to Friday. Holidays are not known, so a deadline from here is never later than the true one. */
export function plusBusinessDays(day: Day, days: number): Day {
  let result = day;
  for (let left = days; left > 0;) {
    result = plusDays(result, 1);
    if (new Date(result).getUTCDay() % 6 !== 0) left -= 1;
  }
  return result;
}
