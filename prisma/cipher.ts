import { createCipheriv, createDecipheriv, hkdfSync, randomBytes } from 'node:crypto';

/** Encrypts columns under the master key. `context` names the row, so a value cannot be moved to another. */
export interface Cipher {
  encrypt(plain: Uint8Array | string, context: string): Uint8Array<ArrayBuffer>;
  decrypt(stored: Uint8Array, context: string): Buffer;
  /** A secret that follows from the master key and `context`, in hexadecimal. */
  secretFor(context: string): string;
}

export class WrongMasterKey extends Error {}

const FORMAT = 1;
const [HEADER, NONCE, TAG] = [5, 12, 16];

/** Stored as: format (1 byte), the key's id (4), nonce (12), AES-256-GCM ciphertext, tag (16). */
export function createCipher(masterKey: Uint8Array): Cipher {
  const derive = (use: string, length: number): Buffer => Buffer.from(hkdfSync('sha256', masterKey, '', use, length));
  const key = derive('countersign records', 32);
  const header = Buffer.concat([Buffer.of(FORMAT), derive('countersign key id', HEADER - 1)]);
  return {
    secretFor: (context) => derive(`countersign secret ${context}`, 32).toString('hex'),
    encrypt(plain, context) {
      const nonce = randomBytes(NONCE);
      const cipher = createCipheriv('aes-256-gcm', key, nonce).setAAD(Buffer.from(context));
      const body = [cipher.update(Buffer.from(plain)), cipher.final(), cipher.getAuthTag()];
      return new Uint8Array(Buffer.concat([header, nonce, ...body]));
    },
    decrypt(stored, context) {
      if (!header.equals(stored.subarray(0, HEADER))) throw new WrongMasterKey('Encrypted under another master key');
      const decipher = createDecipheriv('aes-256-gcm', key, stored.subarray(HEADER, HEADER + NONCE));
      decipher.setAAD(Buffer.from(context)).setAuthTag(stored.subarray(-TAG));
      return Buffer.concat([decipher.update(stored.subarray(HEADER + NONCE, -TAG)), decipher.final()]);
    },
  };
}
