import { createHash, randomUUID } from 'node:crypto';
import { type FileHandle, open, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import busboy from 'busboy';
import type { Request } from 'express';
import { invalid, Refusal } from '../../domain/errors.js';
import { inMegabytes } from '../../domain/limits.js';

const HOW = "Send multipart/form-data with the file in the part `file`, as in curl -F 'file=@contract.pdf'.";

/** An uploaded file, spooled to disk so that a slow sender holds no memory. */
export class Form {
  name = '';
  hash = '';
  size = 0;
  /** The parts that are text. */
  readonly parts: Record<string, string> = Object.create(null) as Record<string, string>;
  /** The files beside `file`, by part. */
  readonly others = new Map<string, Form>();
  private spool: FileHandle | undefined;

  async receive(request: Request, limit: number, otherFiles: readonly string[] = []): Promise<void> {
    const parser = parserFor(request, { fileSize: limit + 1, fields: 20, fieldSize: 65_536 });
    const saving = new Map<string, Promise<void>>();
    const parsed = new Promise<void>((resolve, reject) => {
      const unreadable = (error: Error): void =>
        reject(new Refusal('invalid_request', `The upload could not be read: ${error.message}. ${HOW}`));
      parser.on('file', (part, stream, { filename }) => {
        stream.on('error', unreadable);
        const known = ['file', ...otherFiles];
        if (!known.includes(part) || saving.has(part)) {
          const message = saving.has(part)
            ? 'Send one file a request.'
            : `Is not known: did you mean "${known.join('" or "')}"?`;
          return reject(invalid([{ path: part, message }]));
        }
        const form = part === 'file' ? this : new Form();
        if (form !== this) this.others.set(part, form);
        form.name = filename ?? '';
        stream.on('limit', () => {
          reject(new Refusal('file_too_large', `This file may have at most ${inMegabytes(limit)}. Make it smaller.`));
        });
        const saved = form.save(stream);
        saving.set(part, saved);
        saved.catch(reject);
      });
      parser.on('field', (part, value) => (this.parts[part] = value));
      parser.on('error', unreadable).on('finish', resolve);
      request.on('error', unreadable).pipe(parser);
    });
    try {
      await parsed;
    } catch (error) {
      // The rest is read and dropped: a sender that is cut off sees a reset in place of the reason.
      request.unpipe(parser).resume();
      parser.destroy();
      await Promise.allSettled(saving.values());
      throw error;
    }
    await Promise.all(saving.values());
    if (!saving.has('file')) throw invalid([{ path: 'file', message: `Is required. ${HOW}` }]);
  }

  /** For a file that came some other way. */
  hold(name: string, bytes: Uint8Array): Promise<void> {
    this.name = name;
    return this.save(Readable.from([bytes]));
  }

  chunks(): AsyncIterable<Buffer> | Buffer[] {
    return this.spool?.createReadStream({ start: 0, autoClose: false, highWaterMark: 1 << 20 }) ?? [];
  }

  async bytes(): Promise<Uint8Array<ArrayBuffer>> {
    const bytes = new Uint8Array(this.size);
    await this.spool?.read(bytes, 0, this.size, 0);
    return bytes;
  }

  async discard(): Promise<void> {
    await this.spool?.close();
    for (const other of this.others.values()) await other.discard();
  }

  private async save(stream: NodeJS.ReadableStream): Promise<void> {
    const hash = createHash('sha256');
    await pipeline(stream, async (chunks) => {
      const path = join(tmpdir(), `countersign-${randomUUID()}`);
      const spool = (this.spool = await open(path, 'wx+', 0o600));
      // With no name, the file goes when the process does, however it ends.
      await rm(path);
      for await (const chunk of chunks as AsyncIterable<Buffer>) {
        hash.update(chunk);
        this.size += chunk.length;
        await spool.appendFile(chunk);
      }
    });
    this.hash = hash.digest('hex');
  }
}

export function parserFor(request: Request, limits: busboy.Limits): busboy.Busboy {
  if (!request.is('multipart/form-data')) throw new Refusal('unsupported_media_type', HOW);
  try {
    return busboy({ headers: request.headers, defParamCharset: 'utf8', limits });
  } catch (error) {
    throw new Refusal('invalid_request', `${(error as Error).message}. Let your HTTP client set Content-Type.`);
  }
}
