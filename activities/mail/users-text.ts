import { type Markup, markup } from '../../domain/wording/markup.js';

const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]/;
const MARKS = /[\u2068\u2069]/;

/** Users' text can neither start a line or a header of its own, nor reverse the text after it. */
export const oneLine = (text: string): string =>
  text
    .replace(/[\u202a-\u202e\u2066-\u2069]/g, '')
    .replace(/[\p{Cc}\p{Zl}\p{Zp}]+/gu, ' ')
    .trim();

/** Marks a right-to-left name, which would otherwise swap places with the digits and signs around it. */
export const isolated = (line: string): string => (RIGHT_TO_LEFT.test(line) ? `\u2068${line}\u2069` : line);

/** Mail clients know `dir` better than they know the marks. */
export const withDirections = (line: string): Markup =>
  markup`${line.split(MARKS).map((part, index) => (index % 2 ? markup`<span dir="auto">${part}</span>` : part))}`;

/** Cuts between whole characters. */
export function shortened(line: string, length: number): string {
  const characters = Array.from(new Intl.Segmenter().segment(line), ({ segment }) => segment);
  return characters.length > length
    ? `${characters
        .slice(0, length - 3)
        .join('')
        .trimEnd()}...`
    : line;
}
