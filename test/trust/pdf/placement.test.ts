import { crc32, deflateSync } from 'node:zlib';
import { describe, expect, test } from '@jest/globals';
import { type Box, inspectPdf, prepareFields, signPdf, type Slot } from '../../../trust/index.js';
import { pdfText, qpdfJson, renderPage } from '../../support/judges.js';
import { onePagePdf, plainPdf, signedPdf } from '../../support/pdfs.js';
import { expectValid, judged, signAs, signer, signTwice, slotFor, time } from './support.js';

/** Twice as wide as high: blue, with a red top left quarter. */
function flag(): Buffer {
  const chunk = (type: string, data: Buffer) => {
    const bytes = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)]);
    bytes.writeUInt32BE(data.length);
    bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
    return bytes;
  };
  const row = (y: number) => [
    0,
    ...Array.from({ length: 200 }, (_, x) => (x < 100 && y < 50 ? [255, 0, 0] : [0, 0, 255])).flat(),
  ];
  return Buffer.concat([
    Buffer.from('89504e470d0a1a0a', 'hex'),
    chunk('IHDR', Buffer.from([0, 0, 0, 200, 0, 0, 0, 100, 8, 2, 0, 0, 0])),
    chunk('IDAT', deflateSync(Buffer.from(Array.from({ length: 100 }, (_, y) => row(y)).flat()))),
    chunk('IEND', Buffer.alloc(0)),
  ]);
}

const box = { page: 1, x: 40, y: 90, width: 160, height: 80 };
const slotAt = (...boxes: Box[]): Slot => ({ id: 'a', fields: [{ id: 'sig', kind: 'signature', boxes }] });

async function expectFlagInBox(original: Uint8Array, displayed: { width: number; height: number }) {
  expect((await inspectPdf(original)).pages).toEqual([displayed]);
  const slot = slotAt(box);
  const values = { sig: { kind: 'image', png: flag() } } as const;
  const { bytes } = await signPdf(await prepareFields(original, [slot]), { signer, time, slot, values });

  const page = await renderPage(bytes);
  const scale = displayed.width / page.width;
  expect(page.height * scale).toBeCloseTo(displayed.height);
  const expectNear = (found, wanted) => {
    // The drawing keeps a margin of 2 points, and its proportions.
    for (const key of ['x', 'y']) expect(Math.abs(found[key] * scale - wanted[key])).toBeLessThanOrEqual(6);
    for (const key of ['width', 'height']) expect(Math.abs(found[key] * scale - wanted[key])).toBeLessThanOrEqual(9);
  };
  expectNear(
    page.boundsOf((red, _, blue) => Math.abs(red - blue) > 128),
    box,
  );
  expectNear(
    page.boundsOf((red, _, blue) => red - blue > 128),
    { ...box, width: 80, height: 40 },
  );
}

describe.each([0, 90, 180, 270, -90])(
  'on a page rotated by %i degrees, a signature is upright in its box',
  (degrees) => {
    const turned = (width: number, height: number) =>
      degrees % 180 ? { width: height, height: width } : { width, height };

    judged('with the size and the rotation inherited', () =>
      expectFlagInBox(onePagePdf({ tree: `/Rotate ${degrees}` }), turned(600, 800)),
    );
    judged('with a CropBox off the origin', () =>
      expectFlagInBox(onePagePdf({ page: `/Rotate ${degrees} /CropBox [70 110 570 710]` }), turned(500, 600)),
    );
    judged('with a UserUnit, corners in reverse, and a CropBox that overhangs', () => {
      const page = `/Rotate ${degrees} /UserUnit 2 /MediaBox [300 350 -100 -150] /CropBox [-50 -190 340 300]`;
      return expectFlagInBox(onePagePdf({ page }), turned(700, 900));
    });
    judged('in a file that is signed already', async () =>
      expectFlagInBox(await signedPdf({ page: `/Rotate ${degrees}` }), turned(600, 800)),
    );
  },
);

judged('fields that wait for their signer show nothing, and no field can be edited', async () => {
  const original = await plainPdf();
  const prepared = await prepareFields(original, [slotFor(0), slotFor(1)]);
  expect((await renderPage(prepared)).pixels.equals((await renderPage(original)).pixels)).toBe(true);

  const { fields } = (await qpdfJson((await signAs(prepared, 0)).bytes)).acroform;
  expect(fields.map(({ fieldflags }) => fieldflags & 1)).toEqual([1, 1, 1, 1, 1, 1]);
  expect(fields.filter(({ istext }) => istext).map(({ value }) => value)).toEqual(['u:1 March 2031', null]);
});

judged('several signature boxes, or initials alone, still make one signature a signer', async () => {
  const everyPage = (x: number) => [1, 2, 3].map((page) => ({ ...box, x, page, y: 300 }));
  const slots: Slot[] = [
    {
      id: 'many',
      fields: [
        { id: 'signature', kind: 'signature', boxes: everyPage(40) },
        { id: 'left empty', kind: 'signature', boxes: [box] },
        { id: 'constructor', kind: 'text', boxes: [box] },
      ],
    },
    { id: 'initials.only', fields: [{ id: 'initials', kind: 'mark', boxes: everyPage(300) }] },
  ];
  const { bytes } = await signTwice(await plainPdf({ pages: 3 }), { slots });
  await expectValid(bytes);
  for (const page of [1, 2, 3]) expect(await pdfText(bytes, { page })).toMatch(/BS[^]*Signed by Ada Example/);
});

judged('signers with no fields leave the page as it was', async () => {
  const original = await plainPdf();
  const { bytes } = await signTwice(original, { slots: ['a', 'b'].map((id) => ({ id, fields: [] })) });
  await expectValid(bytes);
  expect((await renderPage(bytes)).pixels.equals((await renderPage(original)).pixels)).toBe(true);
});

test('preparing adds nothing when there is nothing to add', async () => {
  const original = await plainPdf();
  expect(await prepareFields(original, [])).toBe(original);
  const prepared = await prepareFields(original, [slotFor(0)]);
  expect(await prepareFields(prepared, [slotFor(0)])).toBe(prepared);
});

test.each([
  [{ page: 2 }, 'is on page 2. Choose a page from 1 to 1'],
  [{ page: 0 }, 'is on page 0'],
  [{ x: 600 }, 'starts off page 1'],
  [{ y: -1 }, 'starts off page 1'],
  [{ x: NaN }, 'starts off page 1'],
  [{ width: 0 }, 'has no area'],
])('a box with %o is refused by its id', async (change, message) => {
  await expect(prepareFields(onePagePdf(), [slotAt({ ...box, ...change })])).rejects.toMatchObject({
    code: 'field_invalid',
    message: expect.stringContaining(`"sig" ${message}`),
  });
});

test('two slots with one id are refused', async () => {
  await expect(prepareFields(onePagePdf(), [slotAt(box), slotAt(box)])).rejects.toMatchObject({
    code: 'field_invalid',
  });
});
