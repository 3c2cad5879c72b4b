import type { Point } from '../../domain/prepare/geometry.js';
import { el } from '../dom.js';
import type { Actions } from './actions.js';
import type { Board } from './board.js';
import { words } from './context.js';

const ARROWS: Record<string, Point> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

export function listenToKeys(actions: Actions, board: Board, openProperties: () => void): void {
  const onField = ({ key, shiftKey, altKey, ctrlKey, metaKey }: KeyboardEvent) => {
    const arrow = ARROWS[key];
    const step = shiftKey ? 10 : 1;
    if (ctrlKey || metaKey) return key.toLowerCase() === 'd' ? () => actions.duplicate() : undefined;
    if (arrow) return () => actions.nudge({ x: arrow.x * step, y: arrow.y * step }, altKey);
    if (key === 'Delete' || key === 'Backspace') return () => actions.delete();
    if (key === 'Escape') return () => actions.leave();
    return key === 'Enter' || key === ' ' ? openProperties : undefined;
  };

  const actionFor = (event: KeyboardEvent, target: Element) => {
    const letter = (event.ctrlKey || event.metaKey) && !event.altKey ? event.key.toLowerCase() : '';
    if (event.key === 'Escape' && target.closest('.properties')) return () => board.focus() || actions.leave();
    // A text box has an undo of its own.
    if (target.matches('textarea, input:not([type=radio], [type=checkbox])')) return undefined;
    if (letter === 'z' || letter === 'y')
      return () => actions.travel(letter === 'y' || event.shiftKey ? 'redo' : 'undo');
    return target.matches('.field') ? onField(event) : undefined;
  };

  addEventListener('keydown', (event) => {
    if (!(event.target instanceof Element) || event.isComposing || document.querySelector('dialog')) return;
    const action = actionFor(event, event.target);
    if (!action) return;
    event.preventDefault();
    action();
  });
}

export function keyHelp(): HTMLElement {
  const { title, ...keys } = words.keys;
  const rows = Object.values(keys).flatMap((row) => [el('dt', {}, el('kbd', {}, row.keys)), el('dd', {}, row.does)]);
  return el('div', { class: 'keys' }, el('h3', {}, title), el('dl', { id: 'keys' }, ...rows));
}
