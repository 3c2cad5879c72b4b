/** A language tag with only its language, script and region, in their usual spelling. Null if it is not one. */
export function plainLocale(tag: string): string | null {
  try {
    const { language, script, region } = new Intl.Locale(tag.trim().replaceAll('_', '-'));
    return /^[a-z]{2,3}$/.test(language) ? [language, script, region].filter(Boolean).join('-') : null;
  } catch {
    return null;
  }
}

/** From the general to the particular: `de`, `de-CH`. */
export const lineageOf = (locale: string): string[] =>
  locale.split('-').map((_, index, parts) => parts.slice(0, index + 1).join('-'));
