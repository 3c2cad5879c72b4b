// What each of a signer's boxes shows.
import type { PDFRef } from 'pdf-lib';
import type { Drawing } from '../appearance/index.js';
import type { Content, Filling } from '../types.js';
import type { FormEditor } from './form-editor.js';
import type { Place, PlacedBox } from './layout.js';

/** One object each, so that boxes which look alike share a drawing. */
const TOGGLES = {
  check: [false, true].map((checked): Drawing => ({ kind: 'check', checked })),
  option: [false, true].map((checked): Drawing => ({ kind: 'dot', checked })),
};

export const contentOf = ({ values = {} }: Filling, id: string): Content | undefined =>
  Object.hasOwn(values, id) ? values[id] : undefined;

export function drawingOf(content: Content | undefined, ordinal: number): Drawing | undefined {
  if (content?.kind === 'option') return TOGGLES.option[Number(content.index + 1 === ordinal)];
  return content?.kind === 'check' ? TOGGLES.check[Number(content.checked)] : content;
}

export class Drawings {
  constructor(
    private readonly editor: FormEditor,
    private readonly options: Filling,
    private readonly overlays: Map<PDFRef, PDFRef>,
  ) {}

  of(box: PlacedBox | undefined): Drawing | undefined {
    return box && !box.over ? drawingOf(contentOf(this.options, box.field.id), box.ordinal) : undefined;
  }

  isFilled(box: PlacedBox): boolean {
    return box.over ? this.overlays.has(box.over.ref) : this.of(box) !== undefined;
  }

  /** A box with no value gets a new blank: pyHanko takes a locked field's older appearance for a change. */
  async show(box: PlacedBox | undefined, place: Place | undefined = box): Promise<PDFRef> {
    const drawing = this.of(box);
    if (!drawing || !place) return (box?.over && this.overlays.get(box.over.ref)) ?? this.editor.blank();
    return this.editor.show(place, drawing, box?.field.kind === 'signature' ? this.options.caption : undefined);
  }
}
