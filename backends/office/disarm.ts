/**
 * Writes an office file anew, without what would make LibreOffice read anything but that file. Its own settings stop
 * only some of that, and differ by version.
 */
import { randomBytes } from 'node:crypto';
import { posix } from 'node:path';
import { unzipSync, zipSync } from 'fflate';
import { formLimits } from '../../domain/dossier/fields/limits.js';
import { inMegabytes } from '../../domain/limits.js';
import { isZip } from './formats.js';

const MAX_PARTS = 10_000;
const CODE = /^(Basic|Scripts)\//i;
const XML_NAME = /\.(xml|rels|rdf|svg|vml)$/i;
/** No well-formed tag escapes this, since a value cannot hold "<". */
const TAG = /<[^<>"']*(?:(?:"[^"<]*"|'[^'<]*')[^<>"']*)*>/g;
const ATTRIBUTE = /(?<=\s)([^\s="']+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g;

/** Says what is wrong with the file, to follow "It ...". */
class Fault extends Error {}

export function disarm(bytes: Uint8Array): { bytes: Uint8Array } | { fault: string } {
  try {
    const parts = unpack(bytes);
    const texts = new Map<string, string>();
    for (const [name, part] of parts) {
      const text = xmlOf(name, part);
      if (text !== undefined) texts.set(name, text);
    }
    const folders = new Set([...parts.keys()].map((name) => posix.dirname(name)));
    const isInside = (base: string, target: string): boolean => {
      const path = posix.join(target.startsWith('/') ? '.' : base, target).replace(/\/$/, '');
      return !/[:\\&]|^\/\//.test(target) && (parts.has(path) || folders.has(path));
    };
    // A fresh id, put only on hyperlinks, keeps a picture from borrowing a hyperlink's address.
    const linkPrefix = `link${randomBytes(8).toString('hex')}`;
    for (const [name, text] of texts) {
      const safe = /\.rels$/i.test(name)
        ? relationships(text, linkPrefix, (target) => isInside(posix.dirname(posix.dirname(name)), target))
        : references(text, linkPrefix, (target) => !target.startsWith('/') && isInside(posix.dirname(name), target));
      parts.set(name, Buffer.from(`<?xml version="1.0" encoding="UTF-8"?>${safe}`));
    }
    return { bytes: zipSync(Object.fromEntries(parts), { level: 0 }) };
  } catch (error) {
    return { fault: error instanceof Fault ? error.message : 'is damaged' };
  }
}

function unpack(bytes: Uint8Array): Map<string, Uint8Array> {
  let [count, total] = [0, 0];
  const parts = unzipSync(bytes, {
    filter({ name, size, originalSize }) {
      total += Math.max(size, originalSize);
      if (++count > MAX_PARTS || total > formLimits.unpackedBytes)
        throw new Fault(`unpacks to more than ${inMegabytes(formLimits.unpackedBytes)} or ${MAX_PARTS} parts`);
      return !name.endsWith('/') && !CODE.test(name) && !/^\/|(^|\/)\.\.\/|\\/.test(name);
    },
  });
  // An embedded file, or a macro project, could hold anything. The document keeps its picture of it.
  const isEmbedded = (part: Uint8Array): boolean => isZip(part) || (part[0] === 0xd0 && part[1] === 0xcf);
  return new Map(Object.entries(parts).filter(([, part]) => !isEmbedded(part)));
}

/** Without its declaration, so that LibreOffice reads the very characters that were checked. */
function xmlOf(name: string, part: Uint8Array): string | undefined {
  const start = Buffer.from(part.subarray(0, 2)).toString('hex');
  const decoder = new TextDecoder(
    { fffe: 'utf-16le', '3c00': 'utf-16le', feff: 'utf-16be', '003c': 'utf-16be' }[start],
  );
  if (!XML_NAME.test(name) && !decoder.decode(part.subarray(0, 100)).trimStart().startsWith('<')) return undefined;
  const text = decoder
    .decode(part)
    .replace(/^\s*<\?xml\s[^>]*>/, '')
    .replace(/<!DOCTYPE[^[<>]*>/, '');
  if (text.includes('<!DOCTYPE')) throw new Fault('declares XML entities');
  return text.trim() === '' ? undefined : text;
}

const attributesOf = (tag: string): Map<string | undefined, string> =>
  new Map(Array.from(tag.matchAll(ATTRIBUTE), ([, name, double, single]) => [name, double ?? single ?? '']));

/** An OOXML part's list of what it uses, with only the package's own parts and hyperlinks. */
function relationships(text: string, linkPrefix: string, isInside: (target: string) => boolean): string {
  const kept = Array.from(text.matchAll(TAG), ([tag]) => {
    const attributes = attributesOf(tag);
    const [id, type, target] = ['Id', 'Type', 'Target'].map((name) => attributes.get(name)?.replaceAll('"', '&quot;'));
    if (!id || !type || !target) return '';
    if (/aFChunk|subDocument/i.test(type)) throw new Fault('takes part of its text from another document');
    if (isInside(target) || isInside(target.replaceAll('%20', ' ')))
      return `<Relationship Id="${id}" Type="${type}" Target="${target}"/>`;
    if (!type.endsWith('/hyperlink') || !/^(https?|mailto|tel):/i.test(target)) return '';
    return `<Relationship Id="${linkPrefix}${id}" Type="${type}" Target="${target}" TargetMode="External"/>`;
  });
  return `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">${kept.join('')}</Relationships>`;
}

/** Empties every address that leads out of the package, but a hyperlink's, which is never opened. */
function references(text: string, linkPrefix: string, isInside: (target: string) => boolean): string {
  return text.replaceAll(TAG, (tag) => {
    if (/^<(\w+:)?(hyperlink|hlinkClick)\s/.test(tag)) return tag.replace(/\sr:id=["']/, `$&${linkPrefix}`);
    if (/^<(text|draw):a\s/.test(tag) || !/href|src/.test(tag)) return tag;
    return tag.replaceAll(ATTRIBUTE, (whole, name: string, double?: string, single?: string) => {
      const target = double ?? single ?? '';
      const isSafe = !/(^|:)(href|src)$/.test(name) || /^(#|data:image\/(png|jpeg);)/.test(target) || isInside(target);
      return isSafe ? whole : `${name}=""`;
    });
  });
}
