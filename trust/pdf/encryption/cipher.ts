// Encryption of strings and streams with the file's key (ISO 32000-2, 7.6.3 and 7.6.6).
import { createCipheriv, createDecipheriv, randomBytes } from 'node:crypto';
import { PDFArray, PDFBool, PDFDict, PDFName, type PDFObject, PDFRawStream, type PDFRef } from 'pdf-lib';
import { TrustError } from '../../errors.js';
import { bytesOf, entryOf, isSignatureValue, isString, stringOf } from '../objects.js';
import { damaged } from '../reader/limits.js';
import { Values } from '../reader/values.js';
import { fileKey, type Handler, hash } from './file-key.js';
import { rc4 } from './rc4.js';

const METHODS = ['None', 'V2', 'AESV2', 'AESV3'] as const;
type Method = (typeof METHODS)[number];
type Part = 'string' | 'stream';

export interface Cipher {
  key: Buffer;
  methods: Record<Part, Method>;
  encryptMetadata: boolean;
}

const BLOCK = 16;

const unsupported = (how: string): TrustError =>
  new TrustError(
    'encryption_unsupported',
    `The PDF is encrypted ${how}. Save it with a password, or without encryption.`,
  );

/** Gives nothing for a file that is not encrypted. */
export function openCipher(values: Values, trailer: PDFDict, password: string | undefined): Cipher | undefined {
  if (!entryOf(trailer, 'Encrypt')) return undefined;
  const dict = values.dict(trailer, 'Encrypt');
  if (!dict) throw damaged('its encryption dictionary is missing');
  if (values.name(dict, 'Filter') !== 'Standard')
    throw unsupported('for a certificate or by a rights management system');
  const version = values.number(dict, 'V') ?? 0;
  const methodOf = (key: string): Method => {
    if (version < 4) return 'V2';
    const filter = values.dict(values.dict(dict, 'CF'), values.name(dict, key) ?? 'Identity');
    const method = METHODS.find((known) => known === (values.name(filter, 'CFM') ?? 'None'));
    if (!method || (method !== 'None' && (method === 'AESV3') !== (version === 5)))
      throw unsupported('by an unknown method');
    return method;
  };
  const handler = readHandler(values, dict, version, values.oneOrMany(trailer, 'ID')[0]);
  const methods = { string: methodOf('StrF'), stream: methodOf('StmF') };

  // A file with only an owner's password opens with the empty one.
  const key = (password ? fileKey(handler, password) : undefined) ?? fileKey(handler, '');
  if (key) return { key, methods, encryptMetadata: handler.encryptMetadata };
  throw password
    ? new TrustError('password_wrong', 'The password does not open this PDF. Check it and try again.')
    : new TrustError('password_required', 'The PDF is protected by a password. Give the password with the file.');
}

function readHandler(values: Values, dict: PDFDict, version: number, fileId: PDFObject | undefined): Handler {
  const bytes = (object: PDFObject | undefined): Buffer => (isString(object) ? bytesOf(object) : Buffer.alloc(0));
  const R = values.number(dict, 'R') ?? 0;
  if (!(version === 5 ? [5, 6].includes(R) : [1, 2, 4].includes(version) && [2, 3, 4].includes(R))) {
    throw unsupported('by an unknown method');
  }
  const bits = version === 1 ? 40 : version === 2 ? (values.number(dict, 'Length') ?? 40) : 128;
  const handler = {
    R,
    P: values.number(dict, 'P') ?? 0,
    O: bytes(values.get(dict, 'O')),
    U: bytes(values.get(dict, 'U')),
    OE: bytes(values.get(dict, 'OE')),
    UE: bytes(values.get(dict, 'UE')),
    encryptMetadata: version < 4 || values.get(dict, 'EncryptMetadata') !== PDFBool.False,
    // Some producers give the length in bytes.
    keyLength: bits < 40 ? bits : bits / 8,
    fileId: bytes(fileId),
  };
  const { keyLength, OE, UE } = handler;
  if (
    !Number.isInteger(keyLength) ||
    keyLength < 5 ||
    keyLength > 16 ||
    (R >= 5 && Math.min(OE.length, UE.length) < 32)
  ) {
    throw damaged('its encryption dictionary is malformed');
  }
  return handler;
}

/** Algorithm 1. */
function objectKey(key: Buffer, method: Method, ref: PDFRef): Buffer {
  if (method === 'AESV3') return key;
  const suffix = Buffer.alloc(5);
  suffix.writeUIntLE(ref.objectNumber, 0, 3);
  suffix.writeUInt16LE(ref.generationNumber, 3);
  return hash('md5', key, suffix, Buffer.from(method === 'AESV2' ? 'sAlT' : '')).subarray(0, key.length + 5);
}

export function encrypt(cipher: Cipher, part: Part, ref: PDFRef, data: Uint8Array): Uint8Array {
  const method = cipher.methods[part];
  if (method === 'None') return data;
  const key = objectKey(cipher.key, method, ref);
  if (method === 'V2') return rc4(key, data);
  const vector = randomBytes(BLOCK);
  const aes = createCipheriv(`aes-${key.length * 8}-cbc`, key, vector);
  return Buffer.concat([vector, aes.update(data), aes.final()]);
}

function decrypt(cipher: Cipher, part: Part, ref: PDFRef, data: Uint8Array): Uint8Array {
  const method = cipher.methods[part];
  if (method === 'None') return data;
  const key = objectKey(cipher.key, method, ref);
  if (method === 'V2') return rc4(key, data);
  if (data.length < 2 * BLOCK) return Buffer.alloc(0);
  const aes = createDecipheriv(`aes-${key.length * 8}-cbc`, key, data.subarray(0, BLOCK)).setAutoPadding(false);
  const padded = aes.update(data.subarray(BLOCK));
  const padding = padded.readUInt8(padded.length - 1);
  return padding <= BLOCK ? padded.subarray(0, padded.length - padding) : padded;
}

/** Metadata may be left readable for search engines, by /Encrypt or by a /Crypt filter of its own. */
export function isClear(cipher: Cipher, stream: PDFDict): boolean {
  const direct = new Values();
  if (direct.name(stream, 'Type') !== 'Metadata') return false;
  const ownFilter = direct.oneOrMany(stream, 'Filter')[0] === PDFName.of('Crypt');
  const filterName = direct.name(direct.asDict(direct.oneOrMany(stream, 'DecodeParms')[0]), 'Name') ?? 'Identity';
  return ownFilter ? filterName === 'Identity' : !cipher.encryptMetadata;
}

/** Decrypts a freshly parsed object in place. */
export function decryptObject(object: PDFObject, ref: PDFRef, cipher: Cipher): PDFObject {
  if (isString(object)) return stringOf(decrypt(cipher, 'string', ref, bytesOf(object)));
  if (object instanceof PDFArray) {
    for (const [index, item] of object.asArray().entries()) object.set(index, decryptObject(item, ref, cipher));
  } else if (object instanceof PDFDict) {
    for (const [key, value] of object.entries()) {
      if (!isSignatureValue(object, key)) object.set(key, decryptObject(value, ref, cipher));
    }
  } else if (object instanceof PDFRawStream) {
    decryptObject(object.dict, ref, cipher);
    if (!isClear(cipher, object.dict)) object.updateContents(decrypt(cipher, 'stream', ref, object.contents));
  }
  return object;
}
