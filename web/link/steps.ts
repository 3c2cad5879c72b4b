import { fill } from '../../domain/wording/fill.js';
import { button, el } from '../dom.js';
import { signIn } from '../identity/sign-in.js';
import { type Authentication, CodeForm, type Look, lookAtDossier, stateOf } from './code-form.js';
import { linkData } from './data.js';
import { PasscodeForm } from './passcode-form.js';
import { keepPass } from './passes.js';

type Way = NonNullable<Authentication['ways']>[number];

interface Options {
  look?: Look | undefined;
  /** There is work on the page, so a provider gets a window of its own. */
  keepPage?: boolean;
}

/** Leads through each step that a link asks for: a code, a passcode, a provider, or a choice. It goes inside a form. */
export class Steps {
  readonly element = el('div', { class: 'code' });
  readonly #wording = linkData().wording;
  readonly #error = el('p', { class: 'error', role: 'alert' });
  #form: CodeForm | PasscodeForm | null = null;

  constructor(
    private state: Authentication,
    private readonly onPassed: () => void | Promise<void>,
    private readonly options: Options = {},
  ) {
    this.#show(state);
  }

  async submit(): Promise<void> {
    await this.#form?.submit();
  }

  focus(): void {
    (this.#form ?? this.element.querySelector('button'))?.focus();
  }

  async #next(): Promise<void> {
    // Without `ways` there are only codes, and their form has seen them through.
    if (!this.state.ways) return this.onPassed();
    const view = await (this.options.look ?? lookAtDossier)();
    if (!view || view.authentication?.blocked) return location.reload();
    keepPass(view);
    if (!view.authentication) return this.onPassed();
    this.#show(view.authentication);
    this.focus();
  }

  #show(state: Authentication): void {
    const { ways, method, code } = (this.state = state);
    if (!ways) {
      this.#form = new CodeForm(state, () => this.#next(), this.options.look);
      return this.element.replaceChildren(this.#form.element);
    }
    const way = ways.length === 1 ? ways[0] : ways.find((one) => code && one.method === method);
    return way && !leavesPage(way) ? this.#open(way) : this.#offer(ways);
  }

  #fill(...content: (HTMLElement | false)[]): void {
    const { step, steps } = this.state;
    const counter = steps > 1 && el('p', { class: 'code-step' }, fill(this.#wording.code.step, { step, steps }));
    this.element.replaceChildren(...[counter, ...content].filter((part) => part !== false));
  }

  #offer(ways: Way[]): void {
    const { stepUp: words, code } = this.#wording;
    const choices = ways.map((way) => {
      const { provider, method, destination } = way;
      const label = provider
        ? fill(words.continueWith, { provider: provider.name })
        : code[method === 'otp_sms' ? 'otp_sms' : 'otp_email'].send;
      const style = ways.length === 1 ? 'button way primary' : 'button way';
      return button(
        { class: style },
        () => void this.#choose(way),
        label,
        destination && el('bdi', { dir: 'ltr' }, destination),
      );
    });
    this.#form = null;
    this.#error.textContent = ways.length === 0 ? words.none : '';
    this.#fill(ways.length > 1 && el('p', {}, words.choose), ...choices, this.#error);
  }

  async #choose(way: Way): Promise<void> {
    if (way.provider && leavesPage(way)) {
      this.#error.textContent = '';
      const outcome = await signIn(way.provider.id, { keepPage: this.options.keepPage ?? false });
      if (outcome.kind === 'failed') this.#error.textContent = outcome.message;
      else if (outcome.kind === 'moved') location.reload();
      else await this.#next();
      return;
    }
    this.#open(way);
    this.focus();
    // The button that they pressed said that it sends one.
    if (!way.provider && !stateOf(this.state, way.method)?.code) await this.submit();
  }

  #open({ provider, method }: Way): void {
    const ways = this.state.ways ?? [];
    const next = () => this.#next();
    this.#form = provider
      ? new PasscodeForm(provider, next)
      : new CodeForm(stateOf(this.state, method) ?? this.state, next, this.options.look);
    const back = button({ class: 'button quiet' }, () => void this.#back(), this.#wording.stepUp.other);
    this.#fill(this.#form.element, ways.length > 1 && back);
  }

  /** It looks again, so as to know of a code that has gone out since. */
  async #back(): Promise<void> {
    this.state = (await (this.options.look ?? lookAtDossier)())?.authentication ?? this.state;
    this.#offer(this.state.ways ?? []);
    this.focus();
  }
}

const leavesPage = ({ provider }: Way): boolean => provider !== null && provider.kind !== 'radius';
