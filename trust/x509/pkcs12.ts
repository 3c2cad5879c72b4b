// PKCS#12 (RFC 7292). The bags are opened here, as node-forge's reader encodes certificates anew and cannot open
// an AES file whose password is not ASCII.
import { createPrivateKey, type KeyObject } from 'node:crypto';
import type { AsnType } from 'asn1js';
import { TrustError } from '../errors.js';
import type { Credential } from '../signer.js';
import { maySign, parseCertificate, type ParsedCertificate } from './certificate.js';
import { childrenOf, integerOf, octetsOf, oidOf, parse } from './der.js';
import { signatureScheme } from './keys.js';
import { Password } from './pkcs12-crypto.js';

const MAX_BYTES = 1024 * 1024;
const MAX_BAGS = 100;

const DATA = '1.2.840.113549.1.7.1';
const ENCRYPTED_DATA = '1.2.840.113549.1.7.6';
const KEY_BAG = '1.2.840.113549.1.12.10.1.1';
const SHROUDED_KEY_BAG = '1.2.840.113549.1.12.10.1.2';
const CERTIFICATE_BAG = '1.2.840.113549.1.12.10.1.3';
const X509_CERTIFICATE = '1.2.840.113549.1.9.22.1';

interface Contents {
  keys: KeyObject[];
  certificates: ParsedCertificate[];
}

const invalid = (message: string, cause?: unknown) => new TrustError('pkcs12_invalid', message, { cause });

/** A ContentInfo, a SafeBag and a CertBag are each an identifier and a value tagged [0]. */
function typedValue(node: AsnType | undefined): { type: string; value: AsnType | undefined } {
  const [type, wrapper] = childrenOf(node);
  return { type: oidOf(type), value: childrenOf(wrapper)[0] };
}

function openSafe(safe: AsnType, password: Password): AsnType[] {
  const { type, value } = typedValue(safe);
  if (type === DATA) return childrenOf(parse(octetsOf(value)));
  if (type !== ENCRYPTED_DATA)
    throw invalid('The PKCS#12 file is encrypted to a key. Export it again with a password.');
  const [, algorithm, data] = childrenOf(childrenOf(value)[1]);
  return childrenOf(parse(password.decrypt(algorithm, octetsOf(data))));
}

function openBags(safes: Uint8Array, password: Password): Contents {
  const bags = childrenOf(parse(safes)).flatMap((safe) => openSafe(safe, password));
  if (bags.length > MAX_BAGS) {
    throw invalid(`The PKCS#12 file holds more than ${MAX_BAGS} items. Export only the signing key and its chain.`);
  }
  const contents: Contents = { keys: [], certificates: [] };
  const addKey = (der: Uint8Array) =>
    contents.keys.push(createPrivateKey({ key: Buffer.from(der), format: 'der', type: 'pkcs8' }));
  for (const { type, value } of bags.map(typedValue)) {
    if (type === KEY_BAG && value) addKey(value.valueBeforeDecodeView);
    if (type === SHROUDED_KEY_BAG) {
      const [algorithm, data] = childrenOf(value);
      addKey(password.decrypt(algorithm, octetsOf(data)));
    }
    if (type === CERTIFICATE_BAG) {
      const certificate = typedValue(value);
      if (certificate.type === X509_CERTIFICATE)
        contents.certificates.push(parseCertificate(octetsOf(certificate.value)));
    }
  }
  return contents;
}

function unlock(bytes: Uint8Array, text: string): Contents {
  const [version, authenticatedSafe, macData] = childrenOf(parse(bytes));
  const { type, value } = typedValue(authenticatedSafe);
  if (integerOf(version) !== 3 || type !== DATA) throw new Error('Not a password-protected PFX');
  const safes = octetsOf(value);
  for (const password of Password.encodings(text)) {
    if (macData && !password.matchesMac(macData, safes)) continue;
    try {
      return openBags(safes, password);
    } catch (error) {
      // Without a MAC, the only sign of a wrong password is that nothing decrypts.
      if (macData || error instanceof TrustError) throw error;
    }
  }
  throw new TrustError(
    'pkcs12_password_wrong',
    text === ''
      ? 'The PKCS#12 file needs a password. Give the one that was set when it was exported.'
      : 'The password does not open the PKCS#12 file. Give the one that was set when it was exported.',
  );
}

/** The leaf, then each one's issuer. Certificates that are not on that path are left out. */
export function chainFrom(leaf: ParsedCertificate, certificates: ParsedCertificate[]): Uint8Array[] {
  const issued = (issuer: ParsedCertificate, { x509 }: ParsedCertificate) =>
    x509.checkIssued(issuer.x509) && x509.verify(issuer.publicKey);
  const chain = [leaf];
  for (let last = leaf; last.x509.subject !== last.x509.issuer || !last.x509.verify(last.publicKey);) {
    const child = last;
    const issuer = certificates.find((other) => !chain.includes(other) && issued(other, child));
    if (!issuer) break;
    chain.push(issuer);
    last = issuer;
  }
  return chain.map(({ der }) => der);
}

function chooseCredential({ keys, certificates }: Contents): Credential {
  if (keys.length === 0) {
    throw invalid('The PKCS#12 file holds no private key. Export it again, and choose to include the private key.');
  }
  // A file may hold a renewed certificate beside the old one, and an encryption key beside the signing key.
  const newestFirst = certificates.toSorted(
    (a, b) => b.fields.notAfter.value.getTime() - a.fields.notAfter.value.getTime(),
  );
  const pairs = newestFirst.flatMap((certificate) =>
    keys.filter((key) => certificate.x509.checkPrivateKey(key)).map((key) => ({ key, certificate })),
  );
  const pair = pairs.find(({ certificate }) => maySign(certificate)) ?? pairs[0];
  if (!pair) {
    throw invalid(
      'No certificate in the PKCS#12 file belongs to its private key. Export the key together with its own certificate.',
    );
  }
  signatureScheme(pair.key);
  return {
    privateKey: pair.key.export({ format: 'der', type: 'pkcs8' }),
    chain: chainFrom(pair.certificate, newestFirst),
  };
}

/** Takes the signing key and its chain from a .p12 or .pfx file. `assertUsable` says whether they may sign now. */
export function readPkcs12(bytes: Uint8Array, password: string): Credential {
  if (bytes.length === 0) throw invalid('The PKCS#12 file is empty. Export it again.');
  if (bytes.length > MAX_BYTES)
    throw invalid('The file is over 1 MB, too large for a PKCS#12 file. Choose the .p12 or .pfx file.');
  if (bytes[0] !== 0x30 && Buffer.from(bytes).includes('-----BEGIN ')) {
    throw invalid(
      'The file is PEM, not PKCS#12. Convert it: openssl pkcs12 -export -inkey key.pem -in certificates.pem -out seal.p12',
    );
  }
  try {
    return chooseCredential(unlock(bytes, password));
  } catch (error) {
    if (error instanceof TrustError) throw error;
    throw invalid(
      'The file is not PKCS#12, or it is damaged. Export the key and its certificate as a .p12 or .pfx file.',
      error,
    );
  }
}
