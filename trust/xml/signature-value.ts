// Whose key made a SignatureValue, and whether it verifies (XML Signature 1.1, sections 3.2.2, 4.5 and 6.4).
import { createPublicKey, type KeyObject } from 'node:crypto';
import { checkSignature, DIGEST_LENGTHS, ecdsaToDer, isDigest, rsaDigestIdentifier } from '../algorithms.js';
import { ifReadable } from '../cms/structure.js';
import type { Digest } from '../types.js';
import type { Checked } from '../validation/findings.js';
import { TAG } from '../x509/ber.js';
import { parseCertificate } from '../x509/certificate.js';
import { context, integer, oid, sequence, tagged, unsignedInteger } from '../x509/der.js';
import { assertLoadable } from '../x509/keys.js';
import { formOf } from './canonical.js';
import { Fault } from './fault.js';
import { digestAt, DS, DS11, PSS_WITH_PARAMETERS, SIGNATURE_METHODS, type SignatureMethod } from './identifiers.js';
import { COST } from './limits.js';
import { subtree, type Reading } from './reading.js';
import { digestIn } from './references.js';
import { xadesIn, type XmlSignature } from './signature.js';
import { attributeOf, brief, find, findAll, fromBase64, textOf, type XmlElement } from './tree.js';

interface Candidate {
  certificate: Uint8Array | null;
  publicKey: KeyObject;
}

/** Each names a kind of key, and leaves the digest open. */
const KEY_OIDS = { rsa: '1.2.840.113549.1.1.1', ecdsa: '1.2.840.10045.2.1', dsa: '1.2.840.10040.4.1' };

function pssIdentifier(digest: Digest, saltLength = DIGEST_LENGTHS[digest]): Uint8Array {
  const hash = rsaDigestIdentifier(digest);
  const mask = sequence(oid('1.2.840.113549.1.1.8'), hash);
  return sequence(
    oid('1.2.840.113549.1.1.10'),
    sequence(context(0, hash), context(1, mask), context(2, integer(saltLength))),
  );
}

function methodOf(element: XmlElement | undefined): Omit<SignatureMethod, 'uri'> & { identifier: Uint8Array } {
  const uri = attributeOf(element, 'Algorithm');
  const { scheme, digest } = SIGNATURE_METHODS.find((method) => method.uri === uri) ?? {};
  if (scheme && digest && scheme !== 'pss') return { scheme, digest, identifier: sequence(oid(KEY_OIDS[scheme])) };
  if (scheme && isDigest(digest)) return { scheme, digest, identifier: pssIdentifier(digest) };
  if (uri === PSS_WITH_PARAMETERS.uri) {
    const parameter = (...path: string[]) => find(element, PSS_WITH_PARAMETERS.namespace, 'RSAPSSParams', ...path);
    const named = (holder: XmlElement | undefined) => attributeOf(find(holder, DS, 'DigestMethod'), 'Algorithm');
    const hash = named(parameter()) === undefined ? 'sha256' : digestAt(named(parameter()));
    const mask = named(parameter('MaskGenerationFunction'));
    const salt = textOf(parameter('SaltLength'));
    if (isDigest(hash) && (mask === undefined || digestAt(mask) === hash) && /^\d{0,4}$/.test(salt)) {
      return { scheme: 'pss', digest: hash, identifier: pssIdentifier(hash, salt ? Number(salt) : undefined) };
    }
  }
  if (uri === undefined) throw new Fault('broken', 'It names no signature method.');
  throw new Fault('unsupported', `The signature method ${brief(uri)} is not supported.`);
}

