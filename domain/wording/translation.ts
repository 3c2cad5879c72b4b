import type { Plural } from './fill.js';

/** The shape of an English file, for another language: a key that English lacks fails the build. */
export type Translation<English> = English extends string
  ? string
  : English extends { one: string; other: string }
    ? Plural
    : { [Key in keyof English]?: Translation<English[Key]> };
