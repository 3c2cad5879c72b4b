import { type Brand, PLAIN_BRAND } from '../branding/brand.js';
import type { en } from './en/index.js';
import { fill } from './fill.js';
import { LANGUAGES } from './languages.js';
import { lineageOf, plainLocale } from './locales.js';
import { catalogWith, flatten, type TextsByLocale } from './texts.js';

export { fill, fillPlural } from './fill.js';

/** A catalog, the locale in which its numbers and dates are written, and the look that goes with it. */
export type Wording = typeof en & { locale: string; brand: Brand };

/** Whether there are words for this tag, built in or in one of the layers. */
export function isSpoken(tag: string, layers: TextsByLocale[] = []): boolean {
  const locale = plainLocale(tag);
  return locale !== null && lineageOf(locale).some((name) => [LANGUAGES, ...layers].some((all) => name in all));
}

/**
 * Later layers win, but a string in the reader's language always wins over an English one.
 * English with no region, and a language that we lack, get day, month, year.
 */
export function wordingFor(tag = '', layers: TextsByLocale[] = []): Wording {
  const asked = (isSpoken(tag, layers) && plainLocale(tag)) || 'en';
  const textsOf = (locale: string): [string, unknown][] => {
    const names = lineageOf(locale);
    const builtIn = names.flatMap((name) => LANGUAGES[name] ?? []);
    const layered = layers.flatMap((layer) => names.map((name) => layer[name] ?? {}));
    return [...builtIn, ...layered].flatMap((texts) => flatten(texts));
  };
  const catalog = catalogWith([...textsOf('en'), ...textsOf(asked)]);
  return { ...catalog, locale: asked === 'en' ? 'en-GB' : asked, brand: PLAIN_BRAND };
}

/** An instant with its zone by name, since an abbreviation such as CST can mean several. */
export function formatTime(wording: Pick<Wording, 'locale' | 'time'>, instant: string, timeZone: string): string {
  const style = { dateStyle: 'long', timeStyle: 'short', calendar: 'gregory', timeZone } as const;
  const time = new Intl.DateTimeFormat(wording.locale, style).format(Date.parse(instant));
  return fill(wording.time, { time, zone: timeZone });
}