function spkiIn(keyInfo: XmlElement | undefined): Uint8Array {
  const bytes = (element: XmlElement | undefined) => Buffer.from(textOf(element), 'base64');
  const spki = (algorithm: Uint8Array, key: Uint8Array) =>
    sequence(algorithm, tagged(TAG.bitString, Uint8Array.of(0), key));
  const rsa = find(keyInfo, DS, 'KeyValue', 'RSAKeyValue');
  if (rsa) {
    const numbers = ['Modulus', 'Exponent'].map((name) => unsignedInteger(bytes(find(rsa, DS, name))));
    return spki(sequence(oid(KEY_OIDS.rsa), tagged(TAG.null)), sequence(...numbers));
  }
  const ec = find(find(keyInfo, DS, 'KeyValue'), DS11, 'ECKeyValue');
  const curve = /^urn:oid:([\d.]{3,60})$/.exec(attributeOf(find(ec, DS11, 'NamedCurve'), 'URI') ?? '')?.[1];
  if (curve) return spki(sequence(oid(KEY_OIDS.ecdsa), oid(curve)), bytes(find(ec, DS11, 'PublicKey')));
  return bytes(find(keyInfo, DS11, 'DEREncodedKeyValue'));
}

/** A key with no certificate. It can show that a file is intact, but not who signed it. */
function bareKey(keyInfo: XmlElement | undefined): KeyObject | undefined {
  try {
    const spki = spkiIn(keyInfo);
    assertLoadable(spki);
    return createPublicKey({ key: Buffer.from(spki), format: 'der', type: 'spki' });
  } catch {
    return undefined;
  }
}

/** Where the signature names its certificate, no other will do, though another may have the same key. */
function certificatesFor(reading: Reading, signed: XmlElement | undefined, held: Uint8Array[]): Uint8Array[] | null {
  const listed = (name: string) => xadesIn(signed, 'SignedSignatureProperties', name, 'Cert', 'CertDigest');
  // Only the second version says that the signer's own comes first.
  const named = [...listed('SigningCertificateV2').slice(0, 1), ...listed('SigningCertificate')].map(digestIn);
  if (named.length === 0) return null;
  reading.spend(held.length * named.length * 10);
  const found = held.filter((der) => named.some(({ digest, value }) => reading.hash(digest, der).equals(value)));
  if (found.length > 0 || held.length === 0) return found;
  throw new Fault('broken', 'Its certificate is not the one that was signed.');
}

function* candidates(reading: Reading, { keyInfo }: XmlSignature, named: Uint8Array[] | null): Generator<Candidate> {
  const offered = findAll(keyInfo, DS, 'X509Data', 'X509Certificate').flatMap(
    (found) => fromBase64(textOf(found)) ?? [],
  );
  for (const certificate of named ?? offered) {
    reading.spend(COST.publicKey);
    const parsed = ifReadable(() => parseCertificate(certificate));
    if (parsed) yield { certificate, publicKey: parsed.publicKey };
  }
  const publicKey = offered.length === 0 && !named?.length && bareKey(keyInfo);
  if (publicKey) yield { certificate: null, publicKey };
}

export function checkValue(
  reading: Reading,
  signature: XmlSignature,
  signed: XmlElement | undefined,
  certificates: Uint8Array[],
): Omit<Checked, 'data'> {
  const { signedInfo } = signature;
  const value = fromBase64(textOf(signature.value));
  if (!signedInfo || !value?.length) throw new Fault('broken', 'Its value cannot be read.');
  const { scheme, digest, identifier } = methodOf(find(signedInfo, DS, 'SignatureMethod'));
  const form = formOf(find(signedInfo, DS, 'CanonicalizationMethod'));
  const data = reading.canonical(subtree(reading, signedInfo), form);
  const encoded = scheme.endsWith('dsa') && value.length % 2 === 0 ? ecdsaToDer(value) : value;

  let first: Omit<Checked, 'data'> | undefined;
  for (const { certificate, publicKey } of candidates(
    reading,
    signature,
    certificatesFor(reading, signed, certificates),
  )) {
    reading.spend(COST.publicKey + data.length * COST.hashedByte);
    const checked = {
      certificate,
      ...checkSignature({ identifier, digest, publicKey, data: [data], signature: encoded }),
    };
    if (checked.integrity === 'intact') return checked;
    first ??= checked;
  }
  if (first) return first;
  throw new Fault('unsupported', 'It holds no certificate or key that it can be checked with.');
}
