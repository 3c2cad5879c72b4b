import { crc32, deflateSync } from 'node:zlib';

/** A diagonal stroke on a clear ground, as a data URL. */
export function drawing(width = 120, height = 40) {
  const rows = Buffer.alloc(height * (1 + width * 4));
  for (let x = 0; x < width; x++) {
    const y = Math.floor((x * height) / width);
    rows.set([10, 20, 90, 255], y * (1 + width * 4) + 1 + x * 4);
  }
  const word = (value: number) => Buffer.from(value.toString(16).padStart(8, '0'), 'hex');
  const chunk = (type: string, data: Buffer) => {
    const body = Buffer.concat([Buffer.from(type), data]);
    return [word(data.length), body, word(crc32(body))];
  };
  const png = Buffer.concat([
    Buffer.from('89504e470d0a1a0a', 'hex'),
    ...chunk('IHDR', Buffer.concat([word(width), word(height), Buffer.of(8, 6, 0, 0, 0)])),
    ...chunk('IDAT', deflateSync(rows)),
    ...chunk('IEND', Buffer.alloc(0)),
  ]);
  return `data:image/png;base64,${png.toString('base64')}`;
}
