/** One logged-in session with a token (PKCS#11 v2.40). Every call blocks, so only the host process loads this. */
import { createHash, createPublicKey } from 'node:crypto';
import { digestInfo, ecdsaToDer } from '../../../trust/algorithms.js';
import type { Algorithm } from '../../../trust/types.js';
import { octetsOf, oid, parse, sequence, tagged } from '../../../trust/x509/der.js';
import type { KeySpec } from '../key-store.js';
import type { Pkcs11Options } from './connection.js';
import { type Cryptoki, type Handle, type Mechanism, p11, type Template } from './cryptoki.js';
import { TokenFault } from './faults.js';

const EC_PUBLIC_KEY = '1.2.840.10045.2.1';
const CURVES = {
  'P-256': { id: '1.2.840.10045.3.1.7', pointBytes: 65 },
  'P-384': { id: '1.3.132.0.34', pointBytes: 97 },
  'P-521': { id: '1.3.132.0.35', pointBytes: 133 },
};
const PSS = {
  sha256: { hashAlg: p11.CKM_SHA256, mgf: p11.CKG_MGF1_SHA256 },
  sha384: { hashAlg: p11.CKM_SHA384, mgf: p11.CKG_MGF1_SHA384 },
  sha512: { hashAlg: p11.CKM_SHA512, mgf: p11.CKG_MGF1_SHA512 },
};
/** Room for RSA of 16,384 bits. */
const SIGNATURE_BYTES = 2048;

const flags = (value: boolean, ...types: number[]): Template => types.map((type) => ({ type, value }));

const missing = (label: string): TokenFault =>
  new TokenFault('key', `The HSM has no private key with the label "${label}". Check the token.`);

function load(module: string): Cryptoki {
  const library = new p11.PKCS11();
  try {
    library.load(module);
  } catch (error) {
    throw new TokenFault('setup', `The PKCS#11 module cannot be loaded: ${(error as Error).message}. Check its path.`);
  }
  library.C_Initialize();
  return library;
}

function slotOf(library: Cryptoki, label: string): Handle {
  const tokens = library.C_GetSlotList(true).map((slot) => ({ slot, ...library.C_GetTokenInfo(slot) }));
  const [token, twin] = tokens.filter((one) => one.label.replace(/[ \0]+$/, '') === label);
  if (!token) throw new TokenFault('setup', `The HSM has no token with the label "${label}". Check that it is there.`);
  if (twin) throw new TokenFault('setup', `The HSM has two tokens with the label "${label}". Relabel one.`);
  // A service that is restarted over and over with a wrong PIN must not use up the last try.
  if (token.flags & (p11.CKF_USER_PIN_FINAL_TRY | p11.CKF_USER_PIN_LOCKED)) {
    throw new TokenFault(
      'pin',
      "The token's PIN is locked, or has one try left. Log in with the HSM's own tool, and restart the service.",
    );
  }
  return token.slot;
}

export class Token {
  private readonly library: Cryptoki;
  private readonly session: Handle;

  constructor({ module, token, pin }: Pkcs11Options) {
    this.library = load(module);
    const slot = slotOf(this.library, token);
    this.session = this.library.C_OpenSession(slot, p11.CKF_SERIAL_SESSION | p11.CKF_RW_SESSION);
    try {
      this.library.C_Login(this.session, p11.CKU_USER, pin);
    } catch (error) {
      if ((error as Error).message !== 'CKR_USER_ALREADY_LOGGED_IN') throw error;
    }
  }

