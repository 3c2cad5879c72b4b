import { fill } from './fill.js';

/** HTML that is known to be safe. Anything else that goes into `markup` is escaped. */
export class Markup {
  constructor(readonly source: string) {}
}

type Part = Markup | string | number | false | null | undefined | Part[];

function render(part: Part): string {
  if (part instanceof Markup) return part.source;
  if (Array.isArray(part)) return part.map(render).join('');
  if (part === false || part === null || part === undefined) return '';
  return String(part).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A template tag for HTML, in which values stay text, also inside quoted attributes. */
export function markup(strings: TemplateStringsArray, ...parts: Part[]): Markup {
  return new Markup(strings.map((string, index) => string + render(parts[index])).join(''));
}

/** Fills the placeholders of an operator's HTML template. The values stay text, as in `markup`. */
export function fillMarkup(template: string, values: Record<string, Part>): Markup {
  const rendered = Object.entries(values).map(([name, part]) => [name, render(part)] as const);
  return new Markup(fill(template, Object.fromEntries(rendered)));
}
