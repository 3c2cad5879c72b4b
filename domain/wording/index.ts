import { en } from './en/index.js';
import { fill } from './fill.js';

export { fill, fillPlural } from './fill.js';

export interface Brand {
  /** The origins that may show a page in a frame, and hear its events. */
  embedOrigins: string[];
}

/** A catalog, and the locale in which its numbers and dates are written. */
export type Wording = typeof en & { locale: string; brand: Brand };

/** English is the one catalog. An English locale keeps its region's dates; any other gets day, month, year. */
export function wordingFor(locale = ''): Wording {
  const english = /^en[-_]([a-z]{2})$/i.exec(locale);
  return { ...en, locale: `en-${english?.[1]?.toUpperCase() ?? 'GB'}`, brand: { embedOrigins: [] } };
}

/** An instant with its zone by name, since an abbreviation such as CST can mean several. */
export function formatTime(wording: Wording, instant: string, timeZone: string): string {
  const format = new Intl.DateTimeFormat(wording.locale, { dateStyle: 'long', timeStyle: 'short', timeZone });
  return fill(wording.time, { time: format.format(Date.parse(instant)), zone: timeZone });
}
