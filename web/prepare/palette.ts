import type { FieldType } from '../../domain/dossier/fields/schemas.js';
import {
  type EditedField,
  NEW_SIZES,
  newRequest,
  withBoxes,
  withChoice,
  withRequest,
} from '../../domain/prepare/edits.js';
import { type Box, movedTo, type Point } from '../../domain/prepare/geometry.js';
import { el, icon } from '../dom.js';
import type { Board } from './board.js';
import { optionName, pagesOf, toneOf, words } from './context.js';
import { drag } from './drag.js';
import { dress } from './face.js';
import type { Layer, Layers } from './layers.js';
import { newKey, type Work } from './work.js';

/** The types of field. One is dragged onto a page, or pressed to land in the middle of what is in sight. */
export function palette(work: Work, layers: Layers, board: Board): HTMLElement {
  const add = (type: FieldType, layer: Layer, box: Box) => {
    if (work.inviteeId === undefined) return;
    work.put(newField(type, work.inviteeId, layer.fileId, box), 0);
    board.focus();
  };

  const addInSight = (type: FieldType) => {
    const sight = layers.inSight();
    if (!sight) return;
    const { layer, point } = sight;
    const taken = work.fields.flatMap(({ request, boxes }) => (request.file === layer.fileId ? boxes : []));
    let box = around(type, layer, point);
    // Below what is there, so that one field never hides another.
    for (const other of taken.sort((a, b) => a.y - b.y)) {
      if (overlap(box, other)) box = movedTo(box, { x: box.x, y: other.y + other.height + 8 }, layer.size);
    }
    add(type, layer, box);
  };

  const carry = (type: FieldType, press: PointerEvent, onMove: () => void) => {
    if (work.inviteeId === undefined) return;
    const standIn = el('div');
    dress(standIn, newField(type, work.inviteeId, '', { page: 1, x: 0, y: 0, ...NEW_SIZES[type] }), 0);
    standIn.classList.add('moving');
    const token = el('div', { class: `tool carried ${toneOf(work.inviteeId)}` }, ...faceOf(type));
    const end = () => {
      standIn.remove();
      token.remove();
    };
    drag(press, layers.scroller, {
      move(at) {
        onMove();
        end();
        const layer = layers.at(at);
        if (layer) return layer.hold(standIn, around(type, layer, layer.pointAt(at)));
        token.style.inset = `${at.y}px auto auto ${at.x}px`;
        document.body.append(token);
      },
      drop(at) {
        const layer = layers.at(at);
        if (layer) add(type, layer, around(type, layer, layer.pointAt(at)));
      },
      end,
    });
  };

  const tools = (Object.keys(NEW_SIZES) as FieldType[]).map((type) => {
    const tool = el('button', { type: 'button', class: 'tool' }, ...faceOf(type));
    let wasDragged = false;
    tool.addEventListener('pointerdown', (press) => {
      wasDragged = false;
      carry(type, press, () => (wasDragged = true));
    });
    // A drag that comes back to its tool ends in a click. One made by a key has no count.
    tool.addEventListener('click', ({ detail }) => (detail === 0 || !wasDragged) && addInSight(type));
    return tool;
  });

  if (work.inviteeId === undefined) return el('p', { class: 'hint' }, words.palette.nobody);
  const list = el('div', {}, ...tools);
  work.watch(() => (list.className = `tools ${toneOf(work.inviteeId ?? '')}`));
  const title = el('h2', { id: 'palette-title' }, words.palette.title);
  const hint = el('p', { class: 'hint' }, words.palette.hint);
  return el('div', { class: 'palette', role: 'group', 'aria-labelledby': title.id }, title, list, hint);
}

const faceOf = (type: FieldType) => [icon(`type-${type}`), el('span', {}, words.types[type])];

function around(type: FieldType, { page, size }: Layer, { x, y }: Point): Box {
  const { width, height } = NEW_SIZES[type];
  return movedTo({ page, x, y, width, height }, { x: x - width / 2, y: y - height / 2 }, size);
}

const overlap = (a: Box, b: Box) =>
  a.page === b.page && a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;

/** Each starts as something that can be saved. */
function newField(type: FieldType, inviteeId: string, fileId: string, box: Box): EditedField {
  const blank = { key: newKey(), id: undefined, inviteeId, request: newRequest(type, fileId), boxes: [] };
  const field = withBoxes(blank, [box]);
  if (type === 'label') return withRequest(field, { defaultValue: words.palette.fixedText });
  if (type === 'dropdown') return withRequest(field, { options: [optionName(1), optionName(2)] });
  if (type === 'radio') return withChoice(withRequest(field, { options: [optionName(1)] }), optionName, pagesOf(field));
  return field;
}
