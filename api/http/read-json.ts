import express, { type Request, type Response } from 'express';
import { Refusal } from '../../domain/errors.js';
import { inMegabytes } from '../../domain/limits.js';

/** Reads the body as JSON whatever type it claims, since `curl -d` claims a form. No body is an empty object. */
export async function readJson(request: Request, response: Response, limit: number): Promise<unknown> {
  if (request.is('multipart')) throw new Refusal('unsupported_media_type', 'This route takes JSON, not multipart.');
  const failure = await new Promise<unknown>((resolve) => {
    express.raw({ limit, type: () => true })(request, response, resolve);
  });
  if (failure instanceof Error) {
    throw 'type' in failure && failure.type === 'entity.too.large'
      ? new Refusal('body_too_large', `This request's body has at most ${inMegabytes(limit)}. Send less.`)
      : new Refusal('invalid_json', `The body could not be read: ${failure.message}.`);
  }
  return parseJson((request.body as Buffer | undefined) ?? Buffer.alloc(0));
}

export function parseJson(bytes: Buffer): unknown {
  const text = decode(bytes);
  try {
    return text.trim() === '' ? {} : JSON.parse(text);
  } catch (error) {
    throw new Refusal('invalid_json', `The body is not JSON: ${(error as Error).message}.`);
  }
}

/** A name in another encoding must not reach a signature as question marks. */
function decode(bytes: Buffer): string {
  const encoding = { fffe: 'utf-16le', feff: 'utf-16be' }[bytes.toString('hex', 0, 2)] ?? 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new Refusal('invalid_json', 'The body is not UTF-8. Save or encode it as UTF-8.');
  }
}