  /** Gives the public key, as a DER SubjectPublicKeyInfo. */
  generate(label: string, spec: KeySpec): Uint8Array {
    // A first try may have made the pair before its session was lost.
    this.clear(label);
    const common: Template = [
      { type: p11.CKA_LABEL, value: label },
      { type: p11.CKA_ID, value: createHash('sha256').update(label).digest().subarray(0, 20) },
      { type: p11.CKA_TOKEN, value: true },
    ];
    const size: Template =
      spec.type === 'rsa'
        ? [
            { type: p11.CKA_MODULUS_BITS, value: spec.bits },
            { type: p11.CKA_PUBLIC_EXPONENT, value: Buffer.of(1, 0, 1) },
          ]
        : [{ type: p11.CKA_EC_PARAMS, value: Buffer.from(oid(CURVES[spec.curve].id)) }];
    const { publicKey } = this.library.C_GenerateKeyPair(
      this.session,
      { mechanism: spec.type === 'rsa' ? p11.CKM_RSA_PKCS_KEY_PAIR_GEN : p11.CKM_EC_KEY_PAIR_GEN },
      [...common, ...size, ...flags(true, p11.CKA_VERIFY), ...flags(false, p11.CKA_ENCRYPT, p11.CKA_WRAP)],
      [
        ...common,
        ...flags(true, p11.CKA_PRIVATE, p11.CKA_SENSITIVE, p11.CKA_SIGN),
        ...flags(false, p11.CKA_EXTRACTABLE, p11.CKA_DECRYPT, p11.CKA_UNWRAP, p11.CKA_DERIVE),
      ],
    );
    return spec.type === 'rsa' ? this.rsaPublicKey(publicKey) : this.ecPublicKey(publicKey, CURVES[spec.curve]);
  }

  sign(label: string, hash: Uint8Array, { digest = 'sha256', padding }: Algorithm): Uint8Array {
    // Looked up each time: a token may give a deleted key's number to another key.
    const [key, twin] = this.find(label, [{ type: p11.CKA_CLASS, value: p11.CKO_PRIVATE_KEY }]);
    if (!key) throw missing(label);
    if (twin) throw new TokenFault('key', `The HSM has two private keys with the label "${label}". Relabel one.`);
    const run = (mechanism: Mechanism, input: Uint8Array): Uint8Array => {
      this.library.C_SignInit(this.session, mechanism, key);
      return new Uint8Array(this.library.C_Sign(this.session, Buffer.from(input), Buffer.alloc(SIGNATURE_BYTES)));
    };
    // CKK_RSA is zero, whatever the width and the byte order of the platform's numbers.
    const isRsa = this.attribute(key, p11.CKA_KEY_TYPE).every((byte) => byte === 0);
    if (!isRsa) return ecdsaToDer(run({ mechanism: p11.CKM_ECDSA }, hash));
    if (padding !== 'pss') return run({ mechanism: p11.CKM_RSA_PKCS }, digestInfo(hash, digest));
    const parameter = { type: p11.CK_PARAMS_RSA_PSS, ...PSS[digest], saltLen: hash.length };
    return run({ mechanism: p11.CKM_RSA_PKCS_PSS, parameter }, hash);
  }

  destroy(label: string): void {
    if (this.clear(label) === 0) throw missing(label);
  }

  close(): void {
    this.library.C_Finalize();
  }

  private clear(label: string): number {
    const objects = this.find(label);
    for (const object of objects) this.library.C_DestroyObject(this.session, object);
    return objects.length;
  }

  private find(label: string, more: Template = []): Handle[] {
    this.library.C_FindObjectsInit(this.session, [{ type: p11.CKA_LABEL, value: label }, ...more]);
    const found = this.library.C_FindObjects(this.session, 8);
    this.library.C_FindObjectsFinal(this.session);
    return found;
  }

  private attribute(object: Handle, type: number): Buffer {
    const [attribute] = this.library.C_GetAttributeValue(this.session, object, [{ type }]);
    if (!attribute) throw new Error('The module gave no attribute');
    return attribute.value;
  }

  private rsaPublicKey(object: Handle): Uint8Array {
    const [n, e] = [p11.CKA_MODULUS, p11.CKA_PUBLIC_EXPONENT].map((type) =>
      this.attribute(object, type).toString('base64url'),
    );
    return createPublicKey({ format: 'jwk', key: { kty: 'RSA', n, e } }).export({ format: 'der', type: 'spki' });
  }

  private ecPublicKey(object: Handle, { id, pointBytes }: (typeof CURVES)['P-256']): Uint8Array {
    const value = this.attribute(object, p11.CKA_EC_POINT);
    // The standard wraps the point in an OCTET STRING, and some tokens do not.
    const point = value.length === pointBytes ? value : octetsOf(parse(value));
    return sequence(sequence(oid(EC_PUBLIC_KEY), oid(id)), tagged(0x03, Uint8Array.of(0), point));
  }
}
