// The dialogs in which a beneficiary claims, releases and withdraws. Each ends in a step that confirms.
import type { LinkPage, ShownRequest } from '../../domain/guarantee/link-view.js';
import { formatAmount, formatDay } from '../../domain/wording/amounts.js';
import { fill } from '../../domain/wording/fill.js';
import { button, el, submitButton } from '../dom.js';
import { Sheet } from '../signing/sheet.js';
import { FILE_LIMITS } from './attachments.js';
import { locale, type Outcome, wording, words } from './context.js';
import { type Asked, Draft, type Kind } from './draft.js';
import { type Result, Sender } from './sender.js';

const { trouble, signing } = wording;

const REFUSALS: Partial<Record<Result, string>> = {
  ...words.refusals,
  file_too_large: FILE_LIMITS,
  body_too_large: FILE_LIMITS,
  unreachable: trouble.unreachable,
  rate_limited: trouble.busy,
  code_required: trouble.codeRequired,
};

interface Step {
  title: string;
  content: (HTMLElement | false)[];
  submit: string;
  /** What the page says once it is done. */
  notice: string;
  /** Has to be ticked first. */
  tick?: HTMLInputElement | undefined;
  send: () => Promise<Result>;
}

async function confirm({ title, content, submit, notice, tick, send }: Step): Promise<Outcome> {
  let outcome: Outcome = null;
  const back = button({ class: 'button' }, () => sheet.close(), signing.confirm.back);
  const sheet: Sheet = new Sheet({
    title,
    content,
    actions: [back, submitButton(submit)],
    async onSubmit() {
      if (tick && !tick.checked) return sheet.showError(signing.confirm.consentMissing, tick);
      const result = await sheet.during(send());
      outcome = 'stale';
      if (result === 'done') outcome = { notice };
      else if (result === 'doubtful') outcome = { notice: words.form.doubtful, isWarning: true };
      else if (result === 'blocked' || result === 'link_revoked') return location.reload();
      else return sheet.showError(REFUSALS[result] ?? words.refusals.invalid_request);
      sheet.close();
    },
  });
  // Never the button that sends: the Enter that led here must not also confirm.
  (tick ?? back).focus();
  await sheet.closed;
  return outcome;
}

const figure = (label: string, value: string) => el('p', { class: 'balance' }, label, ' ', el('strong', {}, value));

function review({ guarantee }: LinkPage, draft: Draft, asked: Asked): Omit<Step, 'send'> {
  const amount = formatAmount(locale, asked.amount ?? guarantee.availableAmount);
  const values = { organization: guarantee.guarantor.name, amount };
  const own = words[draft.kind];
  const tick = draft.kind === 'release' ? el('input', { type: 'checkbox' }) : undefined;
  const isFull = !asked.amount || asked.amount.amount === guarantee.availableAmount.amount;
  const how = tick ? words.release[isFull ? 'full' : 'part'] : words.claim[asked.extendTo ? 'extend' : 'pay'];
  const names = draft.attachments.files.map(({ name }) => el('li', {}, el('bdi', {}, name)));
  const content = [
    figure(how, amount),
    asked.extendTo !== undefined && figure(words.claim.extendTo, formatDay(locale, asked.extendTo)),
    asked.text !== undefined && el('p', { class: 'prose', dir: 'auto' }, asked.text),
    names.length > 0 && el('ul', {}, ...names),
    el('p', {}, fill(own.effect, values), tick && isFull && ` ${words.release.fullText}`),
    tick !== undefined &&
      el(
        'label',
        { class: 'tick consent' },
        tick,
        el('span', {}, isFull ? words.release.waiverAll : fill(words.release.waiver, values)),
      ),
  ];
  return { title: own.confirm, content, submit: own.submit, notice: fill(own.sent, values), tick };
}

const drafts = new Map<string, Draft>();

/** A new claim or release, or one that was returned. */
export async function ask(page: LinkPage, kind: Kind, returned?: ShownRequest): Promise<Outcome> {
  const path = returned?.path ?? `${page.path}/${kind}s`;
  const draft = drafts.get(path) ?? new Draft(kind, returned);
  drafts.set(path, draft);
  draft.sender.notePage(page.requests.filter((request) => request.kind === kind).length);
  let outcome: Outcome = null;
  const fields = draft.fields(page);
  const reason =
    returned?.declined &&
    el('p', { class: 'remark' }, el('strong', {}, words.history.returnReason), el('bdi', {}, returned.declined.reason));
  const sheet: Sheet = new Sheet({
    title: words[kind].open,
    atTop: true,
    content: [reason ?? false, ...fields],
    actions: [button({ class: 'button' }, () => sheet.close(), signing.cancel), submitButton(words.form.next)],
    async onSubmit() {
      const asked = draft.read(page);
      if (Array.isArray(asked)) return sheet.showError(...asked);
      const send = async () => {
        const result = await draft.sender.send(returned ? 'PUT' : 'POST', path, () => draft.body(asked));
        if (result === 'done') drafts.delete(path);
        return result;
      };
      outcome = (await confirm({ ...review(page, draft, asked), send })) ?? outcome;
      if (outcome && outcome !== 'stale') sheet.close();
    },
  });
  sheet.clearError();
  fields[0]?.querySelector<HTMLElement>('[type=text], :checked')?.focus();
  await sheet.closed;
  return outcome;
}

export function withdraw({ kind, amount, path }: ShownRequest): Promise<Outcome> {
  const sender = new Sender();
  const { title, text, done } = words.withdraw;
  return confirm({
    title,
    content: [figure(words.kinds[kind], amount ? formatAmount(locale, amount) : words.release.full), el('p', {}, text)],
    submit: words.history.withdraw,
    notice: done,
    send: () => sender.send('POST', `${path}/withdraw`),
  });
}
