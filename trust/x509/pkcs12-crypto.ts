// The password-based MAC and ciphers of PKCS#12 (RFC 7292, appendices B and C) and PBES2 (RFC 8018).
import { createDecipheriv, createHmac, getCipherInfo, hash, pbkdf2Sync } from 'node:crypto';
import { createRequire } from 'node:module';
import * as asn1js from 'asn1js';
import type Forge from 'node-forge';
import { TrustError } from '../errors.js';
import { childrenOf, integerOf, octetsOf, oidOf } from './der.js';

/** For one file, all derivations together: a few seconds of work. Common tools ask for 2,000 to 600,000 each. */
const MAX_ITERATIONS = 3_000_000;

const PBES2 = '1.2.840.113549.1.5.13';
const PBKDF2 = '1.2.840.113549.1.5.12';

interface Digest {
  name: string;
  size: number;
  block: number;
}
const SHA1: Digest = { name: 'sha1', size: 20, block: 64 };
const DIGESTS: Record<string, Digest> = {
  '1.3.14.3.2.26': SHA1,
  '2.16.840.1.101.3.4.2.1': { name: 'sha256', size: 32, block: 64 },
  '2.16.840.1.101.3.4.2.2': { name: 'sha384', size: 48, block: 128 },
  '2.16.840.1.101.3.4.2.3': { name: 'sha512', size: 64, block: 128 },
};
const HMACS: Record<string, string> = {
  '1.2.840.113549.2.7': 'sha1',
  '1.2.840.113549.2.9': 'sha256',
  '1.2.840.113549.2.10': 'sha384',
  '1.2.840.113549.2.11': 'sha512',
};
const PBES2_CIPHERS: Record<string, string> = {
  '2.16.840.1.101.3.4.1.2': 'aes-128-cbc',
  '2.16.840.1.101.3.4.1.22': 'aes-192-cbc',
  '2.16.840.1.101.3.4.1.42': 'aes-256-cbc',
  '1.2.840.113549.3.7': 'des-ede3-cbc',
};
const PKCS12_CIPHERS: Record<string, { cipher: string; keyLength: number }> = {
  '1.2.840.113549.1.12.1.3': { cipher: 'des-ede3-cbc', keyLength: 24 },
  '1.2.840.113549.1.12.1.4': { cipher: 'des-ede-cbc', keyLength: 16 },
  '1.2.840.113549.1.12.1.5': { cipher: 'rc2', keyLength: 16 },
  '1.2.840.113549.1.12.1.6': { cipher: 'rc2', keyLength: 5 },
};
const PURPOSE = { key: 1, iv: 2, mac: 3 };

function unsupported(id: string): never {
  throw new TrustError(
    'pkcs12_invalid',
    `The PKCS#12 file is protected with an algorithm that is not supported (${id}). Export it again with AES-256 and SHA-256.`,
  );
}

const lookUp = <T>(table: Record<string, T>, id: asn1js.AsnType | undefined): T =>
  table[oidOf(id)] ?? unsupported(oidOf(id));

function repeatToBlocks(bytes: Uint8Array, block: number): Buffer {
  return bytes.length === 0 ? Buffer.alloc(0) : Buffer.alloc(Math.ceil(bytes.length / block) * block, bytes);
}

/** Adds `addend + 1` to each block of `input`, as big-endian numbers. */
function addToBlocks(input: Buffer, addend: Buffer): void {
  for (let start = 0; start < input.length; start += addend.length) {
    for (let i = addend.length - 1, carry = 1; i >= 0; i--, carry >>= 8) {
      carry += input.readUInt8(start + i) + addend.readUInt8(i);
      input[start + i] = carry;
    }
  }
}

function decipher(cipher: string, key: Buffer, iv: Uint8Array, data: Uint8Array): Uint8Array {
  if (cipher !== 'rc2') {
    const stream = createDecipheriv(cipher, key, iv);
    return Buffer.concat([stream.update(data), stream.final()]);
  }
  // Node's OpenSSL has no RC2, which Windows, macOS and OpenSSL 1 put around certificates.
  const forge = createRequire(import.meta.url)('node-forge') as typeof Forge;
  const forgeBuffer = (bytes: Uint8Array) => forge.util.createBuffer(Buffer.from(bytes).toString('latin1'));
  const stream = forge.rc2.createDecryptionCipher(forgeBuffer(key), key.length * 8);
  stream.start(forgeBuffer(iv));
  stream.update(forgeBuffer(data));
  if (!stream.finish()) throw new Error('Bad RC2 padding');
  return Buffer.from(stream.output.getBytes(), 'latin1');
}

