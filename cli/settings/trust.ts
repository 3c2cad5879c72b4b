/** The roots that an operator trusts: files, or folders of files, of certificates and trusted lists. */
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { TrustAnchor } from '../../trust/types.js';
import { readCertificates } from '../../trust/x509/read-certificates.js';
import { readTrustedList } from '../../trust/xml/trusted-list.js';
import { codeOf, messageOf } from '../errors.js';

/** In a folder, anything else is passed over. OpenSSL's own folders number their files. */
const ENDINGS = /^[^.].*\.(?:pem|crt|cer|der|p7b|xml|\d)$/i;
const LOOK_EVERY_MS = 60_000;
const WANTED = "Give certificates as PEM or DER, such as the service's /pki/root.pem, or a trusted list in XML.";
const CAUSES: Record<string, string> = {
  ENOENT: 'does not exist. Check the path.',
  ENOTDIR: 'does not exist. Check the path.',
  EACCES: 'may not be read by this user. Check its permissions.',
};

interface Roots {
  anchors: TrustAnchor[];
  /** Of a trusted list. */
  nextUpdate?: Date | null;
  problems?: string[];
}

/** Windows saves text as UTF-16 too. */
function textOf(bytes: Buffer): string {
  const encoding = { fffe: 'utf-16le', feff: 'utf-16be' }[bytes.toString('hex', 0, 2)] ?? 'utf-8';
  return new TextDecoder(encoding).decode(bytes);
}

function rootsIn(bytes: Buffer, now: Date): Roots {
  const text = textOf(bytes).trim();
  if (text === '') throw new Error(`is empty. ${WANTED}`);
  // A certificate whose first line is damaged would be passed over in silence.
  if (text.split('-----END ').length > text.split('-----BEGIN ').length)
    throw new Error('has a certificate whose BEGIN line is damaged. Export it again.');
  const isList = text.startsWith('<');
  try {
    return isList ? readTrustedList(bytes, { now }) : { anchors: readCertificates(bytes) };
  } catch (cause) {
    if (isList) throw new Error(`is not a trusted list that can be used. ${messageOf(cause)}`, { cause });
    throw new Error(`cannot be read. ${messageOf(cause).split('. ')[0]}. ${WANTED}`, { cause });
  }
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
  if (names.length === 0) throw new Error(`has no .pem, .crt, .cer, .der, .p7b or .xml file. ${WANTED}`);
  return names.toSorted().map((name) => join(path, name));
}

/** Throws an error that names the file. One bad file refuses them all, so that no root goes missing unnoticed. */
export const readTrustFiles = (paths: string[]): TrustAnchor[] =>
  paths
    .flatMap((path) => about(path, () => filesAt(path)))
    .flatMap((path) => about(path, () => rootsIn(readFileSync(path), new Date()).anchors));

/**
 * The same for a service that runs for months: it takes up changed files, and drops a list that has lapsed. At first a
 * bad file throws. Later it is told to `warn`, once, and its roots are not trusted until it is mended.
 */
export function watchTrustFiles(
  paths: string[],
  warn: (message: string) => void,
  clock = Date.now,
): () => TrustAnchor[] {
  let files = new Map<string, Roots & { version: string }>();

  function rootsAt(path: string, now: Date): Roots & { version: string } {
    const { ino, size, mtimeMs } = statSync(path);
    const [known, version] = [files.get(path), `${ino}/${size}/${mtimeMs}`];
    if (known?.version === version && !(known.nextUpdate && known.nextUpdate < now)) return known;
    const roots = rootsIn(readFileSync(path), now);
    for (const problem of roots.problems ?? []) warn(`${path}: ${problem}`);
    return { ...roots, version };
  }

  function look(): { at: number; anchors: TrustAnchor[]; faults: string[] } {
    const faults: string[] = [];
    const attempt = <T>(path: string, read: () => T[]): T[] => {
      try {
        return about(path, read);
      } catch (error) {
        faults.push(messageOf(error));
        return [];
      }
    };
    const at = clock();
    const found = paths.flatMap((path) => attempt(path, () => filesAt(path)));
    files = new Map(found.flatMap((path) => attempt(path, () => [[path, rootsAt(path, new Date(at))] as const])));
    return { at, anchors: [...files.values()].flatMap(({ anchors }) => anchors), faults };
  }

  let last = look();
  if (last.faults.length > 0) throw new Error(last.faults.join(' '));
  return () => {
    if (clock() - last.at < LOOK_EVERY_MS) return last.anchors;
    const told = last.faults;
    last = look();
    for (const fault of last.faults) if (!told.includes(fault)) warn(`${fault} Until then its roots are not trusted.`);
    return last.anchors;
  };
}
