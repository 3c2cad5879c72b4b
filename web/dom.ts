type Child = Node | string | false | null | undefined;
type Attributes = Record<string, string | number | boolean | undefined>;

/** Makes an element. Strings become text, never markup. */
export function el<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== false && value !== undefined) element.setAttribute(name, value === true ? '' : String(value));
  }
  for (const child of children) if (child) element.append(child);
  return element;
}

export const icon = (name: string) => el('span', { class: `icon icon-${name}` });

export function button(attributes: Attributes, onClick: () => void, ...children: Child[]) {
  const element = el('button', { type: 'button', ...attributes }, ...children);
  element.addEventListener('click', onClick);
  return element;
}

export function iconButton(name: string, label: string, onClick: () => void) {
  return button({ class: 'icon-button', 'aria-label': label, title: label }, onClick, icon(name));
}

/** An element that the server put on the page. */
export function byId(id: string): HTMLElement {
  const element = document.getElementById(id);
  if (!element) throw new Error(`The page has no #${id}`);
  return element;
}

/** The JSON that the server put on the page. */
export const pageData = (): unknown => JSON.parse(byId('page-data').textContent);

export const labelled = (label: Node | string, control: HTMLElement) =>
  el('label', { class: 'labelled' }, el('span', {}, label), control);

export const submitButton = (label: string) => el('button', { type: 'submit', class: 'button primary' }, label);

/** A screen reader would repeat a live text each time that it was set again. */
export function say(element: HTMLElement, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}
