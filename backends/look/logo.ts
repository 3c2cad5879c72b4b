import { JpegEmbedder } from 'pdf-lib';
import type { Logo } from '../../domain/branding/brand.js';
import { brandingLimits } from '../../domain/branding/limits.js';
import { Refusal } from '../../domain/errors.js';
import { assertUsablePng } from '../../trust/pdf/appearance/png.js';

const { logoBytes, logoSide } = brandingLimits;

const unusable = (message: string): Refusal => new Refusal('image_invalid', message);

export async function measure(file: Buffer): Promise<Omit<Logo, 'content'>> {
  if (file.length >= 24 && file.toString('latin1', 0, 4) === '\x89PNG') {
    return { type: 'image/png', width: file.readUInt32BE(16), height: file.readUInt32BE(20) };
  }
  if (file.toString('hex', 0, 3) !== 'ffd8ff') throw unusable('The image is neither a PNG nor a JPEG. Save it as one.');
  // A copy, because the reader starts at the beginning of the underlying memory.
  const jpeg = await JpegEmbedder.for(new Uint8Array(file)).catch(() => null);
  const isWhole = file.lastIndexOf('ffd9', undefined, 'hex') > file.lastIndexOf('ffda', undefined, 'hex');
  if (!jpeg?.width || !jpeg.height || !isWhole) throw unusable('The JPEG is damaged or cut short. Save it again.');
  return { type: 'image/jpeg', width: jpeg.width, height: jpeg.height };
}

/** Goes by the content, whatever the image is said to be. */
export async function readLogo(content: Buffer): Promise<Logo> {
  if (content.length > logoBytes) {
    throw new Refusal('file_too_large', `A logo may have at most ${logoBytes / 1024} KB. Make it smaller.`);
  }
  const { type, width, height } = await measure(content);
  if (Math.max(width, height) > logoSide) {
    throw unusable(`The image has ${width} × ${height} pixels. Make it at most ${logoSide} on each side.`);
  }
  try {
    if (type === 'image/png') assertUsablePng(content);
  } catch {
    throw unusable('The PNG is damaged, or shows nothing on white. Save it again, in colours for a white ground.');
  }
  return { type, width, height, content };
}
