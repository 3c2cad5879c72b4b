import { limits } from '../../domain/limits.js';
import { fillPlural } from '../../domain/wording/fill.js';
import { button, el, labelled, submitButton } from '../dom.js';
import { locale, view, words, type Field } from './context.js';
import type { Entries, Mark, MarkType } from './entries.js';
import { showMark } from './lettering.js';
import { Pad } from './pad.js';
import { Sheet } from './sheet.js';

const MAX_TYPED = limits.nameLength;
const PREVIEW_SCALE = 1.5;
/** Sharp in print at the usual size of each, and far below the service's limits. */
const PIXELS = { signature: { width: 1000, height: 400 }, initials: { width: 320, height: 200 } };
/** Initials are drawn large and shown small, where a fine line would fade. */
const PEN_WEIGHT = { signature: 1, initials: 1.7 };
/** A drawing is sent once for each field, and signatures and initials together must fit in one request. */
const BYTES_PER_TYPE = limits.signBodyBytes * 0.4;

/** Asks for a signature or initials, typed or drawn. Resolves, once closed, to whether the field got one. */
export async function adopt(entries: Entries, field: Field, type: MarkType): Promise<boolean> {
  const text = words.adopt;
  const current = entries.adopted(type);
  const suggestion = type === 'signature' ? view.invitee.name : view.invitee.initials;
  const typing = typingPanel(text.input[type], current && 'text' in current ? current.text : suggestion);
  const drawing = drawingPanel(PEN_WEIGHT[type]);

  // A finger is a good pen and a mouse a poor one.
  const drawFirst = current ? 'image' in current : matchMedia('(pointer: coarse)').matches;
  const typeChoice = el('input', { type: 'radio', name: 'method', checked: !drawFirst });
  const drawChoice = el('input', { type: 'radio', name: 'method', checked: drawFirst });
  const methods = el(
    'div',
    { class: 'segments', role: 'radiogroup', 'aria-label': text.method },
    el('label', {}, typeChoice, el('span', {}, text.type)),
    el('label', {}, drawChoice, el('span', {}, text.draw)),
  );
  const showMethod = () => {
    typing.element.hidden = drawChoice.checked;
    drawing.element.hidden = !drawChoice.checked;
    if (!drawChoice.checked) typing.preview();
  };
  methods.addEventListener('change', showMethod);

  const others = entries.required.filter((other) => other.type === type && other !== field && !entries.isFilled(other));
  const count = others.reduce((sum, other) => sum + other.boxes.length, 0);
  // Initials are routine. Each further signature is a choice, unless the signer says otherwise.
  const everywhere = el('input', { type: 'checkbox', checked: type === 'initials' });

  let adopted = false;
  const onSubmit = () => {
    if (drawChoice.checked && drawing.pad.isEmpty) return drawing.complain();
    const typed = typing.input.value.trim();
    if (!drawChoice.checked && !typed) return sheet.showError(text.nothingTyped, typing.input);
    const bytes = Math.min(
      BYTES_PER_TYPE / entries.fields.filter((any) => any.type === type).length,
      limits.imageBytes,
    );
    const mark: Mark = drawChoice.checked ? { image: drawing.pad.toPng({ ...PIXELS[type], bytes }) } : { text: typed };
    entries.adopt(type, mark, everywhere.checked ? [field, ...others] : [field]);
    adopted = true;
    sheet.close();
  };
  const remove = () => {
    entries.write(field, false);
    sheet.close();
  };
  const sheet = new Sheet({
    title: text.title[type],
    content: [
      methods,
      typing.element,
      drawing.element,
      field.boxes.length > 1 &&
        el('p', { class: 'hint' }, fillPlural(locale, text.places, { count: field.boxes.length })),
      count > 0 && el('label', { class: 'tick' }, everywhere, fillPlural(locale, text.everywhere, { count })),
    ],
    actions: [
      entries.isFilled(field)
        ? button({ class: 'button' }, remove, text.remove)
        : button({ class: 'button' }, () => sheet.close(), words.cancel),
      submitButton(text.use[type]),
    ],
    onSubmit,
  });
  showMethod();
  (drawFirst ? drawChoice : typing.input).focus();
  typing.input.setSelectionRange(MAX_TYPED, MAX_TYPED);

  await sheet.closed;
  drawing.pad.dispose();
  return adopted;
}

function typingPanel(label: string, value: string) {
  const input = el('input', {
    type: 'text',
    value: value.slice(0, MAX_TYPED),
    maxlength: MAX_TYPED,
    dir: 'auto',
    autocomplete: 'off',
    spellcheck: 'false',
  });
  const paper = el('div', { class: 'paper', 'aria-hidden': 'true' });
  paper.style.setProperty('--scale', String(PREVIEW_SCALE));
  const preview = () => {
    const room = { width: (paper.clientWidth - 32) / PREVIEW_SCALE, height: paper.clientHeight / PREVIEW_SCALE };
    paper.replaceChildren(showMark({ text: input.value }, room));
  };
  input.addEventListener('input', preview);
  return { input, preview, element: el('div', { class: 'typing' }, labelled(label, input), paper) };
}

function drawingPanel(penWeight: number) {
  const text = words.adopt;
  const prompt = el('span', { class: 'paper-prompt', role: 'status' }, text.drawHere);
  const pad = new Pad(text.pad, penWeight, () => {
    prompt.hidden = !pad.isEmpty;
  });
  // Said on the paper: a message that came and went would move the paper under the pen.
  const complain = () => {
    prompt.textContent = text.nothingDrawn;
    prompt.classList.add('error');
  };
  const tools = el(
    'div',
    { class: 'paper-tools' },
    button({ class: 'button quiet' }, () => pad.undo(), text.undo),
    button({ class: 'button quiet' }, () => pad.clear(), text.clear),
  );
  return {
    pad,
    complain,
    element: el('div', { class: 'drawing' }, el('div', { class: 'paper' }, prompt, pad.canvas), tools),
  };
}
