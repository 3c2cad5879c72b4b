// Objects as bytes (ISO 32000-2, 7.3).
import { PDFArray, PDFDict, PDFNumber, type PDFObject, type PDFRef, PDFStream } from 'pdf-lib';
import { asBuffer } from '../../x509/ber.js';
import { type Cipher, encrypt, isClear } from '../encryption/cipher.js';
import { assign, bytesOf, isSignatureValue, isString, spellingOf } from '../objects.js';

type Protect = (bytes: Uint8Array) => Uint8Array;
const unprotected: Protect = (bytes) => bytes;

/** One character for each byte. */
export function serialize(object: PDFObject, protect = unprotected): string {
  if (object instanceof PDFNumber) return spellingOf(object);
  if (isString(object)) {
    const bytes = asBuffer(protect(bytesOf(object)));
    const text = bytes.toString('latin1');
    return /[^ -~]|[()\\]/.test(text) ? `<${bytes.toString('hex')}>` : `(${text})`;
  }
  if (object instanceof PDFArray) {
    const items = object.asArray().map((item) => serialize(item, protect));
    return `[${items.join(' ')}]`;
  }
  if (object instanceof PDFDict) {
    const entries = object.entries().map(([key, value]) => {
      const verbatim = isSignatureValue(object, key) && isString(value);
      return `${key.toString()} ${verbatim ? value.toString() : serialize(value, protect)}`;
    });
    return `<<${entries.join(' ')}>>`;
  }
  return object.toString();
}

export function serializeIndirect(ref: PDFRef, object: PDFObject, cipher: Cipher | undefined): Uint8Array[] {
  const protect: Protect = cipher ? (bytes) => encrypt(cipher, 'string', ref, bytes) : unprotected;
  const header = `${ref.objectNumber} ${ref.generationNumber} obj\n`;
  if (!(object instanceof PDFStream))
    return [Buffer.from(`${header}${serialize(object, protect)}\nendobj\n`, 'latin1')];

  object.updateDict();
  const contents = object.getContents();
  const data = !cipher || isClear(cipher, object.dict) ? contents : encrypt(cipher, 'stream', ref, contents);
  assign(object.dict, { Length: data.length });
  const start = `${header}${serialize(object.dict, protect)}\nstream\n`;
  return [Buffer.from(start, 'latin1'), data, Buffer.from('\nendstream\nendobj\n')];
}
