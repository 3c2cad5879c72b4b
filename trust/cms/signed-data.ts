// Detached CMS SignedData (RFC 5652) with the attributes of PAdES B-B (ETSI EN 319 142-1). The claimed time
// belongs in the PDF's signature dictionary, so there is no signing-time attribute.
import { createHash, verify, type KeyObject } from 'node:crypto';
import { TrustError } from '../errors.js';
import type { Signer } from '../signer.js';
import { leafOf, parseCertificate } from '../x509/certificate.js';
import { context, inSetOrder, integer, octetString, oid, sequence, setOf, tagged } from '../x509/der.js';
import { signatureScheme, type SignatureScheme } from '../x509/keys.js';

const VERSION = integer(1);
const DATA = oid('1.2.840.113549.1.7.1');
const SIGNED_DATA = oid('1.2.840.113549.1.7.2');
const SHA256 = sequence(oid('2.16.840.1.101.3.4.2.1'));
const CONTENT_TYPE = oid('1.2.840.113549.1.9.3');
const MESSAGE_DIGEST = oid('1.2.840.113549.1.9.4');
const SIGNING_CERTIFICATE_V2 = oid('1.2.840.113549.1.9.16.2.47');
const DIGEST_LENGTH = 32;

/** What a certificate gives to each of its signatures. */
interface Identity extends SignatureScheme {
  publicKey: KeyObject;
  issuerAndSerial: Uint8Array;
  signingCertificate: Uint8Array;
}

// Parsing a certificate costs more than the signature does.
const identities = new Map<string, Identity>();
const MAX_IDENTITIES = 256;

function identityOf({ chain }: Signer): Identity {
  const leaf = leafOf(chain);
  const fingerprint = createHash('sha256').update(leaf).digest();
  const known = identities.get(fingerprint.toString('hex'));
  if (known) return known;

  const { fields, publicKey } = parseCertificate(leaf);
  const issuer = new Uint8Array(fields.issuer.valueBeforeDecode);
  const serial = fields.serialNumber.valueBeforeDecodeView;
  // ESSCertIDv2 (RFC 5035), whose hash is SHA-256 by default.
  const certificateId = sequence(octetString(fingerprint), sequence(sequence(context(4, issuer)), serial));
  const identity = {
    ...signatureScheme(publicKey),
    publicKey,
    issuerAndSerial: sequence(issuer, serial),
    signingCertificate: sequence(sequence(certificateId)),
  };
  if (identities.size >= MAX_IDENTITIES) identities.clear();
  identities.set(fingerprint.toString('hex'), identity);
  return identity;
}

function signedAttributes(identity: Identity, digest: Uint8Array): Uint8Array[] {
  return inSetOrder([
    sequence(CONTENT_TYPE, setOf(DATA)),
    sequence(MESSAGE_DIGEST, setOf(octetString(digest))),
    sequence(SIGNING_CERTIFICATE_V2, setOf(identity.signingCertificate)),
  ]);
}

function assemble(signer: Signer, identity: Identity, attributes: Uint8Array[], signature: Uint8Array): Uint8Array {
  const signerInfo = sequence(
    VERSION,
    identity.issuerAndSerial,
    SHA256,
    context(0, ...attributes),
    identity.algorithm,
    octetString(signature),
  );
  // The chain keeps its order, which CMS allows: some readers take the first certificate for the signer's.
  const signedData = sequence(VERSION, setOf(SHA256), sequence(DATA), context(0, ...signer.chain), setOf(signerInfo));
  return sequence(SIGNED_DATA, context(0, signedData));
}

/** The most bytes that `createDetachedCms` gives for this signer. */
export function cmsSizeBound(signer: Signer): number {
  const identity = identityOf(signer);
  const attributes = signedAttributes(identity, new Uint8Array(DIGEST_LENGTH));
  return assemble(signer, identity, attributes, new Uint8Array(identity.maxLength)).length;
}

/** Signs content by its SHA-256. */
export async function createDetachedCms(digest: Uint8Array, signer: Signer): Promise<Uint8Array> {
  if (digest.length !== DIGEST_LENGTH) throw new RangeError(`A SHA-256 digest has 32 bytes, not ${digest.length}.`);
  const identity = identityOf(signer);
  const attributes = signedAttributes(identity, digest);
  const signed = tagged(0x31, ...attributes);
  const signature = await signer.sign(signed);
  if (!verify('sha256', signed, identity.publicKey, signature)) {
    throw new TrustError(
      'signature_invalid',
      "The key's signature does not verify with its certificate. Check that the first certificate in the chain belongs to the key.",
    );
  }
  return assemble(signer, identity, attributes, signature);
}
