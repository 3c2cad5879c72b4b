import { type Markup, markup } from '../../domain/wording/markup.js';

export function heading(icon: string, title: string): Markup {
  return markup`<div class="verdict">
    <span class="badge badge-${icon}"><span class="icon icon-${icon}"></span></span>
    <h1>${title}</h1>
  </div>`;
}

export const fact = (label: string, value: Markup): Markup => markup`<div><dt>${label}</dt><dd>${value}</dd></div>`;
