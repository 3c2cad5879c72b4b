import { formatSize } from '../../../domain/file-size.js';
import type { ShownFile } from '../../../domain/guarantee/link-view.js';
import type { Wording } from '../../../domain/wording/index.js';
import { markup, type Markup } from '../../../domain/wording/markup.js';
import { downloadButton } from '../files.js';

export type Fact = [label: string, value: string | null | undefined | false];

/** Leaves out what has no value. */
export function factList(facts: Fact[]): Markup | false {
  const rows = facts.flatMap(([label, value]) =>
    value ? markup`<div><dt>${label}</dt><dd><bdi>${value}</bdi></dd></div>` : [],
  );
  return rows.length > 0 && markup`<dl class="terms">${rows}</dl>`;
}

export function fileRow(wording: Wording, { name, url }: Pick<ShownFile, 'name' | 'url'>, note: string): Markup {
  return markup`<li class="file"><span class="icon icon-file"></span>
    <span class="file-name"><bdi>${name}</bdi> <small>${note}</small></span>${downloadButton(wording, name, url)}</li>`;
}

export const fileRows = (wording: Wording, files: ShownFile[]): Markup[] =>
  files.map((file) => fileRow(wording, file, formatSize(wording.locale, file.size)));

export const panel = (id: string, title: string, content: Markup | false): Markup =>
  markup`<section class="panel" id="${id}" aria-labelledby="${id}-title"><h2 id="${id}-title">${title}</h2>${content}</section>`;
