import { formatSize } from '../../domain/file-size.js';
import { guaranteeLimits } from '../../domain/guarantee/limits.js';
import type { ShownFile } from '../../domain/guarantee/link-view.js';
import { fill } from '../../domain/wording/fill.js';
import { el, icon, iconButton } from '../dom.js';
import { request } from '../link/call.js';
import { locale, words } from './context.js';

const { fileBytes, requestBytes, filesPerPart } = guaranteeLimits;

export const FILE_LIMITS = fill(words.form.fileLimits, {
  files: filesPerPart,
  size: formatSize(locale, fileBytes),
  total: formatSize(locale, requestBytes),
});

/** The files of one request. It starts with those that were sent before, since a resubmission is sent whole. */
export class Attachments {
  readonly input = el('input', { type: 'file', multiple: true });
  readonly #list = el('ul', { class: 'files' });
  readonly element = el(
    'div',
    { class: 'attachments' },
    el(
      'label',
      { class: 'picker' },
      el('span', { class: 'picker-action' }, words.form.addFiles),
      el('span', { class: 'hint' }, FILE_LIMITS),
      this.input,
    ),
    this.#list,
  );

  constructor(public files: (File | ShownFile)[]) {
    this.input.addEventListener('change', () => {
      this.files.push(...(this.input.files ?? []));
      this.input.value = '';
      this.#show();
    });
    this.#show();
  }

  get fault(): string | null {
    const sizes = this.files.map(({ size }) => size);
    if (sizes.includes(0)) return words.refusals.file_empty;
    const total = sizes.reduce((sum, size) => sum + size, 0);
    return sizes.length > filesPerPart || Math.max(...sizes) > fileBytes || total > requestBytes ? FILE_LIMITS : null;
  }

  async appendTo(form: FormData, part: string): Promise<void> {
    for (const file of this.files) form.append(part, file instanceof File ? file : await fetched(file), file.name);
  }

  #show(): void {
    const rows = this.files.map((file) => {
      const remove = () => {
        this.files = this.files.filter((other) => other !== file);
        this.#show();
        this.input.focus();
      };
      const name = el(
        'span',
        { class: 'file-name' },
        el('bdi', {}, file.name),
        el('small', {}, formatSize(locale, file.size)),
      );
      return el(
        'li',
        { class: 'file' },
        icon('clip'),
        name,
        iconButton('close', fill(words.form.removeFile, { name: file.name }), remove),
      );
    });
    this.#list.replaceChildren(...rows);
  }
}

async function fetched({ url }: ShownFile): Promise<Blob> {
  const response = await request(url);
  if (!response.ok) throw new Error(`Answered ${response.status}`);
  return response.blob();
}
