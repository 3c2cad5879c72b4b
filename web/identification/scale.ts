import { el } from '../dom.js';

const LONGEST_SIDE = 2000;

/** An upright JPEG that a slow connection can carry. Drawing it anew also drops where it was taken. */
export async function scaledDown(file: File): Promise<{ jpeg: Blob; shortestSide: number }> {
  const source = el('img', { src: URL.createObjectURL(file) });
  await source.decode().finally(() => URL.revokeObjectURL(source.src));
  const scale = Math.min(1, LONGEST_SIDE / Math.max(source.naturalWidth, source.naturalHeight));
  const [width, height] = [Math.round(source.naturalWidth * scale), Math.round(source.naturalHeight * scale)];
  const canvas = el('canvas', { width, height });
  const context = canvas.getContext('2d');
  if (!context) throw new Error('No canvas');
  context.fillStyle = '#fff';
  context.fillRect(0, 0, width, height);
  context.imageSmoothingQuality = 'high';
  context.drawImage(source, 0, 0, width, height);
  const jpeg = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve, 'image/jpeg', 0.88));
  if (!jpeg) throw new Error('No JPEG');
  return { jpeg, shortestSide: Math.min(width, height) };
}
