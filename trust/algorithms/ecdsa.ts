// CMS and X.509 hold an ECDSA value as a DER pair of integers. XML, PKCS#11 and some providers hold r and s side by side.
import type { KeyObject } from 'node:crypto';
import { TrustError } from '../errors.js';
import { expectTag, itemsOf, readBer, TAG } from '../x509/ber.js';
import { sequence, unsignedInteger } from '../x509/der.js';
import { curveBits } from '../x509/keys.js';

const malformed = () =>
  new TrustError('signature_invalid', 'The value is not an ECDSA signature by this key. Check which key made it.');

export function ecdsaToDer(raw: Uint8Array): Uint8Array {
  if (raw.length === 0 || raw.length % 2) throw malformed();
  return sequence(unsignedInteger(raw.subarray(0, raw.length / 2)), unsignedInteger(raw.subarray(raw.length / 2)));
}

export function ecdsaToRaw(der: Uint8Array, publicKey: KeyObject): Uint8Array {
  const size = Math.ceil(curveBits(publicKey) / 8);
  const raw = new Uint8Array(2 * size);
  try {
    const [r, s] = itemsOf(readBer(der));
    for (const [index, value] of [r, s].entries()) {
      const digits = expectTag(value, TAG.integer).content.subarray(-size);
      raw.set(digits, (index + 1) * size - digits.length);
    }
  } catch {
    throw malformed();
  }
  if (Buffer.compare(ecdsaToDer(raw), der) !== 0) throw malformed();
  return raw;
}
