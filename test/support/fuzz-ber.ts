// Mutations that keep the lengths of BER right, so that they reach the code behind the parser.
import * as asn1js from 'asn1js';
import { tagged } from '../../trust/x509/der.js';
import { mutateBytes, pick, type Random } from './fuzz.js';

export const indefinite = (tag: number, ...parts: Uint8Array[]) =>
  Buffer.concat([Uint8Array.of(tag, 0x80), ...parts, new Uint8Array(2)]);

export const nested = (depth: number, tag = 0x30) =>
  Buffer.concat([Buffer.alloc(2 * depth, Uint8Array.of(tag, 0x80)), Buffer.alloc(2 * depth)]);

interface Node {
  tag: number;
  bytes: Uint8Array;
  content: Uint8Array;
  children: Node[];
}

const TAGS = [0x01, 0x02, 0x03, 0x04, 0x05, 0x06, 0x0a, 0x0c, 0x17, 0x18, 0x1e, 0x24, 0x30, 0x31, 0x80, 0xa0, 0xa1];
const UNBOUNDED = { maxNodes: 1e6, parseEmbedded: false };

function treeOf(value: any): Node {
  const bytes = value.valueBeforeDecodeView;
  const content = bytes.subarray(value.idBlock.blockLength + value.lenBlock.blockLength);
  // Extensions, TSTInfo and OCSP responses are DER inside a string.
  const inner = bytes[0] === 0x04 && content[0] === 0x30 ? asn1js.fromBER(content, UNBOUNDED) : undefined;
  const embedded = inner?.offset === content.length ? [inner.result] : [];
  const children = value.idBlock.isConstructed ? value.valueBlock.value : embedded;
  return { tag: bytes[0], bytes, content, children: children.map(treeOf) };
}

const flat = (node: Node): Node[] => [node, ...node.children.flatMap(flat)];
const trees = new Map<string, Node[]>();

function replaced(node: Node, target: Node, bytes: Uint8Array): Uint8Array {
  if (node === target) return bytes;
  const parts = node.children.map((child) => replaced(child, target, bytes));
  return parts.every((part, index) => part === node.children[index]!.bytes) ? node.bytes : tagged(node.tag, ...parts);
}

/** Changes one value of a seed in DER; or, one time in five, its bytes blindly. */
export function mutateBer(seed: Buffer, random: Random): Uint8Array {
  if (seed[0] !== 0x30 || random(5) === 0) return mutateBytes(seed, random);
  const key = seed.toString('latin1');
  if (!trees.has(key)) trees.set(key, flat(treeOf(asn1js.fromBER(seed, UNBOUNDED).result)));
  const nodes = trees.get(key)!;
  const target = pick(nodes, random);
  const { tag, bytes, content, children } = target;
  const choices = [
    () => new Uint8Array(),
    () => tagged(tag),
    () => tagged(pick(TAGS, random), content),
    () => tagged(tag, mutateBytes(Buffer.from(content), random)),
    () => tagged(tag, Buffer.alloc(1 << random(13), pick([0, 0x7f, 0x80, 0xff], random))),
    () => tagged(tag, ...children.map((child) => child.bytes).reverse()),
    () => pick(nodes, random).bytes,
    () =>
      pick(
        nodes.filter((node) => node.tag === tag),
        random,
      ).bytes,
    () => Buffer.concat(Array(2 << random(4)).fill(bytes)),
    () => indefinite(tag | 0x20, tag & 0x20 ? content : bytes),
    () => nested(1 << random(14), tag | 0x20),
    () => Buffer.concat([Uint8Array.of(tag, 0x84, pick([0x7f, 0xff], random), 0xff, 0xff, 0xff), content]),
  ];
  return replaced(nodes[0]!, target, pick(choices, random)());
}
