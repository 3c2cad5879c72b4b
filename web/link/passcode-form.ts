import { fill } from '../../domain/wording/fill.js';
import { el, labelled, submitButton } from '../dom.js';
import { call, explain, type Failure } from './call.js';
import { linkData, ownLink } from './data.js';
import { sessionOf } from './storage.js';

const typed = { dir: 'ltr', spellcheck: 'false', autocapitalize: 'none', autocorrect: 'off' };

/** Takes a user name and a token's passcode, and then whatever else the server asks for. It goes inside a form. */
export class PasscodeForm {
  readonly #wording = linkData().wording;
  readonly #words = this.#wording.stepUp;
  readonly #intro = el('p', { id: 'code-intro', class: 'code-question', role: 'status', dir: 'auto' });
  readonly #user = el('input', { ...typed, type: 'text', name: 'user', autocomplete: 'username', maxlength: 128 });
  readonly #userEntry = labelled(this.#words.userName, this.#user);
  readonly #label = document.createTextNode('');
  readonly #passcode = el('input', {
    ...typed,
    type: 'password',
    name: 'passcode',
    autocomplete: 'one-time-code',
    enterkeyhint: 'go',
    maxlength: 128,
    'aria-describedby': 'code-intro code-error',
  });
  readonly #error = el('p', { class: 'error', role: 'alert', id: 'code-error' });
  readonly element = el(
    'div',
    { class: 'code' },
    this.#intro,
    this.#userEntry,
    labelled(this.#label, this.#passcode),
    this.#error,
    submitButton(this.#wording.code.confirm),
  );
  #challenge: string | undefined;

  constructor(
    private readonly provider: { id: string; name: string },
    private readonly onPassed: () => void | Promise<void>,
  ) {
    this.element.addEventListener('input', () => this.#complain(''));
    this.#ask(null);
  }

  /** A second press of Enter must not spend a second try. */
  async submit(): Promise<void> {
    if (this.element.hasAttribute('aria-busy')) return;
    this.element.setAttribute('aria-busy', 'true');
    await this.#send().finally(() => this.element.removeAttribute('aria-busy'));
  }

  focus(): void {
    (this.#user.value.trim() ? this.#passcode : this.#user).focus();
  }

  async #send(): Promise<void> {
    const empty = [this.#user, this.#passcode].find(({ value }) => value.trim() === '');
    this.#complain(empty ? this.#words.missing : '', empty);
    if (empty) return;
    const answer = await call('passcode', {
      providerId: this.provider.id,
      userName: this.#user.value.trim(),
      passcode: this.#passcode.value,
      challenge: this.#challenge,
    });
    if (answer.kind === 'moved') return location.reload();
    if (answer.kind === 'done' && answer.body.session) {
      sessionOf(ownLink).set(answer.body.session);
      return this.onPassed();
    }
    // A challenge is answered once, so after any failure it starts again.
    this.#ask(answer.kind === 'done' ? answer.body.challenge : null);
    if (answer.kind !== 'done') this.#complain(this.#explain(answer));
    this.focus();
  }

  #ask(challenge: { token: string; message: string | null } | null): void {
    const words = this.#words;
    const values = { provider: this.provider.name };
    this.#challenge = challenge?.token;
    this.#intro.textContent = challenge?.message ?? fill(challenge ? words.challenge : words.passcodeIntro, values);
    this.#label.data = challenge ? words.answer : words.passcode;
    this.#userEntry.hidden = challenge !== null;
    this.#passcode.value = '';
  }

  #explain(failure: Failure): string {
    const words = this.#words;
    if (failure.kind === 'unreachable') return fill(words.silent, { provider: this.provider.name });
    if (failure.code === 'code_wrong') return words.wrong;
    if (failure.code === 'wrong_person') return words.notYou;
    if (failure.code === 'code_expired') return words.lapsed;
    return failure.code === 'too_soon' ? words.busy : explain(this.#wording, failure);
  }

  #complain(message: string, input?: HTMLInputElement): void {
    this.#error.textContent = message;
    for (const one of [this.#user, this.#passcode]) one.setAttribute('aria-invalid', String(one === input));
    input?.focus();
  }
}
