// Puts appearances on a page of their own, and reads them back with poppler.
import { execFileSync } from 'node:child_process';
import { PDFDocument, PDFName } from 'pdf-lib';
import { encode } from 'pdf-lib/upng';
import { createAppearances } from '../../trust/pdf/appearance/index.js';
import { toolPath } from '../support/tools.js';

/** Each item is `{ x, y, width, height, content, caption }`, from the top left of the page. */
export async function drawPage(items, { width = 400, height = 200, background = '', clip = true } = {}) {
  const document = await PDFDocument.create({ updateMetadata: false });
  const page = document.addPage([width, height]);
  const appearances = createAppearances((object) => document.context.register(object));
  const operators = [`q ${background} Q`];
  for (const [index, item] of items.entries()) {
    const form = await appearances.draw(item, item.content, item.caption);
    // Without its bounding box, a form shows whatever it draws outside it.
    if (!clip) document.context.lookup(form).dict.set(PDFName.of('BBox'), document.context.obj([-999, -999, 999, 999]));
    page.node.setXObject(PDFName.of(`X${index}`), form);
    operators.push(`q 1 0 0 1 ${item.x} ${height - item.y - item.height} cm /X${index} Do Q`);
  }
  await appearances.finish();
  page.node.addContentStream(document.context.register(document.context.stream(operators.join('\n'))));
  return Buffer.from(await document.save({ useObjectStreams: false }));
}

export function textOf(pdf) {
  const text = execFileSync(toolPath('pdftotext'), ['-', '-'], { input: pdf, encoding: 'utf8' });
  return text.replace(/[\u202a-\u202c]/g, '').trim();
}

/** The first page at `scale` pixels a point. Places are in points. */
export function render(pdf, scale = 2) {
  const ppm = execFileSync(toolPath('pdftoppm'), ['-r', `${72 * scale}`, '-singlefile', '-'], {
    input: pdf,
    maxBuffer: 1e8,
  });
  const [header, width] = /^P6\s(\d+)\s\d+\s255\s/.exec(ppm.toString('latin1', 0, 30));
  const pixels = ppm.subarray(header.length);
  const colourAt = (x, y) => [...pixels.subarray((y * scale * width + x * scale) * 3).subarray(0, 3)];
  const ink = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
  for (let at = 0; at < pixels.length; at += 3) {
    if (Math.min(pixels[at], pixels[at + 1], pixels[at + 2]) > 240) continue;
    const [x, y] = [((at / 3) % width) / scale, Math.floor(at / 3 / width) / scale];
    Object.assign(ink, {
      left: Math.min(ink.left, x),
      top: Math.min(ink.top, y),
      right: Math.max(ink.right, x + 1 / scale),
      bottom: y + 1 / scale,
    });
  }
  return { ink, colourAt, pixels };
}

/** `pixel(x, y)` gives red, green, blue and alpha. */
export function makePng(width, height, pixel) {
  const rgba = new Uint8Array(width * height * 4);
  for (let at = 0; at < width * height; at++) rgba.set(pixel(at % width, Math.floor(at / width)), at * 4);
  return Buffer.from(encode([rgba.buffer], width, height, 0));
}
