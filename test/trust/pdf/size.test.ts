import { randomUUID } from 'node:crypto';
import { expect } from '@jest/globals';
import { type PlacedField, prepareFields, signPdf, type Slot } from '../../../trust/index.js';
import { pdfText, qpdfProblems } from '../../support/judges.js';
import { plainPdf } from '../../support/pdfs.js';
import { expectValid, judged, signer, time } from './support.js';

judged('ten text fields on a page add kilobytes', async () => {
  const original = await plainPdf();
  const fields = Array.from({ length: 10 }, (_, row): PlacedField => ({
    id: randomUUID(),
    kind: 'text',
    boxes: [{ page: 1, x: 56, y: 150 + 30 * row, width: 300, height: 20 }],
  }));
  const slot = { id: randomUUID(), fields };
  const values = Object.fromEntries(
    fields.map(({ id }, row) => [id, { kind: 'text', text: `Answer ${row}: 同意` } as const]),
  );
  const { bytes } = await signPdf(await prepareFields(original, [slot]), { signer, time, slot, values, name: 'Ada' });
  expect(bytes.length - original.length).toBeLessThan(40_000);
  expect((await pdfText(bytes)).match(/Answer \d: 同意/g)).toHaveLength(10);
  await expectValid(bytes, ['Ada']);
});

judged('100 signers with 2,000 boxes are prepared at once, and like boxes share one drawing', async () => {
  const slots = Array.from({ length: 100 }, (_, index): Slot => {
    const place = { x: 20 + 55 * (index % 10), y: 200 + 40 * Math.floor(index / 10), width: 50, height: 30 };
    const boxes = Array.from({ length: 20 }, (_, page) => ({ page: page + 1, ...place }));
    return { id: randomUUID(), fields: [{ id: 'initials', kind: 'mark', boxes }] };
  });
  const prepared = await prepareFields(await plainPdf({ pages: 20 }), slots);
  expect(prepared.length).toBeLessThan(1_000_000);

  const values = { initials: { kind: 'text', text: 'ZZ' } } as const;
  const { bytes } = await signPdf(prepared, { signer, time, slot: slots[99], values });
  expect(
    Buffer.from(bytes.subarray(prepared.length))
      .toString('latin1')
      .match(/\/BBox \[0 0 50 30\]/g),
  ).toHaveLength(1);
  expect((await pdfText(bytes)).match(/ZZ/g)).toHaveLength(20);
  expect(await qpdfProblems(bytes)).toEqual([]);
});
