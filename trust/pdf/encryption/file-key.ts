// From a password to the file's key: the standard security handler, revisions 2 to 6 (ISO 32000-2, 7.6.4).
import { createCipheriv, createDecipheriv, createHash } from 'node:crypto';
import { pdfDocEncodingDecode } from 'pdf-lib';
import { rc4 } from './rc4.js';

/** The entries of /Encrypt, under their names in the standard. */
export interface Handler {
  R: number;
  P: number;
  O: Buffer;
  U: Buffer;
  OE: Buffer;
  UE: Buffer;
  encryptMetadata: boolean;
  keyLength: number;
  fileId: Buffer;
}

const PADDING = Buffer.from('28bf4e5e4e758a4164004e56fffa01082e2e00b6d0683e802f0ca9fe6453697a', 'hex');
const NOTHING = Buffer.alloc(0);

export const hash = (algorithm: string, ...parts: Uint8Array[]): Buffer =>
  createHash(algorithm).update(Buffer.concat(parts)).digest();

/** Takes the user's password or the owner's. */
export function fileKey(handler: Handler, password: string): Buffer | undefined {
  for (const bytes of encodings(password, handler.R)) {
    const key =
      handler.R >= 5
        ? modernKey(handler, bytes.subarray(0, 127))
        : (legacyKey(handler, bytes) ?? legacyKey(handler, userPasswordFromOwner(handler, bytes)));
    if (key) return key;
  }
  return undefined;
}

/** The encoding that the standard asks for, then the one that many producers use instead. */
function encodings(password: string, revision: number): Buffer[] {
  if (revision >= 5) return [...new Set([password.normalize('NFKC'), password])].map((text) => Buffer.from(text));
  const alphabet = pdfDocEncodingDecode(Uint8Array.from({ length: 256 }, (_, code) => code));
  return [Buffer.from(Array.from(password.normalize(), (letter) => alphabet.indexOf(letter))), Buffer.from(password)];
}

const padded = (password: Buffer): Buffer => Buffer.concat([password, PADDING], 32);

function rc4Rounds(key: Buffer, data: Buffer, revision: number): Buffer {
  // RC4 only XORs a key stream onto the data, so the order of the rounds does not matter.
  let result = data;
  for (let round = 0; round < (revision >= 3 ? 20 : 1); round++) {
    const roundKey = key.map((byte) => byte ^ round);
    result = rc4(roundKey, result);
  }
  return result;
}

/** Algorithms 2 and 6. */
function legacyKey({ R, P, O, U, encryptMetadata, keyLength, fileId }: Handler, password: Buffer): Buffer | undefined {
  const permissions = Buffer.alloc(4);
  permissions.writeUInt32LE(P >>> 0);
  const metadata = encryptMetadata ? NOTHING : Buffer.alloc(4, 0xff);
  let key = hash('md5', padded(password), O.subarray(0, 32), permissions, fileId, metadata).subarray(0, keyLength);
  for (let round = 0; R >= 3 && round < 50; round++) key = hash('md5', key).subarray(0, keyLength);
  const proof = rc4Rounds(key, R >= 3 ? hash('md5', PADDING, fileId) : PADDING, R);
  return proof.equals(U.subarray(0, proof.length)) ? key : undefined;
}

/** Algorithm 7. */
function userPasswordFromOwner({ R, O, keyLength }: Handler, password: Buffer): Buffer {
  let digest = hash('md5', padded(password));
  for (let round = 0; R >= 3 && round < 50; round++) digest = hash('md5', digest);
  return rc4Rounds(digest.subarray(0, keyLength), O.subarray(0, 32), R);
}

/** Algorithm 2.A. */
function modernKey({ R, O, U, OE, UE }: Handler, password: Buffer): Buffer | undefined {
  const roles = [
    { record: U, wrapped: UE, extra: NOTHING },
    { record: O, wrapped: OE, extra: U.subarray(0, 48) },
  ];
  for (const { record, wrapped, extra } of roles) {
    if (!hardenedHash(R, password, record.subarray(32, 40), extra).equals(record.subarray(0, 32))) continue;
    const wrappingKey = hardenedHash(R, password, record.subarray(40, 48), extra);
    const decipher = createDecipheriv('aes-256-cbc', wrappingKey, Buffer.alloc(16)).setAutoPadding(false);
    return decipher.update(wrapped.subarray(0, 32));
  }
  return undefined;
}

/** Algorithm 2.B. Revision 5 stops after the first hash. */
function hardenedHash(revision: number, password: Buffer, salt: Buffer, extra: Buffer): Buffer {
  let digest = hash('sha256', password, salt, extra);
  for (let round = 1, done = revision < 6; !done; round++) {
    const block = Buffer.concat([password, digest, extra]);
    const cipher = createCipheriv('aes-128-cbc', digest.subarray(0, 16), digest.subarray(16, 32));
    const encrypted = cipher.update(Buffer.alloc(block.length * 64, block));
    const choice = encrypted.subarray(0, 16).reduce((sum, byte) => sum + byte, 0) % 3;
    digest = hash(`sha${256 + 128 * choice}`, encrypted);
    done = round >= 64 && encrypted.readUInt8(encrypted.length - 1) <= round - 32;
  }
  return digest.subarray(0, 32);
}
