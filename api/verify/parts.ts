import { type Markup, markup } from '../../domain/wording/markup.js';

export function heading(icon: string, title: string, isFirst = true): Markup {
  return markup`<div class="verdict">
    <span class="badge badge-${icon}"><span class="icon icon-${icon === 'danger' ? 'alert' : icon}"></span></span>
    ${isFirst ? markup`<h1>${title}</h1>` : markup`<h2>${title}</h2>`}
  </div>`;
}

export const fact = (label: string, value: Markup): Markup => markup`<div><dt>${label}</dt><dd>${value}</dd></div>`;
