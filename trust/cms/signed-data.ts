// Makes CMS SignedData (RFC 5652) for CAdES, PAdES and timestamp tokens, in two steps with the key between them.
import { assertHash, DIGEST_LENGTHS, digestIdentifier, digestOf, signatureIdentifier } from '../algorithms.js';
import type { Algorithm } from '../types.js';
import { readBer } from '../x509/ber.js';
import { leafOf, parseCertificate } from '../x509/certificate.js';
import { context, integer, octetString, oid, sequence, setOf } from '../x509/der.js';
import { signatureScheme } from '../x509/keys.js';
import { attribute, claimAttributes, type Claims } from './claims.js';
import { issuerAndSerial, signingCertificate } from './identity.js';
import { ATTRIBUTE, CONTENT } from './oids.js';

interface Key {
  /** DER certificates, the signer's own first. */
  chain: readonly Uint8Array[];
  algorithm?: Algorithm | undefined;
}

interface ToSign extends Key, Claims {
  /** Of the content, by the algorithm's digest. */
  hash: Uint8Array;
  /** An OID; `data` by default. A countersignature has none. */
  contentType?: string | null | undefined;
}

interface Signed extends Key {
  signedAttributes: Uint8Array;
  signature: Uint8Array;
  /** A token over the signature. */
  timestamp?: Uint8Array | undefined;
}

interface Envelope extends Signed {
  /** Left out, the signature is detached. */
  content?: Uint8Array | undefined;
  contentType?: string | undefined;
}

const [VERSION_1, VERSION_3] = [integer(1), integer(3)];
const [DATA, SIGNED_DATA] = [oid(CONTENT.data), oid(CONTENT.signedData)];

const keyOf = (chain: Key['chain']) => parseCertificate(leafOf(chain)).publicKey;
const encodeType = (type: string) => (type === CONTENT.data ? DATA : oid(type));

/** The bytes that the key is to sign. */
export function signedAttributesOf({ chain, algorithm, hash, contentType = CONTENT.data, ...claims }: ToSign) {
  signatureScheme(keyOf(chain));
  assertHash(hash, digestOf(algorithm));
  return setOf(
    ...(contentType ? [attribute(ATTRIBUTE.contentType, encodeType(contentType))] : []),
    attribute(ATTRIBUTE.messageDigest, octetString(hash)),
    attribute(ATTRIBUTE.signingCertificateV2, signingCertificate(leafOf(chain))),
    ...claimAttributes(claims),
  );
}

export function signerInfoOf({ chain, algorithm, signedAttributes, signature, timestamp }: Signed): Uint8Array {
  return sequence(
    VERSION_1,
    issuerAndSerial(leafOf(chain)),
    digestIdentifier(digestOf(algorithm)),
    context(0, readBer(signedAttributes).content),
    signatureIdentifier(keyOf(chain), algorithm),
    octetString(signature),
    ...(timestamp ? [context(1, attribute(ATTRIBUTE.signatureTimestamp, timestamp))] : []),
  );
}

/** The ContentInfo around the fields of a SignedData. */
export const contentInfoOf = (...fields: Uint8Array[]) => sequence(SIGNED_DATA, context(0, sequence(...fields)));

/** It does not verify the signature: `assertSigned` does. */
export function assembleCms({ content, contentType = CONTENT.data, ...signed }: Envelope): Uint8Array {
  return contentInfoOf(
    contentType === CONTENT.data ? VERSION_1 : VERSION_3,
    setOf(digestIdentifier(digestOf(signed.algorithm))),
    sequence(encodeType(contentType), ...(content ? [context(0, octetString(content))] : [])),
    // The chain keeps its order, which CMS allows: some readers take the first certificate for the signer's.
    context(0, ...signed.chain),
    setOf(signerInfoOf(signed)),
  );
}

/** The most bytes of a detached signature with these claims, and with a timestamp of up to `tokenSize` bytes. */
export function cmsSizeBound({ chain, algorithm, policy, profile }: Key & Claims, tokenSize = 0): number {
  const hash = new Uint8Array(DIGEST_LENGTHS[digestOf(algorithm)]);
  return assembleCms({
    chain,
    algorithm,
    signedAttributes: signedAttributesOf({ chain, algorithm, hash, policy, profile }),
    signature: new Uint8Array(signatureScheme(keyOf(chain)).maxLength),
    timestamp: tokenSize > 0 ? new Uint8Array(tokenSize) : undefined,
  }).length;
}
