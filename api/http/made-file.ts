import { Readable } from 'node:stream';
import { safeName } from '../../domain/file-names.js';
import { Download } from './route.js';

interface Heading {
  type: string;
  name: string;
  headers?: Record<string, string>;
}

/** What is kept for a repeat, which sends its file again: the answer in base64, or the two pieces around that file. */
export type KeptFile = Heading & { around: string[] };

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

  static restore({ around, ...heading }: KeptFile, sent: Buffer | undefined): MadeFile {
    const pieces: Buffer[] = around.map((piece) => Buffer.from(piece, 'base64'));
    if (sent && pieces.length > 1) pieces.splice(1, 0, sent);
    return new MadeFile(Buffer.concat(pieces), heading);
  }

  toJSON(): KeptFile {
    const { bytes, heading, sent } = this;
    const made = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    const at = sent ? made.indexOf(sent) : -1;
    const pieces = sent && at >= 0 ? [made.subarray(0, at), made.subarray(at + sent.length)] : [made];
    return { ...heading, around: pieces.map((piece) => piece.toString('base64')) };
  }
}
