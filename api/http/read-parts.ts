/** Multipart with the JSON in the part `data`, and files under other names. */
import { buffer } from 'node:stream/consumers';
import type { Request } from 'express';
import { invalid, Refusal } from '../../domain/errors.js';
import { inMegabytes } from '../../domain/limits.js';
import { parserFor } from './read-form.js';

export interface PartRules {
  names: readonly string[];
  filesPerPart: number;
  fileBytes: number;
  requestBytes: number;
}

export type Parts = Record<string, { name: string; bytes: Buffer }[]>;

export async function readParts(request: Request, rules: PartRules): Promise<{ data: Buffer; parts: Parts }> {
  const { names, filesPerPart, fileBytes, requestBytes } = rules;
  const parser = parserFor(request, { fileSize: fileBytes + 1, fieldSize: requestBytes, parts: 100 });
  const parts: Parts = {};
  const reading: Promise<unknown>[] = [];
  let data: Buffer = Buffer.alloc(0);
  let received = 0;

  const parsed = new Promise<void>((resolve, reject) => {
    const unreadable = (error: Error): void =>
      reject(new Refusal('invalid_request', `The upload could not be read: ${error.message}.`));
    // Dropping a file that came under another name would lose it in silence.
    const unknown = (part: string): void =>
      reject(
        invalid([
          {
            path: part,
            message: `Is not a part of this request. Send the JSON as data${names.length > 0 ? `, and files as ${names.join(', ')}` : ''}.`,
          },
        ]),
      );
    parser.on('field', (part, value) => {
      if (part === 'data') data = Buffer.from(value);
      else if (value !== '') unknown(part);
    });
    parser.on('file', (given, stream, { filename }) => {
      const part = given.replace(/\[\d*\]$/, '');
      const content = buffer(stream).catch((error: Error) => {
        unreadable(error);
        return null;
      });
      if (part === 'data') return void reading.push(content.then((bytes) => (data = bytes ?? data)));
      if (!names.includes(part)) return unknown(part);
      const file: Parts[string][number] = { name: filename ?? '', bytes: Buffer.alloc(0) };
      if ((parts[part] ??= []).push(file) > filesPerPart)
        reject(invalid([{ path: part, message: `Takes at most ${filesPerPart} files.` }]));
      stream.on('limit', () =>
        reject(invalid([{ path: part, message: `A file has at most ${inMegabytes(fileBytes)}.` }], 'file_too_large')),
      );
      reading.push(content.then((bytes) => (file.bytes = bytes ?? file.bytes)));
    });
    parser.on('partsLimit', () => reject(new Refusal('invalid_request', 'The request has too many parts.')));
    parser.on('error', unreadable).on('finish', resolve);
    request.on('error', unreadable).pipe(parser);
    request.on('data', ({ length }: Buffer) => {
      if ((received += length) > requestBytes)
        reject(new Refusal('body_too_large', `A request has at most ${inMegabytes(requestBytes)} in all.`));
    });
  });
  await parsed.catch((error: unknown) => {
    // The rest is read and dropped: a sender that is cut off sees a reset in place of the reason.
    request.unpipe(parser).resume();
    parser.destroy();
    throw error;
  });
  await Promise.all(reading);
  return { data, parts };
}
