/** ISO 8601 in UTC with milliseconds, so that instants compare as strings. */
export type Instant = string;

export const plusSeconds = (instant: Instant, seconds: number): Instant =>
  new Date(Date.parse(instant) + seconds * 1000).toISOString();

export const secondsBetween = (from: Instant, to: Instant): number => (Date.parse(to) - Date.parse(from)) / 1000;

export const earlier = (a: Instant, b: Instant): Instant => (a < b ? a : b);

export const later = (a: Instant, b: Instant): Instant => (a > b ? a : b);

export function formatDate(instant: Instant, locale: string, timeZone: string): string {
  return new Intl.DateTimeFormat(locale, { dateStyle: 'medium', calendar: 'gregory', timeZone }).format(
    new Date(instant),
  );
}

/** The same in every language: `2030-01-31 23:30:00 America/Chicago`. */
export function formatTimestamp(instant: Instant, timeZone: string): string {
  return `${new Date(instant).toLocaleString('sv-SE', { timeZone })} ${timeZone}`;
}
