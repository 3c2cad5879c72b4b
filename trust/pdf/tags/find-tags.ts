import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { TrustError } from '../../errors.js';
import type { Box, OpenOptions, PageSize } from '../types.js';
import { glyphsOf } from './glyphs.js';
import { createMatcher, type Rectangle } from './match.js';

const round = (value: number) => Math.round(value * 100) / 100;

/** The part of a place that is displayed, if any. */
function visibleBox(page: number, size: PageSize, place: Rectangle): Box[] {
  const [x, y] = [round(Math.max(place.left, 0)), round(Math.max(place.top, 0))];
  const width = round(Math.min(place.right, size.width) - x);
  const height = round(Math.min(place.bottom, size.height) - y);
  return width > 0 && height > 0 ? [{ page, x, y, width, height }] : [];
}

function refusal(cause: unknown, password: string | undefined): TrustError {
  if (!(cause instanceof Object && 'name' in cause && cause.name === 'PasswordException')) {
    return new TrustError(
      'pdf_damaged',
      'The text of the PDF cannot be read, so its tags cannot be found. Save the PDF again, or place the fields by location.',
      { cause },
    );
  }
  return password
    ? new TrustError('password_wrong', 'The password does not open the PDF. Check it and try again.')
    : new TrustError('password_required', 'The PDF is protected by a password. Give the password with it.');
}

/** For each tag, such as `{init1}`, the displayed box of each place where its text stands, in reading order. */
export async function findTags(
  bytes: Uint8Array,
  tags: string[],
  { password }: OpenOptions = {},
): Promise<Record<string, Box[]>> {
  const found = new Map<string, Box[]>(tags.map((tag) => [tag, []]));
  if (found.size === 0) return {};

  const pdfjs = await import('pdfjs-dist/legacy/build/pdf.mjs');
  const home = dirname(createRequire(import.meta.url).resolve('pdfjs-dist/package.json'));
  const task = pdfjs.getDocument({
    // pdf.js takes the buffer away from its owner, so it gets a copy.
    data: new Uint8Array(bytes),
    password,
    verbosity: pdfjs.VerbosityLevel.ERRORS,
    isEvalSupported: false,
    // No image is decoded.
    maxImageSize: 0,
    cMapUrl: `${home}/cmaps/`,
    standardFontDataUrl: `${home}/standard_fonts/`,
  });
  try {
    const document = await task.promise;
    for (let number = 1; number <= document.numPages; number++) {
      const page = await document.getPage(number);
      const size = page.getViewport({ scale: 1 });
      const match = createMatcher(await glyphsOf(pdfjs, page));
      for (const [tag, boxes] of found) boxes.push(...match(tag).flatMap((place) => visibleBox(number, size, place)));
      page.cleanup();
    }
    return Object.fromEntries(found);
  } catch (cause) {
    throw refusal(cause, password);
  } finally {
    await task.destroy();
  }
}
