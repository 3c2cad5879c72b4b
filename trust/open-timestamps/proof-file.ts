// The .ots file of a SHA-256: made from a calendar's first answer, and merged with its later ones.
import { leaf, type Node, nodesOf, OPERATION, payloadsOf, Reader, readInto, step, unreadable, write } from './tree.js';

const HEADER = Buffer.concat([
  Buffer.from('\0OpenTimestamps\0\0Proof\0'),
  Buffer.from('bf89e2e884e89294', 'hex'),
  // The version, and the file's hash.
  Buffer.of(1, OPERATION.sha256),
]);
const [PENDING, BITCOIN] = ['83dfe30d2ef90c8e', '0588960d73d71901'];
const HASH_BYTES = 32;
const MAX_URI_BYTES = 1000;

export interface Standing {
  /** Where to ask for the rest, and for which message. */
  pending: { uri: string; message: Buffer }[];
  /** `merkleRoot` is as block explorers show it. Nothing here compares it with the block's. */
  blocks: { height: number; merkleRoot: string }[];
}

function read(file: Uint8Array): Node {
  const reader = new Reader(Buffer.from(file));
  if (!reader.take(HEADER.length).equals(HEADER)) throw unreadable('it is no .ots file of a SHA-256');
  const root = leaf(reader.take(HASH_BYTES));
  readInto(root, reader);
  reader.end();
  return root;
}

function standingAt(root: Node): Standing {
  const nodes = nodesOf(root);
  return {
    pending: nodes.flatMap((node) =>
      payloadsOf(node, PENDING).map((payload) => {
        const uri = payload.sized(MAX_URI_BYTES).toString('latin1');
        if (!/^[\w./:-]+$/.test(uri)) throw unreadable("a calendar's address has characters that none may have");
        return { uri, message: node.message };
      }),
    ),
    blocks: nodes.flatMap((node) =>
      payloadsOf(node, BITCOIN).map((payload) => {
        if (node.message.length !== HASH_BYTES) throw unreadable('what a block is to attest is no Merkle root');
        return { height: payload.number(), merkleRoot: Buffer.from(node.message).reverse().toString('hex') };
      }),
    ),
  };
}

/** Gives the file only if it reads back, so that no answer of a calendar can spoil a proof. */
function merged(root: Node, at: Node, answer: Uint8Array): Buffer {
  const reader = new Reader(Buffer.from(answer));
  readInto(at, reader);
  reader.end();
  const file = Buffer.concat([HEADER, root.message, write(root)]);
  standingOf(file);
  return file;
}

function blinded(hash: Uint8Array, nonce: Uint8Array): [root: Node, submitted: Node] {
  if (hash.length !== HASH_BYTES || nonce.length > 127)
    throw new RangeError('A proof needs a SHA-256 and a short nonce.');
  const root = leaf(Buffer.from(hash));
  return [root, step(step(root, Buffer.of(OPERATION.append, nonce.length, ...nonce)), Buffer.of(OPERATION.sha256))];
}

/** What a calendar is sent. With the nonce, it cannot tell which file that is. */
export const commitmentOf = (hash: Uint8Array, nonce: Uint8Array): Buffer => blinded(hash, nonce)[1].message;

export const firstProof = (hash: Uint8Array, nonce: Uint8Array, answer: Uint8Array): Buffer =>
  merged(...blinded(hash, nonce), answer);

/** Adds a calendar's answer about one of the proof's messages. */
export function extendProof(file: Uint8Array, message: Uint8Array, answer: Uint8Array): Buffer {
  const root = read(file);
  const at = nodesOf(root).find((node) => node.message.equals(message));
  if (!at) throw unreadable('it does not hold the message that was asked about');
  return merged(root, at, answer);
}

export const standingOf = (file: Uint8Array): Standing => standingAt(read(file));
