// Reads a ZIP (APPNOTE 6.3, with ZIP64) from disk an entry at a time, so that its size costs no memory.
import type { FileHandle } from 'node:fs/promises';
import { pipeline, Readable } from 'node:stream';
import { createInflateRaw } from 'node:zlib';

export interface Entry {
  name: string;
  /** As the directory declares it. No more than this is ever inflated. */
  size: number;
  method: number;
  /** Where its header and its data start, and where the data ends. */
  offset: number;
  start: number;
  end: number;
}

const MAX_ENTRIES = 100_000;
const MAX_DIRECTORY_BYTES = 64 * 2 ** 20;
const SATURATED = 0xffffffff;
const [END_BYTES, LISTING_BYTES, HEADER_BYTES] = [22, 46, 30];
const [ZIP64, UNICODE_PATH] = [0x0001, 0x7075];
const [STORED, DEFLATED] = [0, 8];

const damaged = (cause: string) => new Error(`The ZIP cannot be read: ${cause}. Download it again.`);

async function bytesAt(file: FileHandle, position: number, length: number): Promise<Buffer> {
  const { buffer, bytesRead } = await file.read(Buffer.alloc(length), 0, length, position);
  if (bytesRead < length) throw damaged('it is cut short');
  return buffer;
}

async function findDirectory(file: FileHandle, fileSize: number) {
  const length = Math.min(fileSize, END_BYTES + 0xffff + 20);
  const tail = await bytesAt(file, fileSize - length, length);
  const at = tail.lastIndexOf('PK\x05\x06');
  if (at === -1) throw damaged('its end is missing');
  if (tail.toString('latin1', at - 20, at - 16) !== 'PK\x06\x07') {
    const end = fileSize - length + at;
    return { size: tail.readUInt32LE(at + 12), offset: tail.readUInt32LE(at + 16), end };
  }
  const end = Number(tail.readBigUInt64LE(at - 12));
  const record = await bytesAt(file, end, 56);
  return { size: Number(record.readBigUInt64LE(40)), offset: Number(record.readBigUInt64LE(48)), end };
}

function extraField(fields: Buffer, id: number): Buffer | undefined {
  for (let at = 0; at + 4 <= fields.length; at += 4 + fields.readUInt16LE(at + 2)) {
    if (fields.readUInt16LE(at) === id) return fields.subarray(at + 4, at + 4 + fields.readUInt16LE(at + 2));
  }
  return undefined;
}

async function readEntry(file: FileHandle, listing: Buffer): Promise<Entry> {
  const nameEnd = LISTING_BYTES + listing.readUInt16LE(28);
  const name = listing.subarray(LISTING_BYTES, nameEnd);
  const extras = listing.subarray(nameEnd, nameEnd + listing.readUInt16LE(30));
  let wide = 0;
  const [size = 0, packed = 0, offset = 0] = [24, 20, 42]
    .map((at) => listing.readUInt32LE(at))
    .map((value) => (value === SATURATED ? Number(extraField(extras, ZIP64)?.readBigUInt64LE(8 * wide++)) : value));
  if (![size, packed, offset].every(Number.isSafeInteger)) throw damaged('its directory is damaged');

  // Programs differ in which name they go by, so all must agree.
  const header = await bytesAt(file, offset, HEADER_BYTES + name.length);
  const names = [header.subarray(HEADER_BYTES), extraField(extras, UNICODE_PATH)?.subarray(5) ?? name];
  const method = listing.readUInt16LE(10);
  const agrees = header.readUInt16LE(26) === name.length && header.readUInt16LE(8) === method;
  if (!agrees || !names.every((other) => other.equals(name))) throw damaged('an entry disagrees with its directory');
  const start = offset + header.length + header.readUInt16LE(28);
  return { name: name.toString(), size, method, offset, start, end: start + packed };
}

/** Refuses entries that overlap, as those of a bomb do, and room between them in which another could hide. */
function checkLayout(entries: Entry[], directoryOffset: number): void {
  let reached = 0;
  for (const { offset, end } of [
    ...entries.toSorted((a, b) => a.offset - b.offset),
    { offset: directoryOffset, end: 0 },
  ]) {
    if (offset < reached) throw damaged('its entries overlap');
    if (offset - reached >= HEADER_BYTES) throw damaged('it holds data that its directory does not list');
    reached = end;
  }
}

export async function listEntries(file: FileHandle, fileSize: number): Promise<Entry[]> {
  try {
    const { size, offset, end } = await findDirectory(file, fileSize);
    if (size > MAX_DIRECTORY_BYTES || offset + size !== end) throw damaged('its directory is damaged or too large');
    const entries: Entry[] = [];
    for (let rest = await bytesAt(file, offset, size); rest.length > 0;) {
      if (rest.toString('latin1', 0, 4) !== 'PK\x01\x02') throw damaged('its directory is damaged');
      if (entries.push(await readEntry(file, rest)) > MAX_ENTRIES) throw damaged(`it has over ${MAX_ENTRIES} entries`);
      rest = rest.subarray(LISTING_BYTES + rest.readUInt16LE(28) + rest.readUInt16LE(30) + rest.readUInt16LE(32));
    }
    checkLayout(entries, offset);
    return entries;
  } catch (error) {
    throw error instanceof RangeError ? damaged('its directory is damaged') : error;
  }
}

/** Throws if the entry does not unpack to its declared size. */
export async function* contentOf(file: FileHandle, { method, size, start, end }: Entry): AsyncGenerator<Buffer> {
  if (method !== STORED && method !== DEFLATED) throw new Error(`It is packed with method ${method}`);
  async function* packed(): AsyncGenerator<Buffer> {
    for (let at = start; at < end; at += 2 ** 20) yield await bytesAt(file, at, Math.min(end - at, 2 ** 20));
  }
  // A failure reaches the reader through the last stream.
  const chunks = method === STORED ? packed() : pipeline(Readable.from(packed()), createInflateRaw(), () => {});
  let length = 0;
  for await (const chunk of chunks as AsyncIterable<Buffer>) {
    if ((length += chunk.length) > size) break;
    yield chunk;
  }
  if (length !== size) throw new Error('It does not have its declared size');
}
