import { el, iconButton } from '../dom.js';
import { words } from './context.js';

interface Options {
  title: string;
  /** On a phone, hangs from the top, where the keyboard cannot cover it. */
  atTop?: boolean;
  content: (HTMLElement | false | undefined)[];
  actions: (HTMLElement | false)[];
  onSubmit: () => void | Promise<void>;
}

/** One sheet may open over another, so each has ids of its own. */
let opened = 0;

/** A modal form: a dialog on a desktop, and a sheet from the bottom on a phone. */
export class Sheet {
  /** Settles once it has closed and the focus is back where it was. */
  readonly closed: Promise<void>;
  readonly #dialog: HTMLDialogElement;
  readonly #id = `sheet-${++opened}`;
  readonly #error = el('p', { class: 'error', role: 'alert', id: `${this.#id}-error` });
  #busy = false;
  #settle: (() => void) | undefined;

  constructor({ title, atTop = false, content, actions, onSubmit }: Options) {
    const form = el(
      'form',
      { novalidate: true },
      el(
        'div',
        { class: 'sheet-head' },
        el('h2', { id: this.#id }, title),
        iconButton('close', words.close, () => this.close()),
      ),
      el('div', { class: 'sheet-body' }, ...content),
      el('div', { class: 'sheet-foot' }, this.#error, el('div', { class: 'actions' }, ...actions)),
    );
    const dialog = (this.#dialog = el('dialog', { class: 'sheet', 'aria-labelledby': this.#id }, form));
    dialog.classList.toggle('sheet-top', atTop);
    form.addEventListener('submit', (event) => {
      event.preventDefault();
      if (!this.#busy) void onSubmit();
    });
    form.addEventListener('input', () => this.clearError());
    dialog.addEventListener('cancel', (event) => {
      if (this.#busy) event.preventDefault();
    });
    this.closed = new Promise((resolve) => (this.#settle = resolve));
    dialog.addEventListener('close', () => this.#remove());
    document.body.append(dialog);
    dialog.showModal();
  }

  /** While busy it can be neither sent again nor closed. */
  setBusy(busy: boolean): void {
    this.#busy = busy;
    this.#dialog.setAttribute('aria-busy', String(busy));
  }

  /** Is busy until the work is done. */
  async during<Result>(work: Promise<Result>): Promise<Result> {
    this.clearError();
    this.setBusy(true);
    return work.finally(() => this.setBusy(false));
  }

  showError(message: string, culprit?: HTMLElement): void {
    this.clearError();
    this.#error.textContent = message;
    culprit?.setAttribute('aria-invalid', 'true');
    culprit?.setAttribute('aria-errormessage', this.#error.id);
    culprit?.focus();
  }

  clearError(): void {
    this.#error.textContent = '';
    this.#dialog.querySelector('[aria-errormessage][aria-invalid]')?.removeAttribute('aria-invalid');
  }

  close(): void {
    if (this.#busy) return;
    this.#dialog.close();
    // Not left to the `close` event, which comes later than a quick typist's next key.
    this.#remove();
  }

  #remove(): void {
    this.#dialog.remove();
    this.#settle?.();
  }
}
