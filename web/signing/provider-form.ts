import type { SignerView } from '../../domain/dossier/signer-view.js';
import { faultsOfSecrets } from '../../domain/provider/faults-of-secrets.js';
import type { Secrets, SigningFault } from '../../domain/provider/credential.js';
import { providerLimits } from '../../domain/provider/limits.js';
import { fill, fillPlural } from '../../domain/wording/fill.js';
import { button, el, icon, labelled, say } from '../dom.js';
import { call, explain, type Failure } from '../link/call.js';
import { serviceNow } from '../link/data.js';
import { locale, view, wording, words } from './context.js';

export type Qualified = NonNullable<SignerView['qualified']>;

const text = words.qualified;
const plain = { spellcheck: 'false', autocapitalize: 'off', dir: 'ltr', maxlength: 256 };

function certificateOf({ certificate, provider }: Qualified): HTMLElement {
  const date = new Date(certificate.notAfter).toLocaleDateString(locale, {
    dateStyle: 'long',
    timeZone: view.timeZone,
  });
  const issued = fill(text.issued, { issuer: certificate.issuerName, date, provider });
  const holder = el('strong', {}, el('bdi', {}, certificate.name));
  return el('div', { class: 'certificate' }, icon('shield'), el('p', {}, `${text.holder} `, holder, issued));
}

/** Whose certificate signs, and what its provider asks of them. What is typed here is stored nowhere. */
export class ProviderForm {
  readonly elements: (HTMLElement | false)[];
  readonly #inputs = {
    pin: el('input', { ...plain, type: 'password', autocomplete: 'off' }),
    code: el('input', { ...plain, type: 'text', autocomplete: 'one-time-code' }),
  };
  readonly #send = button({ class: 'button' }, () => void this.#askForCode());
  readonly #sent = el('p', { class: 'hint', role: 'status' });
  #resendAt = 0;
  #timer: number | undefined;

  constructor(
    private readonly qualified: Qualified,
    private readonly complain: (message: string, culprit?: HTMLElement) => void,
  ) {
    const { demands, provider } = qualified;
    const [pin, code] = (['pin', 'code'] as const).map((name) => {
      const asked = demands[name];
      if (!asked) return false;
      if (asked.numeric) this.#inputs[name].inputMode = 'numeric';
      this.#inputs[name].required = !asked.optional;
      const label = asked.optional ? fill(words.fields.optionalName, { name: text[name] }) : text[name];
      return labelled(label, this.#inputs[name]);
    });
    const notes = [...(pin || code ? [text.kept] : []), ...(demands.confirmation ? [text.confirmation] : [])];
    const isSent = demands.code?.sent === true;
    this.elements = [
      certificateOf(qualified),
      pin ?? false,
      !!code && el('div', { class: 'provider-code' }, code, isSent && this.#send, isSent && this.#sent),
      notes.length > 0 && el('p', { class: 'hint' }, notes.map((note) => fill(note, { provider })).join(' ')),
    ];
    this.follow(qualified);
  }

  /** The first that is still empty. */
  get nextInput(): HTMLElement | undefined {
    return Object.values(this.#inputs).find(({ isConnected, value }) => isConnected && value === '');
  }

  /** Null, with a complaint, when sending them would only waste a try. */
  read(): Secrets | null {
    const { pin, code } = this.#inputs;
    const typed = { pin: pin.value, code: code.value.trim() };
    for (const name of ['pin', 'code'] as const) {
      // As a phone's keyboard or a copied message may give digits.
      if (this.qualified.demands[name]?.numeric) typed[name] = typed[name].normalize('NFKC').replaceAll(/[\s-]/g, '');
    }
    const secrets = { pin: typed.pin || undefined, code: typed.code || undefined };
    const [[name] = []] = faultsOfSecrets(this.qualified.demands, secrets);
    if (!name) return secrets;
    this.complain(secrets[name] ? text.digits : text.missing[name], this.#inputs[name]);
    return null;
  }

  /** After a try. A code is spent, and a PIN that may be wrong must not be sent again by a second press. */
  clear(fault: SigningFault): void {
    this.#inputs.code.value = this.#sent.textContent = '';
    if (fault !== 'code_wrong') this.#inputs.pin.value = '';
  }

  follow({ codeResendAt }: Qualified): void {
    this.#resendAt = codeResendAt ? Date.parse(codeResendAt) : 0;
    this.#countDown();
  }

  #countDown(): void {
    const left = Math.min(Math.ceil((this.#resendAt - serviceNow()) / 1000), providerLimits.codeResendSeconds);
    say(this.#send, left > 0 ? fillPlural(locale, wording.code.resendIn, { count: left }) : text.send);
    // Not `disabled`, which would take the keyboard's focus away.
    this.#send.setAttribute('aria-disabled', String(left > 0));
    clearTimeout(this.#timer);
    if (left > 0) this.#timer = setTimeout(() => this.#countDown(), 250);
  }

  async #askForCode(): Promise<void> {
    if (serviceNow() < this.#resendAt || this.#send.hasAttribute('aria-busy')) return;
    this.#send.setAttribute('aria-busy', 'true');
    this.complain('');
    const answer = await call('provider-code', {}).finally(() => this.#send.removeAttribute('aria-busy'));
    if (answer.kind === 'moved') return location.reload();
    if (answer.kind !== 'done') return this.complain(this.#explain(answer));
    const { challenge, resendAt } = answer.body;
    const { provider } = this.qualified;
    this.#sent.textContent = challenge === null ? fill(text.sent, { provider }) : fill(text.challenge, { challenge });
    this.follow(Object.assign(this.qualified, { codeResendAt: resendAt }));
    this.nextInput?.focus();
  }

  #explain(failure: Failure): string {
    if (failure.kind === 'unreachable' || failure.code === 'provider_refused') {
      return fill(text.notSent, { provider: this.qualified.provider });
    }
    if (failure.code === 'too_soon') return wording.code.tooSoon;
    return explain(wording, failure);
  }
}
