import { Readable } from 'node:stream';
import { safeName } from '../../domain/file-names.js';
import { Download } from './route.js';

interface Heading {
  type: string;
  name: string;
  headers?: Record<string, string>;
}

/** How an answer may hold the file that was sent. An XML signature goes in before the last tag. */
const SHAPES = {
  whole: (sent: Buffer) => sent,
  upToLastTag: (sent: Buffer) => sent.subarray(0, Math.max(sent.lastIndexOf('</'), 0)),
  base64: (sent: Buffer) => Buffer.from(sent.toString('base64')),
};
type Shape = keyof typeof SHAPES;

/** What is kept for a repeat, in base64. A repeat sends its file again, so only what is around that is kept. */
export type KeptFile = Heading & { before: string; shape: Shape | null; after: string };

/** A file that a POST has just made. Its JSON is what an idempotency key keeps of it. */
export class MadeFile extends Download {
  constructor(
    private readonly bytes: Uint8Array,
    private readonly heading: Heading,
    /** The file that came with the request. */
    private readonly sent?: Buffer,
  ) {
    const content = Readable.from([bytes], { objectMode: false });
    super(content, { type: heading.type, name: safeName(heading.name), size: bytes.length, more: heading.headers });
  }

  static restore({ before, shape, after, ...heading }: KeptFile, sent: Buffer | undefined): MadeFile {
    const held = shape && sent ? [SHAPES[shape](sent)] : [];
    return new MadeFile(Buffer.concat([Buffer.from(before, 'base64'), ...held, Buffer.from(after, 'base64')]), heading);
  }

  toJSON(): KeptFile {
    const { bytes, heading, sent } = this;
    const made = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    for (const shape of Object.keys(SHAPES) as Shape[]) {
      const held = sent && SHAPES[shape](sent);
      // Only its start is searched for, which bounds the work on a file that repeats itself.
      const at = held?.length ? made.indexOf(held.subarray(0, 256)) : -1;
      if (!held || at < 0 || !held.equals(made.subarray(at, at + held.length))) continue;
      const [before, after] = [made.toString('base64', 0, at), made.toString('base64', at + held.length)];
      return { ...heading, before, shape, after };
    }
    return { ...heading, before: made.toString('base64'), shape: null, after: '' };
  }
}
