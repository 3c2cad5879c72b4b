import type { LinkPage, ShownRequest } from '../../domain/guarantee/link-view.js';
import type { Money } from '../../domain/money.js';
import { amountAsTyped, decimalsOf, formatAmount, formatDay, readAmount } from '../../domain/wording/amounts.js';
import { fill } from '../../domain/wording/fill.js';
import { el, labelled } from '../dom.js';
import { Attachments } from './attachments.js';
import { locale, words } from './context.js';
import { Sender } from './sender.js';

export type Kind = 'claim' | 'release';

/** The body of a request. A release with no amount is of all that is left. */
export interface Asked {
  amount?: Money;
  text?: string;
  claimType?: 'PAY' | 'EXTEND_OR_PAY';
  extendTo?: string;
}

const TEXT_LENGTH = 20_000;

const minorOf = (amount: string) => BigInt(amount.replace('.', ''));

/** What has been entered for one claim or release. It outlives its dialog, and the page behind it. */
export class Draft {
  readonly sender = new Sender();
  readonly attachments: Attachments;
  readonly #amount = el('input', {
    type: 'text',
    inputmode: 'decimal',
    autocomplete: 'off',
    dir: 'ltr',
    'aria-describedby': 'amount-hint',
  });
  readonly #text = el('textarea', { rows: 3, maxlength: TEXT_LENGTH, dir: 'auto' });
  readonly #extendTo = el('input', { type: 'date' });
  /** Pay, or release in full. The other is extend-or-pay, or a release in part. */
  readonly #plain = el('input', { type: 'radio', name: 'how', checked: true });
  readonly #other = el('input', { type: 'radio', name: 'how' });

  constructor(
    readonly kind: Kind,
    before?: ShownRequest,
  ) {
    const { amount, text, extendTo, claimFiles = [], attachments = [], supportingDocuments = [] } = before ?? {};
    this.attachments = new Attachments([...claimFiles, ...attachments, ...supportingDocuments]);
    this.#amount.value = amount ? amountAsTyped(locale, amount) : '';
    this.#text.value = text ?? '';
    this.#extendTo.value = extendTo ?? '';
    if (kind === 'claim' ? extendTo : amount) this.#choose(this.#other);
  }

  /** The form, for the guarantee as it stands. */
  fields({ guarantee }: LinkPage): HTMLElement[] {
    const { availableAmount, demandIndicator, expiryDate } = guarantee;
    const isClaim = this.kind === 'claim';
    this.#amount.readOnly = isClaim && (demandIndicator === 'NPRT' || demandIndicator === 'NMPT');
    if (this.#amount.readOnly) this.#amount.value = amountAsTyped(locale, availableAmount);
    const hint = fill(words.form.available, { amount: formatAmount(locale, availableAmount) });
    const amount = el(
      'div',
      {},
      labelled(fill(words.form.amountIn, availableAmount), this.#amount),
      el('p', { class: 'hint', id: 'amount-hint' }, hint, isClaim && ` ${words.demands[demandIndicator ?? 'any']}`),
    );
    const rest = [labelled(isClaim ? words.claim.text : words.release.text, this.#text), this.attachments.element];
    if (!isClaim) {
      const { open, full, fullText, part, partText } = words.release;
      return [this.#choices(open, [full, fullText], [part, partText], amount), amount, ...rest];
    }
    if (expiryDate === null) {
      this.#choose(this.#plain);
      return [amount, ...rest];
    }
    this.#extendTo.min = expiryDate;
    const { open, pay, extend, extendText, extendTo } = words.claim;
    const date = labelled(extendTo, this.#extendTo);
    return [amount, this.#choices(open, [pay], [extend, extendText], date), date, ...rest];
  }

  /** What to send, or the first fault and where it is. */
  read({ guarantee }: LinkPage): Asked | [fault: string, culprit: HTMLElement] {
    const { availableAmount: left, expiryDate } = guarantee;
    const isClaim = this.kind === 'claim';
    const asked: Asked = { text: this.#text.value.trim() || undefined };
    if (isClaim || this.#other.checked) {
      const amount = readAmount(locale, this.#amount.value, decimalsOf(left));
      const example = amountAsTyped(locale, { ...left, amount: left.amount.replace(/^\d+/, '12500') });
      if (amount === null) return [fill(words.form.amountUnclear, { example }), this.#amount];
      if (minorOf(amount) > minorOf(left.amount)) return [words.refusals.amount_exceeded, this.#amount];
      asked.amount = { currency: left.currency, amount };
    }
    if (isClaim && this.#other.checked && expiryDate) {
      const { value } = this.#extendTo;
      if (!/^\d{4}-/.test(value) || value <= expiryDate)
        return [fill(words.claim.extendAfter, { day: formatDay(locale, expiryDate) }), this.#extendTo];
      asked.extendTo = value;
    }
    if (isClaim) asked.claimType = asked.extendTo ? 'EXTEND_OR_PAY' : 'PAY';
    if (isClaim && !asked.text && this.attachments.files.length === 0) return [words.claim.textMissing, this.#text];
    const { fault, input } = this.attachments;
    return fault ? [fault, input] : asked;
  }

  async body(asked: Asked): Promise<FormData> {
    const form = new FormData();
    form.set('data', JSON.stringify(asked));
    await this.attachments.appendTo(form, this.kind === 'claim' ? 'claimFiles' : 'supportingDocuments');
    return form;
  }

  #choose(radio: HTMLInputElement): void {
    for (const each of [this.#plain, this.#other]) each.checked = each === radio;
  }

  /** `more` is asked only with the second choice. */
  #choices(label: string, plain: string[], other: string[], more: HTMLElement): HTMLElement {
    const choice = (radio: HTMLElement, [name, text]: string[]) =>
      el('label', { class: 'choice' }, radio, el('span', {}, el('strong', {}, name), text));
    const group = el('div', { class: 'choices', role: 'radiogroup', 'aria-label': label });
    group.append(choice(this.#plain, plain), choice(this.#other, other));
    const show = () => (more.hidden = !this.#other.checked);
    group.addEventListener('change', show);
    show();
    return group;
  }
}
