// Whether a detached CMS SignedData (RFC 5652, 5.6) signs the given content.
import { constants, createHash, createVerify } from 'node:crypto';
import * as asn1js from 'asn1js';
import { AlgorithmIdentifier, IssuerAndSerialNumber, RSASSAPSSParams, SignedData, type SignerInfo } from 'pkijs';
import { TrustError } from '../errors.js';
import { EXTENSIONS, extensionOf, parseCertificate, type ParsedCertificate } from '../x509/certificate.js';
import { childrenOf, octetsOf, oidOf, parse } from '../x509/der.js';
import { describeKey, signatureScheme } from '../x509/keys.js';

export type Integrity = 'intact' | 'broken' | 'unsupported';

export interface CmsVerdict {
  integrity: Integrity;
  /** Why it is not intact. */
  fault?: string;
  signer?: ParsedCertificate | undefined;
  certificates: ParsedCertificate[];
}

const DIGESTS: Record<string, string> = {
  '2.16.840.1.101.3.4.2.1': 'sha256',
  '2.16.840.1.101.3.4.2.2': 'sha384',
  '2.16.840.1.101.3.4.2.3': 'sha512',
};
/** RSA with PKCS#1 v1.5 and ECDSA, each bare or with a SHA-2 digest. */
const PLAIN_SCHEMES = /^1\.2\.840\.(113549\.1\.1\.(1|11|12|13)|10045\.(2\.1|4\.3\.[234]))$/;
const PSS = '1.2.840.113549.1.1.10';
const MESSAGE_DIGEST = '1.2.840.113549.1.9.4';
const SIGNING_CERTIFICATE = '1.2.840.113549.1.9.16.2.12';
const SIGNING_CERTIFICATE_V2 = '1.2.840.113549.1.9.16.2.47';
const MAX_CERTIFICATES = 50;

class Fault extends Error {
  constructor(
    readonly integrity: Integrity,
    message: string,
  ) {
    super(message);
  }
}

const unsupported = (what: string) => new Fault('unsupported', `It uses ${what}, which is not supported.`);
const same = (a: Uint8Array, b: Uint8Array) => Buffer.compare(a, b) === 0;

function digestNamed(id: string): string {
  const name = DIGESTS[id];
  if (!name) throw unsupported(`the digest ${id}`);
  return name;
}

function hash(algorithm: string, parts: Uint8Array[]): Buffer {
  return parts.reduce((digest, part) => digest.update(part), createHash(algorithm)).digest();
}

function isSigner({ sid }: SignerInfo, certificate: ParsedCertificate): boolean {
  const { issuer, serialNumber } = certificate.fields;
  if (sid instanceof IssuerAndSerialNumber) return sid.serialNumber.isEqual(serialNumber) && sid.issuer.isEqual(issuer);
  const keyId = extensionOf(certificate, EXTENSIONS.subjectKeyIdentifier);
  return !!keyId && same(octetsOf(keyId), octetsOf(sid as asn1js.AsnType));
}

function attributeOf({ signedAttrs }: SignerInfo, id: string): asn1js.AsnType | undefined {
  const found = signedAttrs?.attributes.filter(({ type }) => type === id) ?? [];
  const values = found.flatMap((attribute) => attribute.values as asn1js.AsnType[]);
  if (values.length > 1) throw new Fault('broken', `It has the signed attribute ${id} twice.`);
  return values[0];
}

/** RFC 5035: the signer may have signed which certificate is theirs, so that no other for the key takes its place. */
function checkCertificateId(info: SignerInfo, signer: ParsedCertificate): void {
  const second = attributeOf(info, SIGNING_CERTIFICATE_V2);
  const attribute = second ?? attributeOf(info, SIGNING_CERTIFICATE);
  if (!attribute) return;
  const [first, next] = childrenOf(childrenOf(childrenOf(attribute)[0])[0]);
  const named = first instanceof asn1js.Sequence ? digestNamed(oidOf(childrenOf(first)[0])) : undefined;
  if (same(hash(named ?? (second ? 'sha256' : 'sha1'), [signer.der]), octetsOf(named ? next : first))) return;
  throw new Fault('broken', 'Its certificate is not the one that was signed.');
}

function paddingOf({ signatureAlgorithm, digestAlgorithm }: SignerInfo): { padding?: number; saltLength?: number } {
  const { algorithmId } = signatureAlgorithm;
  if (PLAIN_SCHEMES.test(algorithmId)) return {};
  if (algorithmId !== PSS) throw unsupported(`the signature algorithm ${algorithmId}`);
  const pss = new RSASSAPSSParams({ schema: signatureAlgorithm.algorithmParams as unknown });
  const mask = new AlgorithmIdentifier({ schema: pss.maskGenAlgorithm.algorithmParams as unknown });
  if ([pss.hashAlgorithm, mask].some((other) => other.algorithmId !== digestAlgorithm.algorithmId)) {
    throw unsupported('RSA-PSS with mixed digests');
  }
  return { padding: constants.RSA_PKCS1_PSS_PADDING, saltLength: pss.saltLength };
}

function checkSignature(info: SignerInfo, signer: ParsedCertificate, content: Uint8Array[]): void {
  const digest = digestNamed(info.digestAlgorithm.algorithmId);
  const padding = paddingOf(info);
  try {
    signatureScheme(signer.publicKey);
  } catch (error) {
    throw error instanceof TrustError ? unsupported(`a key of the kind ${describeKey(signer.publicKey)}`) : error;
  }
  if (info.signedAttrs && !same(octetsOf(attributeOf(info, MESSAGE_DIGEST)), hash(digest, content))) {
    throw new Fault('broken', 'The signed bytes were changed.');
  }
  checkCertificateId(info, signer);
  const verifier = createVerify(digest);
  for (const part of info.signedAttrs ? [new Uint8Array(info.signedAttrs.encodedValue)] : content)
    verifier.update(part);
  if (!verifier.verify({ key: signer.publicKey, ...padding }, info.signature.valueBlock.valueHexView)) {
    throw new Fault('broken', "It does not match the signed bytes and its certificate's key.");
  }
}

export function checkCms(cms: Uint8Array, content: Uint8Array[]): CmsVerdict {
  let certificates: ParsedCertificate[] = [];
  let signer: ParsedCertificate | undefined;
  try {
    const [schema] = childrenOf(childrenOf(parse(cms))[1]);
    const { signerInfos, encapContentInfo } = new SignedData({ schema });
    const [info] = signerInfos;
    if (!info) throw new Fault('broken', 'It names no signer.');
    if (signerInfos.length > 1) throw unsupported('several signers in one signature');
    if (encapContentInfo.eContent) throw unsupported('enclosed content');

    // As they were encoded: pkijs would encode them anew.
    const listed = childrenOf(schema).find(({ idBlock }) => idBlock.tagClass === 3 && idBlock.tagNumber === 0);
    certificates = (listed ? childrenOf(listed) : [])
      .filter((item) => item instanceof asn1js.Sequence)
      .slice(0, MAX_CERTIFICATES)
      .map((item) => parseCertificate(item.valueBeforeDecodeView));
    signer = certificates.find((certificate) => isSigner(info, certificate));
    if (!signer) throw new Fault('broken', "It lacks its signer's certificate.");
    checkSignature(info, signer, content);
    return { integrity: 'intact', signer, certificates };
  } catch (error) {
    const { integrity, message } = error instanceof Fault ? error : new Fault('broken', 'Its value cannot be read.');
    return { integrity, fault: message, signer, certificates };
  }
}
