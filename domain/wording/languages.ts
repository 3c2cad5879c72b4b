import { de } from './de/index.js';
import { es } from './es/index.js';
import { fr } from './fr/index.js';
import { id } from './id/index.js';
import { it } from './it/index.js';
import { nl } from './nl/index.js';
import { pl } from './pl/index.js';
import { sv } from './sv/index.js';

/** Each language is the list of its files. English lies under them all, so it lists none. */
export const LANGUAGES: Record<string, object[]> = { en: [], de, fr, es, it, nl, sv, pl, id };
