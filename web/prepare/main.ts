import { fillPlural } from '../../domain/wording/fill.js';
import { button, byId, el, iconButton } from '../dom.js';
import { Viewer } from '../viewer/viewer.js';
import { Actions } from './actions.js';
import { Board } from './board.js';
import { draft, locale, wording, words } from './context.js';
import { listenToKeys } from './keys.js';
import { Layers } from './layers.js';
import { palette } from './palette.js';
import { people, unplaced } from './people.js';
import { Properties } from './properties.js';
import { confirmSave } from './save.js';
import { Work } from './work.js';

const desk = byId('desk');
const viewer = new Viewer({ scroller: desk, host: byId('documents'), files: draft.files, wording });
const layers = new Layers(viewer, desk);
const work = new Work();
const board = new Board(work, layers);
const actions = new Actions(work, board);
const properties = new Properties(work, board, actions);
const openProperties = () => properties.open();

byId('kit').append(people(work), palette(work, layers, board), unplaced(work, openProperties));
listenToKeys(actions, board, openProperties);

const refused = () => work.fields.filter((field) => work.faultsOf(field).length > 0);
function showFault() {
  const [field] = refused();
  if (!field) return;
  work.select({ key: field.key, index: 0 });
  properties.open();
}

const undo = iconButton('return', words.bar.undo, () => actions.travel('undo'));
const redo = iconButton('return icon-redo', words.bar.redo, () => actions.travel('redo'));
const faults = button({ class: 'bar-faults' }, showFault);
const save = button({ class: 'button primary' }, () => confirmSave(work, showFault), words.bar.save);
work.watch(() => {
  // Not `disabled`, which would take the keyboard's focus away.
  undo.ariaDisabled = String(!work.canUndo);
  redo.ariaDisabled = String(!work.canRedo);
  const count = refused().length;
  faults.hidden = count === 0;
  faults.textContent = fillPlural(locale, words.bar.faults, { count });
});

const bar = el('section', { class: 'bar', 'aria-label': words.bar.label }, undo, redo, viewer.toolbar.element);
bar.append(faults, save, actions.announcer);
desk.after(properties.element, bar);
