/** Roles, labels, headings and properties are typed by people, so letter case and separators do not count. */
import { distance } from 'fastest-levenshtein';

export const fold = (name: string): string =>
  name
    .normalize('NFKC')
    .toLowerCase()
    .replaceAll(/[\s\p{Pd}\p{Cf}._:*'’]/gu, '');

export const sameName = (a: string, b: string): boolean => fold(a) === fold(b);

/** Whether one folded name looks like a slip of the hand for another. */
export function isNear(given: string, known: string): boolean {
  if (given === known) return true;
  const shorter = Math.min(given.length, known.length);
  if (shorter < 3 || Math.abs(given.length - known.length) > 2) return false;
  const apart = distance(given, known);
  if (apart !== 2) return apart < 2;
  return shorter >= 7 || given.split('').toSorted().join('') === known.split('').toSorted().join('');
}

export function quoteAll(names: string[], joint = ', '): string {
  const shown = names.slice(0, 10).map((name) => `"${name}"`);
  return [...shown, ...(names.length > shown.length ? ['…'] : [])].join(joint);
}
