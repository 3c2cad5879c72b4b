/** Each language is the list of its files. English lies under them all. */
export const LANGUAGES: Record<string, object[]> = { en: [] };
