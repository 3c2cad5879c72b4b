import type { SignerView } from '../../domain/dossier/signer-view.js';
import { limits } from '../../domain/limits.js';
import { fill, fillPlural } from '../../domain/wording/fill.js';
import { button, el, labelled, say, submitButton } from '../dom.js';
import { call, explain, type Failure } from './call.js';
import { linkData, ownLink, serviceNow } from './data.js';
import { sessionOf } from './storage.js';

export type Authentication = NonNullable<SignerView['authentication']>;

/** Asks the service what is still to be passed. Null if it does not say. */
export type Look = () => Promise<(Pick<SignerView, 'authentication'> & Partial<Pick<SignerView, 'pass'>>) | null>;

export const lookAtDossier: Look = () =>
  call('dossier').then((answer) => (answer.kind === 'done' ? answer.body : null));

/** Where there may be a choice: how things stand for one of the codes, or null once it is no longer asked for. */
export function stateOf(all: Authentication, method: string): Authentication | null {
  const way = all.ways?.find((one) => one.method === method);
  if (way?.method !== 'otp_email' && way?.method !== 'otp_sms') return null;
  const code = all.method === method ? all.code : null;
  return { ...all, method: way.method, destination: way.destination ?? '', code };
}

/** Sends a one-time code when asked to, and takes it, for each method in turn. It goes inside a form. */
export class CodeForm {
  readonly #wording = linkData().wording;
  readonly #words = this.#wording.code;
  readonly #step = el('p', { class: 'code-step' });
  readonly #intro = el('p', { id: 'code-intro', role: 'status' });
  readonly #input = el('input', {
    type: 'text',
    name: 'code',
    class: 'code-input',
    inputmode: 'numeric',
    autocomplete: 'one-time-code',
    enterkeyhint: 'go',
    spellcheck: 'false',
    dir: 'ltr',
    'aria-describedby': 'code-intro code-error',
  });
  readonly #entry = labelled(this.#words.input, this.#input);
  readonly #error = el('p', { class: 'error', role: 'alert', id: 'code-error' });
  readonly #submit = submitButton('');
  readonly #resend = button({ class: 'button quiet' }, () => void this.#once(() => this.#send()));
  readonly element = el(
    'div',
    { class: 'code' },
    this.#step,
    this.#intro,
    this.#entry,
    this.#error,
    this.#submit,
    this.#resend,
  );
  #resendAt = 0;
  #timer: number | undefined;

  constructor(
    private state: Authentication,
    private readonly onPassed: () => void | Promise<void>,
    private readonly look = lookAtDossier,
  ) {
    this.#input.addEventListener('input', () => this.#complain(''));
    this.#show(state);
  }

  /** What the form's submit does. */
  submit(): Promise<void> {
    return this.#once(() => (this.state.code ? this.#verify() : this.#send()));
  }

  focus(): void {
    (this.state.code ? this.#input : this.#submit).focus();
  }

  /** A second press of Enter must not spend a second try. */
  async #once(work: () => Promise<void>): Promise<void> {
    if (this.element.hasAttribute('aria-busy')) return;
    this.element.setAttribute('aria-busy', 'true');
    await work().finally(() => this.element.removeAttribute('aria-busy'));
  }

  async #send(): Promise<void> {
    if (this.state.code && serviceNow() < this.#resendAt) return;
    const isRepeat = this.state.code !== null;
    this.#complain('');
    const answer = await call(this.state.ways ? `otp?method=${this.state.method}` : 'otp', {});
    if (answer.kind === 'done') return this.#follow(answer.body, isRepeat);
    if (answer.kind === 'moved') return location.reload();
    // Another tab asked for one, or the answer to this tab was lost.
    if (answer.kind === 'refused' && answer.code === 'too_soon') await this.#refresh();
    this.#complain(this.#explain(answer));
  }

  async #verify(): Promise<void> {
    const code = this.#input.value.normalize('NFKC').replaceAll(/[\s-]/g, '');
    if (!/^\d{6}$/.test(code)) return this.#complain(this.#words.incomplete, true);
    this.#complain('');
    const answer = await call('otp/verify', { code });
    if (answer.kind === 'moved') return location.reload();
    if (answer.kind === 'done') {
      sessionOf(ownLink).set(answer.body.session);
      return answer.body.next && !this.state.ways ? this.#refresh() : this.onPassed();
    }
    const fault = answer.kind === 'refused' && answer.code;
    if (fault === 'code_expired') await this.#refresh();
    this.#complain(this.#explain(answer), fault === 'code_wrong');
  }

  async #refresh(): Promise<void> {
    const view = await this.look();
    return view ? this.#follow(view) : location.reload();
  }

  async #follow({ authentication }: Pick<SignerView, 'authentication'>, isRepeat = false): Promise<void> {
    if (!authentication) return this.onPassed();
    if (authentication.blocked) return location.reload();
    const own = authentication.ways ? stateOf(authentication, this.state.method) : authentication;
    if (!own) return this.onPassed();
    this.#show(own, isRepeat);
    this.focus();
  }

  #explain(failure: Failure): string {
    const words = this.#words;
    const { locale } = this.#wording;
    if (failure.kind === 'unreachable') return words.unreachable;
    const { code, retryAfter } = failure;
    if (code === 'code_wrong') return fillPlural(locale, words.wrong, { count: limits.wrongCodes });
    if (code === 'code_expired') return words.expired;
    if (code === 'too_soon') return words.tooSoon;
    if (code === 'too_many_sms') return fillPlural(locale, words.tooMany, { count: Math.ceil(retryAfter / 60) });
    if (code === 'sms_not_configured') return words.noSms;
    return explain(this.#wording, failure);
  }

  #complain(message: string, isOfInput = false): void {
    this.#error.textContent = message;
    this.#input.setAttribute('aria-invalid', String(isOfInput));
    if (!isOfInput) return;
    this.#input.focus();
    this.#input.select();
  }

  #show(state: Authentication, isRepeat = false): void {
    const { method, step, steps, code, ways } = (this.state = state);
    const words = this.#words;
    const own = words[method === 'otp_sms' ? method : 'otp_email'];
    const phrase = own[code ? (isRepeat ? 'sentAgain' : 'sent') : 'offer'];
    const destination = () => el('bdi', { dir: 'ltr' }, state.destination);
    const parts = phrase.split('{destination}');
    this.#intro.replaceChildren(...parts.flatMap((part, index) => (index > 0 ? [destination(), part] : [part])));
    this.#step.textContent = fill(words.step, { step, steps });
    this.#step.hidden = steps === 1 || ways !== undefined;
    this.#entry.hidden = this.#resend.hidden = !code;
    this.#input.value = '';
    this.#submit.textContent = code ? words.confirm : own.send;
    this.#resendAt = code ? Date.parse(code.resendAt) : 0;
    this.#countDown();
  }

  #countDown(): void {
    const left = Math.min(Math.ceil((this.#resendAt - serviceNow()) / 1000), limits.codeResendSeconds);
    const words = this.#words;
    say(this.#resend, left > 0 ? fillPlural(this.#wording.locale, words.resendIn, { count: left }) : words.resend);
    // Not `disabled`, which would take the keyboard's focus away.
    this.#resend.setAttribute('aria-disabled', String(left > 0));
    clearTimeout(this.#timer);
    if (left > 0) this.#timer = setTimeout(() => this.#countDown(), 250);
  }
}
