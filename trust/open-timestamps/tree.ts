// An OpenTimestamps proof is a tree: operations lead from a message to attestations that some later message existed.
import { createHash } from 'node:crypto';
import { TrustError } from '../errors.js';

export interface Node {
  message: Buffer;
  /** As they are written: a tag of eight bytes, then the payload with its length. Unknown kinds are kept. */
  attestations: Buffer[];
  /** By the operation as it is written, in hex. */
  steps: Map<string, Node>;
}

export const OPERATION = { append: 0xf0, prepend: 0xf1, reverse: 0xf2, hex: 0xf3, sha256: 0x08 };
const HASHES: Record<number, string> = { 0x02: 'sha1', 0x03: 'ripemd160', [OPERATION.sha256]: 'sha256' };
const [ATTESTATION, MORE] = [0x00, 0xff];
const TAG_BYTES = 8;
const LIMITS = { message: 4096, payload: 8192, depth: 256 };

export const unreadable = (cause: string): TrustError =>
  new TrustError('timestamp_invalid', `The OpenTimestamps proof cannot be read: ${cause}.`);

export class Reader {
  at = 0;

  constructor(readonly bytes: Buffer) {}

  take(length: number): Buffer {
    if (this.at + length > this.bytes.length) throw unreadable('it is cut short');
    return this.bytes.subarray(this.at, (this.at += length));
  }

  byte(): number {
    return this.take(1).readUInt8();
  }

  /** Unsigned LEB128. */
  number(): number {
    for (let [value, scale] = [0, 1]; scale < 2 ** 42; scale *= 128) {
      const byte = this.byte();
      value += (byte & 0x7f) * scale;
      if (byte < 0x80) return value;
    }
    throw unreadable('a number is too large');
  }

  sized(most: number): Buffer {
    const length = this.number();
    if (length > most) throw unreadable(`a value has more than ${most} bytes`);
    return this.take(length);
  }

  end(): void {
    if (this.at < this.bytes.length) throw unreadable('more bytes follow it');
  }
}

export const leaf = (message: Buffer): Node => ({ message, attestations: [], steps: new Map() });

/** Reads the rest of an operation, and gives what it makes of the message. */
function operate(reader: Reader, tag: number, message: Buffer): Buffer {
  const hash = HASHES[tag];
  if (hash) return createHash(hash).update(message).digest();
  if (tag === OPERATION.append) return Buffer.concat([message, reader.sized(LIMITS.message)]);
  if (tag === OPERATION.prepend) return Buffer.concat([reader.sized(LIMITS.message), message]);
  if (tag === OPERATION.reverse) return Buffer.from(message).reverse();
  if (tag === OPERATION.hex) return Buffer.from(message.toString('hex'));
  throw unreadable(`its operation ${tag.toString(16)} is not supported`);
}

/** Gives the node that this operation, as it is written, leads to. */
export function step(node: Node, operation: Buffer): Node {
  const reader = new Reader(operation);
  const next = leaf(operate(reader, reader.byte(), node.message));
  node.steps.set(operation.toString('hex'), next);
  return next;
}

/** Adds to what the node has already, so reading a second proof of its message merges the two. */
export function readInto(node: Node, reader: Reader, depth = 0): void {
  if (depth > LIMITS.depth) throw unreadable('it is nested too deeply');
  for (let isLast = false; !isLast;) {
    isLast = reader.bytes[reader.at] !== MORE;
    if (!isLast) reader.byte();
    const start = reader.at;
    const tag = reader.byte();
    if (tag === ATTESTATION) {
      reader.take(TAG_BYTES);
      reader.sized(LIMITS.payload);
      const attestation = reader.bytes.subarray(start + 1, reader.at);
      if (!node.attestations.some((known) => known.equals(attestation))) node.attestations.push(attestation);
      continue;
    }
    const message = operate(reader, tag, node.message);
    if (message.length > LIMITS.message) throw unreadable(`a message has more than ${LIMITS.message} bytes`);
    const key = reader.bytes.toString('hex', start, reader.at);
    const next = node.steps.get(key) ?? leaf(message);
    node.steps.set(key, next);
    readInto(next, reader, depth + 1);
  }
}

export function write({ attestations, steps }: Node): Buffer {
  const entries = [
    ...attestations.toSorted((a, b) => a.compare(b)).map((one) => [Buffer.of(ATTESTATION), one]),
    ...[...steps].toSorted(([a], [b]) => (a < b ? -1 : 1)).map(([key, next]) => [Buffer.from(key, 'hex'), write(next)]),
  ];
  return Buffer.concat(entries.flatMap((entry, at) => (at < entries.length - 1 ? [Buffer.of(MORE), ...entry] : entry)));
}

export const nodesOf = (node: Node): Node[] => [node, ...[...node.steps.values()].flatMap(nodesOf)];

/** The payloads of a node's attestations of one kind. */
export const payloadsOf = ({ attestations }: Node, tag: string): Reader[] =>
  attestations
    .filter((one) => one.toString('hex', 0, TAG_BYTES) === tag)
    .map((one) => new Reader(new Reader(one.subarray(TAG_BYTES)).sized(LIMITS.payload)));
