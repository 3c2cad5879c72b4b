/** The roots that an operator trusts: files, or folders of files, of certificates and trusted lists. */
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { TrustAnchor } from '../../trust/types.js';
import { parseCertificate } from '../../trust/x509/certificate.js';
import { readTrustedList } from '../../trust/xml/trusted-list.js';
import { codeOf, messageOf } from '../errors.js';

/** In a folder, anything else is passed over. OpenSSL's own folders number their files. */
const ENDINGS = /^[^.].*\.(?:pem|crt|cer|der|xml|\d)$/i;
const BEGIN = /-----BEGIN (?:X509 )?CERTIFICATE-----/;
const WANTED = "Give certificates as PEM or DER, such as the service's /pki/root.pem, or a trusted list in XML.";
const CAUSES: Record<string, string> = {
  ENOENT: 'does not exist. Check the path.',
  ENOTDIR: 'does not exist. Check the path.',
  EACCES: 'may not be read by this user. Check its permissions.',
};

/** Windows saves text as UTF-16 too. */
function textOf(bytes: Buffer): string {
  const encoding = { fffe: 'utf-16le', feff: 'utf-16be' }[bytes.toString('hex', 0, 2)] ?? 'utf-8';
  return new TextDecoder(encoding).decode(bytes);
}

function certificateOf(bytes: Buffer): Uint8Array | null {
  try {
    const { der, x509 } = parseCertificate(bytes);
    return x509.raw.length === bytes.length ? der : null;
  } catch {
    return null;
  }
}

function anchorsIn(bytes: Buffer): TrustAnchor[] {
  const text = textOf(bytes).trim();
  if (text === '') throw new Error(`is empty. ${WANTED}`);
  const bare = certificateOf(bytes) ?? certificateOf(Buffer.from(text, 'base64'));
  if (bare) return [bare];
  if (text.startsWith('<')) {
    try {
      return readTrustedList(bytes, { now: new Date() }).anchors;
    } catch (cause) {
      throw new Error(`is not a trusted list that can be used. ${messageOf(cause)}`, { cause });
    }
  }
  const blocks = text.split(BEGIN).slice(1);
  if (blocks.length === 0) throw new Error(`holds no certificate. ${WANTED}`);
  // A block whose first line is damaged would be passed over in silence.
  if (text.split(/END (?:X509 )?CERTIFICATE/).length - 1 > blocks.length)
    throw new Error('has a certificate whose BEGIN line is damaged. Export it again.');
  return blocks.map((block, index) => {
    const certificate = certificateOf(Buffer.from(/^([^-]*)-----END /.exec(block)?.[1] ?? '', 'base64'));
    if (!certificate) throw new Error(`has a damaged certificate, number ${index + 1}. Export it again.`);
    return certificate;
  });
}

function about<T>(path: string, read: () => T): T {
  try {
    return read();
  } catch (cause) {
    throw new Error(`${path} ${CAUSES[codeOf(cause) ?? ''] ?? messageOf(cause)}`, { cause });
  }
}

function filesAt(path: string): string[] {
  if (!statSync(path).isDirectory()) return [path];
  const names = readdirSync(path).filter((name) => ENDINGS.test(name));
  if (names.length === 0) throw new Error(`has no .pem, .crt, .cer, .der or .xml file. ${WANTED}`);
  return names.toSorted().map((name) => join(path, name));
}

/** Throws an error that names the file. One bad file refuses them all, so that no root goes missing unnoticed. */
export const readTrustFiles = (paths: string[]): TrustAnchor[] =>
  paths
    .flatMap((path) => about(path, () => filesAt(path)))
    .flatMap((path) => about(path, () => anchorsIn(readFileSync(path))));
