/** RADIUS packets (RFC 2865), each under a Message-Authenticator (RFC 3579, section 3.2). */
import { createHash, createHmac, randomBytes, randomInt, timingSafeEqual } from 'node:crypto';

export interface Attribute {
  type: number;
  value: Buffer;
}

export interface AccessRequest {
  userName: string;
  passcode: string;
  nasIdentifier: string;
  /** Of the challenge that this answers. */
  state?: Buffer | undefined;
}

export interface Reply {
  verdict: 'accept' | 'reject' | 'challenge';
  attributes: Attribute[];
}

export const TYPES = {
  userName: 1,
  userPassword: 2,
  replyMessage: 18,
  state: 24,
  vendorSpecific: 26,
  nasIdentifier: 32,
  messageAuthenticator: 80,
} as const;

const ACCESS_REQUEST = 1;
const VERDICTS: Record<number, Reply['verdict']> = { 2: 'accept', 3: 'reject', 11: 'challenge' };
const [HEADER, DIGEST, LONGEST_PACKET, LONGEST_VALUE, LONGEST_PASSWORD] = [20, 16, 4096, 253, 128];

const md5 = (...parts: Uint8Array[]): Buffer => createHash('md5').update(Buffer.concat(parts)).digest();
const hmac = (secret: string, packet: Buffer): Buffer => createHmac('md5', secret).update(packet).digest();

function encode(type: number, value: Buffer): Buffer {
  if (value.length > LONGEST_VALUE) throw new RangeError(`Attribute ${type} is too long`);
  return Buffer.concat([Buffer.of(type, value.length + 2), value]);
}

function hide(passcode: string, secret: string, authenticator: Buffer): Buffer {
  const length = Buffer.byteLength(passcode);
  if (length > LONGEST_PASSWORD) throw new RangeError('The passcode is too long');
  const hidden = Buffer.alloc(Math.max(Math.ceil(length / DIGEST), 1) * DIGEST);
  hidden.write(passcode);
  for (let at = 0; at < hidden.length; at += DIGEST) {
    const pad = md5(Buffer.from(secret), at === 0 ? authenticator : hidden.subarray(at - DIGEST, at));
    for (const [index, byte] of pad.entries()) hidden.writeUInt8(hidden.readUInt8(at + index) ^ byte, at + index);
  }
  return hidden;
}

export function encodeRequest({ userName, passcode, nasIdentifier, state }: AccessRequest, secret: string): Buffer {
  const authenticator = randomBytes(DIGEST);
  const packet = Buffer.concat([
    Buffer.of(ACCESS_REQUEST, randomInt(256), 0, 0),
    authenticator,
    // First, so that nothing which a forger could choose comes before it (CVE-2024-3596).
    encode(TYPES.messageAuthenticator, Buffer.alloc(DIGEST)),
    encode(TYPES.userName, Buffer.from(userName)),
    encode(TYPES.userPassword, hide(passcode, secret, authenticator)),
    encode(TYPES.nasIdentifier, Buffer.from(nasIdentifier)),
    ...(state ? [encode(TYPES.state, state)] : []),
  ]);
  packet.writeUInt16BE(packet.length, 2);
  hmac(secret, packet).copy(packet, HEADER + 2);
  return packet;
}

/** Null unless the bytes are whole attributes and nothing else. The values are views of them. */
export function splitAttributes(bytes: Buffer): Attribute[] | null {
  const attributes: Attribute[] = [];
  for (let at = 0; at < bytes.length;) {
    const [type = 0, length = 0] = bytes.subarray(at, at + 2);
    if (length < 2 || at + length > bytes.length) return null;
    attributes.push({ type, value: bytes.subarray(at + 2, at + length) });
    at += length;
  }
  return attributes;
}

/** The reply to this very request, or why the datagram is none. */
export function readReply(datagram: Buffer, request: Buffer, secret: string): Reply | { fault: string } {
  const length = datagram.length < HEADER ? 0 : datagram.readUInt16BE(2);
  // What follows the stated length is padding.
  const packet = Buffer.from(datagram.subarray(0, length));
  const isWhole = length >= HEADER && length <= Math.min(datagram.length, LONGEST_PACKET);
  const attributes = isWhole && splitAttributes(packet.subarray(HEADER));
  const verdict = VERDICTS[packet[0] ?? 0];
  if (!attributes || !verdict) return { fault: 'its reply was malformed' };
  if (packet[1] !== request[1]) return { fault: 'its reply was to another request' };

  // Both digests are of the packet with the request's authenticator in the place of its own.
  const authenticator = Buffer.from(packet.subarray(4, HEADER));
  request.copy(packet, 4, 4, HEADER);
  const forged = { fault: 'its reply was not made for this request with the shared secret' };
  if (!timingSafeEqual(authenticator, md5(packet, Buffer.from(secret)))) return forged;

  const [proof, ...more] = attributes.filter(({ type }) => type === TYPES.messageAuthenticator);
  if (!proof) return { fault: 'its reply had no Message-Authenticator' };
  if (more.length > 0 || proof.value.length !== DIGEST) return forged;
  const given = Buffer.from(proof.value);
  proof.value.fill(0);
  if (!timingSafeEqual(given, hmac(secret, packet))) return forged;
  return { verdict, attributes: attributes.filter((attribute) => attribute !== proof) };
}
