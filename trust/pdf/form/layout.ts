// From a slot's boxes to places on pages.
import { TrustError } from '../../errors.js';
import { displayedSize, type Rect, rectOfBox } from '../geometry.js';
import type { Pdf } from '../reader/open.js';
import type { Page } from '../reader/pages.js';
import type { Box, PageSize, PlacedField, Slot } from '../types.js';
import type { NamedWidget } from './named-fields.js';

export interface Place {
  page: Page;
  rect: Rect;
  /** As displayed. */
  size: PageSize;
}

export interface PlacedBox extends Place {
  field: Pick<PlacedField, 'id' | 'kind'>;
  /** Which of the field's boxes it is, from 1. */
  ordinal: number;
  /** The widget of the file's own whose value it shows. */
  over?: NamedWidget | undefined;
}

export const sizeOfPage = ({ view, rotation, unit }: Page): PageSize => displayedSize(view, rotation, unit);

/** Where an invisible signature goes. */
export const nowhere = (pdf: Pdf): Place => ({
  page: pdf.pages.first(),
  rect: [0, 0, 0, 0],
  size: { width: 0, height: 0 },
});

/** Throws for a box that cannot be placed. */
export function layOut(pdf: Pdf, slot: Slot): PlacedBox[] {
  return slot.fields.flatMap((field) =>
    field.boxes.map((box, index) => ({ ...place(pdf, field, box), field, ordinal: index + 1 })),
  );
}

export function assertDistinct(items: { id: string }[], what: 'slot' | 'field'): void {
  const seen = new Set<string>();
  for (const { id } of items) {
    if (seen.has(id)) throw new TrustError('field_invalid', `Two ${what}s have the id "${id}". Give each its own.`);
    seen.add(id);
  }
}

function place(pdf: Pdf, field: PlacedField, box: Box): Place {
  const invalid = (problem: string) => new TrustError('field_invalid', `The field "${field.id}" ${problem}.`);
  const page = Number.isInteger(box.page) ? pdf.pages.get(box.page) : undefined;
  if (!page) throw invalid(`is on page ${box.page}. Choose a page from 1 to ${pdf.pages.all().length}`);
  const { x, y, width, height } = box;
  if (![width, height].every((length) => Number.isFinite(length) && length > 0)) {
    throw invalid('has no area. Give it a width and a height above 0');
  }
  const bounds = sizeOfPage(page);
  if (!(x >= 0 && y >= 0 && x < bounds.width && y < bounds.height)) {
    throw invalid(`starts off page ${box.page}. Place it within ${bounds.width} by ${bounds.height} points`);
  }
  return { page, rect: rectOfBox(page, box), size: { width, height } };
}
