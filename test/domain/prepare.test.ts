import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { placeFields } from '../../domain/dossier/fields/layout.js';
import { fieldRequest } from '../../domain/dossier/fields/schemas.js';
import * as edits from '../../domain/prepare/edits.js';
import { cornerOf, corners, movedTo, stretched } from '../../domain/prepare/geometry.js';
import { prepareStatus } from '../../domain/prepare/link.js';
import { wantedBy } from '../../domain/prepare/wanted.js';

const FILE = '11111111-1111-4111-8111-111111111111';
const seeded = { seed: 4, numRuns: 200 };
const number = (min: number, max: number) => fc.double({ min, max, noNaN: true });
const size = fc.record({ width: number(100, 1200), height: number(100, 1200) });
const point = fc.record({ x: number(-500, 2000), y: number(-500, 2000) });
const optionName = (at: number) => `Option ${at}`;
const opposite = { nw: 'se', ne: 'sw', sw: 'ne', se: 'nw' } as const;

const fieldAt = (type: any, box: any, rest = {}) =>
  edits.withBoxes(
    { key: 'k', id: 'f', inviteeId: 'i', request: { ...edits.newRequest(type, FILE), ...rest }, boxes: [] },
    [box],
  );

test('resizing keeps the opposite corner where it is', () => {
  fc.assert(
    fc.property(size, point, point, fc.constantFrom(...corners), (page, at, to, corner) => {
      const box = movedTo({ page: 1, x: 0, y: 0, width: 60, height: 30 }, at, page);
      const [before, after] = [box, stretched(box, corner, to, page)].map((each) => cornerOf(each, opposite[corner]));
      expect(after).toEqual({ x: expect.closeTo(before.x), y: expect.closeTo(before.y) });
    }),
    seeded,
  );
});

test('after any edits the server accepts the field, and places it where the editor shows it', () => {
  const step = fc.record({ kind: fc.nat(4), pick: fc.nat(), to: point, corner: fc.constantFrom(...corners) });
  const pageSizes = fc.array(size, { minLength: 1, maxLength: 4 });
  fc.assert(
    fc.property(pageSizes, fc.boolean(), fc.array(step), (pages, isRadio, steps) => {
      const first = { page: 1, x: 10, y: 10, width: 16, height: 16 };
      let field = isRadio ? fieldAt('radio', first, { options: ['Yes'], defaultValue: 'Yes' }) : fieldAt('text', first);
      if (isRadio) field = edits.withChoice(field, optionName, pages);
      for (const { kind, pick, to, corner } of steps) {
        const index = pick % field.boxes.length;
        const box = field.boxes[index];
        const page = pages[box.page - 1];
        if (kind === 0) field = edits.withBox(field, index, movedTo(box, to, page));
        if (kind === 1) field = edits.withBox(field, index, stretched(box, corner, to, page));
        if (kind === 2) field = edits.copyOf(field, 'copy', pages);
        if (kind === 3 && field.boxes.length > 2) field = edits.withoutBox(field, index)!;
        if (kind === 4)
          field = isRadio ? edits.withChoice(field, optionName, pages) : edits.onEveryPage(field, box, pages);
      }
      const wanted = { id: 'f', inviteeId: 'i', path: '', request: fieldRequest.parse(field.request) };
      const [{ boxes }] = placeFields([wanted], new Map([[FILE, { pages, tags: new Map() }]]));
      const near = (box: object) => Object.fromEntries(Object.entries(box).map(([key, n]) => [key, expect.closeTo(n)]));
      expect(boxes).toEqual(field.boxes.map(near));
    }),
    seeded,
  );
});

test('a default follows its option through a renaming, and goes with it', () => {
  const box = { page: 1, x: 10, y: 10, width: 16, height: 16 };
  const field = fieldAt('dropdown', box, { options: ['Red', 'Blue'], defaultValue: 'Blue' });
  const defaultAfter = (options: string[]) => edits.withOptions(field, options).request.defaultValue;
  expect([['Red', 'Navy'], ['Blue', 'Red'], ['Red']].map(defaultAfter)).toEqual(['Navy', 'Blue', undefined]);
});

test('a link is open only for its own draft, in time, until it is used', () => {
  const preparation = { id: 'link', done: false, expiresAt: '2030-01-01T01:00:00.000Z' };
  const status = (dossier: object, now = '2030-01-01T00:59:59.999Z') =>
    prepareStatus({ state: 'draft', preparation, ...dossier } as any, 'link', now);
  expect(status({})).toBe('open');
  expect(status({}, preparation.expiresAt)).toBe('expired');
  expect(status({ state: 'cancelled' })).toBe('revoked');
  expect(status({ preparation: null })).toBe('revoked');
  expect(status({ preparation: { ...preparation, id: 'newer', done: true } })).toBe('revoked');
  expect(status({ state: 'pending', preparation: { ...preparation, done: true } })).toBe('done');
});

test('a save keeps ids and the fields of those whom it leaves out, and names each fault', () => {
  const invitees = ['ada', 'bo', 'cy'].map((id) => ({ id, readOnly: id === 'cy' }));
  const layout: any[] = ['ada', 'bo'].map((inviteeId) => ({ id: `of-${inviteeId}`, inviteeId }));
  const save = (...named: any[]) => wantedBy({ invitees: named }, invitees, layout, () => 'fresh');
  expect(save({ id: 'ada', fields: [{}, { id: 'of-ada' }] })).toMatchObject({
    wanted: [{ id: 'fresh' }, { id: 'of-ada', path: 'invitees[0].fields[1]' }],
    kept: [{ id: 'of-bo' }],
  });
  const faulty = [
    { id: 'ada', fields: [{ id: 'of-ada' }, { id: 'of-ada' }, { id: 'of-bo' }] },
    { id: 'cy', fields: [{}] },
    { id: 'ada', fields: [] },
    { id: 'nobody', fields: [] },
  ];
  const paths = ['[0].fields[1].id', '[0].fields[2].id', '[1].fields', '[2].id', '[3].id'];
  const errors = paths.map((path) => expect.objectContaining({ path: `invitees${path}` }));
  expect(() => save(...faulty)).toThrow(expect.objectContaining({ errors }));
});
