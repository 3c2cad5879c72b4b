// Signatures over a hash that was made elsewhere. node:crypto signs only what it hashes itself, so RSA is padded here
// (RFC 8017, 9) around its raw operation, and ECDSA is left to @noble/curves.
import { constants, privateEncrypt, publicDecrypt, randomBytes, type KeyObject } from 'node:crypto';
import { p256, p384, p521 } from '@noble/curves/nist.js';
import type { Algorithm, Digest } from '../types.js';
import { sameBytes } from '../x509/ber.js';
import { curveBits } from '../x509/keys.js';
import { digestInfo, digestOf, hashOf } from './digests.js';
import { usesPss } from './schemes.js';

const { RSA_NO_PADDING, RSA_PKCS1_PADDING } = constants;

const curveOf = (key: KeyObject) => (curveBits(key) === 256 ? p256 : curveBits(key) === 384 ? p384 : p521);
const bytesOf = (base64url = '') => Buffer.from(base64url, 'base64url');
const modulusBits = (key: KeyObject) => key.asymmetricKeyDetails?.modulusLength ?? 0;

/** `bytes` XOR MGF1 of the seed. */
function masked(bytes: Uint8Array, seed: Uint8Array, digest: Digest): Uint8Array {
  const blocks = Array.from({ length: Math.ceil(bytes.length / seed.length) }, (_, counter) =>
    hashOf(digest, seed, Uint8Array.of(0, 0, counter >> 8, counter & 0xff)),
  );
  const mask = Buffer.concat(blocks);
  return bytes.map((byte, index) => byte ^ mask.readUInt8(index));
}

/** EMSA-PSS, as long as the modulus. */
function encodePss(hash: Uint8Array, salt: Uint8Array, digest: Digest, bits: number): Buffer {
  const length = Math.ceil((bits - 1) / 8);
  const seed = hashOf(digest, new Uint8Array(8), hash, salt);
  const block = Buffer.concat([new Uint8Array(length - seed.length - salt.length - 2), Uint8Array.of(1), salt]);
  const encoded = Buffer.concat([masked(block, seed, digest), seed, Uint8Array.of(0xbc)]);
  encoded.writeUInt8(encoded.readUInt8(0) & (0xff >> (8 * length - bits + 1)));
  return Buffer.concat([new Uint8Array(Math.ceil(bits / 8) - length), encoded]);
}

/** For a key that `signatureScheme` accepts, and a hash that `assertHash` does. */
export function signBareHash(key: KeyObject, hash: Uint8Array, algorithm: Algorithm): Uint8Array {
  const digest = digestOf(algorithm);
  if (key.asymmetricKeyType === 'ec') {
    const secret = bytesOf(key.export({ format: 'jwk' }).d);
    return curveOf(key).sign(hash, secret, { prehash: false, format: 'der', extraEntropy: true });
  }
  if (!usesPss(key, algorithm)) return privateEncrypt({ key, padding: RSA_PKCS1_PADDING }, digestInfo(hash, digest));
  const encoded = encodePss(hash, randomBytes(hash.length), digest, modulusBits(key));
  return privateEncrypt({ key, padding: RSA_NO_PADDING }, encoded);
}

/** May throw for a value that is no signature at all. */
export function verifyBareHash(key: KeyObject, hash: Uint8Array, signature: Uint8Array, algorithm: Algorithm): boolean {
  const digest = digestOf(algorithm);
  if (key.asymmetricKeyType === 'ec') {
    const { x, y } = key.export({ format: 'jwk' });
    const point = Buffer.concat([Uint8Array.of(4), bytesOf(x), bytesOf(y)]);
    return curveOf(key).verify(signature, hash, point, { prehash: false, format: 'der', lowS: false });
  }
  if (signature.length !== Math.ceil(modulusBits(key) / 8)) return false;
  if (!usesPss(key, algorithm)) {
    return sameBytes(publicDecrypt({ key, padding: RSA_PKCS1_PADDING }, signature), digestInfo(hash, digest));
  }
  // With its salt, the whole block can be made again and compared.
  const encoded = publicDecrypt({ key, padding: RSA_NO_PADDING }, signature);
  const seed = encoded.subarray(-hash.length - 1, -1);
  const block = encoded.subarray(-Math.ceil((modulusBits(key) - 1) / 8), -hash.length - 1);
  const salt = masked(block, seed, digest).subarray(-hash.length);
  return sameBytes(encoded, encodePss(hash, salt, digest, modulusBits(key)));
}
