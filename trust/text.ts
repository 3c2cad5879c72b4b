import { asBuffer } from './x509/ber.js';

/** Text as editors save it: UTF-8, or UTF-16 with a byte-order mark. */
export function decodeText(bytes: Uint8Array): string {
  const marked = { fffe: 'utf-16le', feff: 'utf-16be' }[asBuffer(bytes).toString('hex', 0, 2)];
  return new TextDecoder(marked).decode(bytes);
}