/** One way to turn a password into keys, with a bound on the work that a file can ask of it. */
export class Password {
  #iterationsLeft = MAX_ITERATIONS;

  private constructor(
    private readonly utf8: Buffer,
    private readonly utf16: Buffer,
  ) {}

  /** The standard encoding, then the one that some tools use in its place. */
  static encodings(text: string): Password[] {
    const utf8 = Buffer.from(text);
    const wide = (characters: string) => Buffer.from(`${characters}\0`, 'utf16le').swap16();
    const forms = [wide(text)];
    // An empty password may lack its terminator, and OpenSSL 1.0 widened each byte of UTF-8.
    if (text === '') forms.push(Buffer.alloc(0));
    else if (utf8.length !== text.length) forms.push(wide(utf8.toString('latin1')));
    return forms.map((utf16) => new Password(utf8, utf16));
  }

  matchesMac(macData: asn1js.AsnType, content: Uint8Array): boolean {
    const [digestInfo, salt, count] = childrenOf(macData);
    const [algorithm, expected] = childrenOf(digestInfo);
    const digest = lookUp(DIGESTS, childrenOf(algorithm)[0]);
    const key = this.#derive(digest, PURPOSE.mac, octetsOf(salt), count ? integerOf(count) : 1, digest.size);
    return createHmac(digest.name, key).update(content).digest().equals(octetsOf(expected));
  }

  decrypt(algorithm: asn1js.AsnType | undefined, data: Uint8Array): Uint8Array {
    const [id, parameters] = childrenOf(algorithm);
    if (oidOf(id) === PBES2) return this.#decryptPbes2(parameters, data);
    const { cipher, keyLength } = lookUp(PKCS12_CIPHERS, id);
    const [salt, count] = childrenOf(parameters);
    const derive = (purpose: number, length: number) =>
      this.#derive(SHA1, purpose, octetsOf(salt), integerOf(count), length);
    return decipher(cipher, derive(PURPOSE.key, keyLength), derive(PURPOSE.iv, 8), data);
  }

  #decryptPbes2(parameters: asn1js.AsnType | undefined, data: Uint8Array): Uint8Array {
    const [derivation, encryption] = childrenOf(parameters);
    const [derivationId, derivationParameters] = childrenOf(derivation);
    if (oidOf(derivationId) !== PBKDF2) unsupported(oidOf(derivationId));
    const [salt, count, ...optional] = childrenOf(derivationParameters);
    const prf = optional.find((value) => value instanceof asn1js.Sequence);
    const [cipherId, iv] = childrenOf(encryption);
    const cipher = lookUp(PBES2_CIPHERS, cipherId);
    const hmac = prf ? lookUp(HMACS, childrenOf(prf)[0]) : 'sha1';
    const key = pbkdf2Sync(
      this.utf8,
      octetsOf(salt),
      this.#spend(integerOf(count)),
      getCipherInfo(cipher)?.keyLength ?? 0,
      hmac,
    );
    return decipher(cipher, key, octetsOf(iv), data);
  }

  #derive(digest: Digest, purpose: number, salt: Uint8Array, iterations: number, length: number): Buffer {
    const input = Buffer.concat([repeatToBlocks(salt, digest.block), repeatToBlocks(this.utf16, digest.block)]);
    const blocks = Math.ceil(length / digest.size);
    this.#spend(iterations * blocks);
    const output = Array.from({ length: blocks }, () => {
      let value: Buffer = Buffer.concat([Buffer.alloc(digest.block, purpose), input]);
      for (let round = 0; round < iterations; round++) value = hash(digest.name, value, 'buffer');
      addToBlocks(input, repeatToBlocks(value, digest.block));
      return value;
    });
    return Buffer.concat(output, length);
  }

  #spend(iterations: number): number {
    this.#iterationsLeft -= iterations;
    if (iterations >= 1 && this.#iterationsLeft >= 0) return iterations;
    throw new TrustError(
      'pkcs12_invalid',
      `The PKCS#12 file's iteration counts must be at least 1 and add up to at most ${MAX_ITERATIONS.toLocaleString('en')}. Export it again with a count such as 100,000.`,
    );
  }
}
