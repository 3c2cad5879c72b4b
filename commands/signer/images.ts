import { measure } from '../../backends/look/logo.js';
import { invalid, Refusal } from '../../domain/errors.js';
import { sha256 } from '../../domain/sha256.js';
import { identificationLimits } from '../../domain/signer/limits.js';
import { type Image, type ImageName, imageNames } from '../../domain/signer/state.js';
import { pictureChunks } from '../../trust/pdf/appearance/png.js';

const { shortestSide, longestSide } = identificationLimits;

export type Files = Partial<Record<string, { bytes: Buffer }[]>>;

/** Goes by the content, whatever the file is said to be. Its structure is checked, and no pixel is decoded. */
async function check(name: ImageName, bytes: Buffer): Promise<Image> {
  const unusable = (message: string): Refusal => invalid([{ path: name, message }], 'image_invalid');
  const { type, width, height } = await measure(bytes).catch((error: unknown) => {
    throw error instanceof Refusal ? unusable(error.message) : error;
  });
  if (type === 'image/png' && !isWholePng(bytes)) throw unusable('The PNG is damaged or cut short. Save it again.');
  if (Math.min(width, height) < shortestSide || Math.max(width, height) > longestSide)
    throw unusable(`It has ${width} × ${height} pixels. Each side must have ${shortestSide} to ${longestSide}.`);
  return { name, type, size: bytes.length, sha256: sha256(bytes) };
}

function isWholePng(bytes: Buffer): boolean {
  try {
    const types = pictureChunks(bytes).map(({ type }) => type);
    return bytes.toString('hex', 4, 8) === '0d0a1a0a' && types[0] === 'IHDR' && types.includes('IDAT');
  } catch {
    return false;
  }
}

export async function readImages(files: Files): Promise<{ image: Image; bytes: Buffer }[]> {
  const read: { image: Image; bytes: Buffer }[] = [];
  for (const name of imageNames) {
    const bytes = files[name]?.[0]?.bytes;
    // A form sends an empty part for a file that was not chosen.
    if (!bytes?.length) {
      if (name === 'documentBack') continue;
      throw invalid([{ path: name, message: 'Is required: a JPEG or a PNG, in multipart with the JSON in `data`.' }]);
    }
    const image = await check(name, bytes);
    const twin = read.find((other) => other.image.sha256 === image.sha256)?.image.name;
    if (twin)
      throw invalid([{ path: name, message: `Is the same file as ${twin}. Send another photo.` }], 'image_invalid');
    read.push({ image, bytes });
  }
  return read;
}
