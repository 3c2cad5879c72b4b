// The document's XMP (ISO 32000-2, 14.3.2). Validators read it in every revision, and take XML that they cannot
// parse for tampering.
import { isUtf8 } from 'node:buffer';
import { type PDFDict, PDFName, PDFRawStream } from 'pdf-lib';
import { dictOf, entryOf } from '../objects.js';
import { isDamage } from '../reader/limits.js';
import type { ObjectStore } from '../reader/object-store.js';
import type { FormEditor } from './form-editor.js';

/** Larger metadata is left as it is. */
const MAX_BYTES = 4_000_000;
/** A CDATA section, which is left alone, or an ampersand that starts no reference. */
const AMPERSAND = /<!\[CDATA\[[^]*?(?:\]\]>|$)|&(?!(?:amp|lt|gt|quot|apos|#\d+|#x[\da-fA-F]+);)/g;
/** What XML forbids, as itself or as a reference. */
const CONTROL = /[^\t\n\r -\ufffd]|&#(?:0*(?:[0-8]|1[124-9]|2\d|3[01])|x0*(?:[0-8bcefBCEF]|1[\da-fA-F]));/g;

/** Mends the usual slips and keeps every property. Sound metadata is not touched. */
export function tidyMetadata(editor: FormEditor): void {
  const { store, catalog } = editor.pdf;
  if (!entryOf(catalog, 'Metadata')) return;
  const { bytes, filters } = readMetadata(store, catalog);
  if (bytes.length > MAX_BYTES) return;
  const xml = withEnvelope(
    toText(bytes)
      .replace(CONTROL, '')
      .replace(AMPERSAND, (found) => (found === '&' ? '&amp;' : found)),
  );
  if (xml === undefined) return editor.updateCatalog({ Metadata: undefined });
  const mended = Buffer.from(xml);
  // pyHanko knows that metadata is left unencrypted only when the stream itself says so.
  const clear = store.cipher?.encryptMetadata === false;
  if (mended.equals(bytes) && (!clear || filters[0] === PDFName.of('Crypt'))) return;
  const identity = clear ? { Filter: ['Crypt'], DecodeParms: [{ Name: 'Identity' }] } : {};
  const stream = PDFRawStream.of(dictOf({ Type: 'Metadata', Subtype: 'XML', ...identity }), mended);
  editor.updateCatalog({ Metadata: editor.revision.add(stream) });
}

function readMetadata(store: ObjectStore, catalog: PDFDict) {
  try {
    const stream = store.get(catalog, 'Metadata');
    if (stream instanceof PDFRawStream)
      return { bytes: store.decode(stream), filters: store.oneOrMany(stream.dict, 'Filter') };
  } catch (error) {
    if (!isDamage(error)) throw error;
  }
  return { bytes: Buffer.alloc(0), filters: [] };
}

function toText(bytes: Buffer): string {
  const start = bytes.toString('hex', 0, 2);
  if (start === 'feff' || start === '003c') return new TextDecoder('utf-16be').decode(bytes);
  if (start === 'fffe' || start === '3c00') return new TextDecoder('utf-16le').decode(bytes);
  if (isUtf8(bytes)) return bytes.toString();
  // Stray Latin-1 bytes stand among the UTF-8.
  const repair = (run: string) => (isUtf8(Buffer.from(run, 'latin1')) ? Buffer.from(run, 'latin1').toString() : run);
  return bytes.toString('latin1').replace(/[\x80-\xff]+/g, repair);
}

/** Early XMP has no `xmpmeta` element around it, or calls it `xapmeta`. Gives nothing for what is not XMP at all. */
function withEnvelope(xml: string): string | undefined {
  if (/<(?:\w+:)?xmpmeta\b/.test(xml)) return xml;
  if (/<\w+:xapmeta\b/.test(xml)) return xml.replace(/(<\/?\w+):xapmeta\b/g, '$1:xmpmeta');
  const start = xml.indexOf('<rdf:RDF');
  const end = xml.lastIndexOf('</rdf:RDF>') + '</rdf:RDF>'.length;
  if (start === -1 || end <= start + '</rdf:RDF>'.length) return undefined;
  return `${xml.slice(0, start)}<x:xmpmeta xmlns:x="adobe:ns:meta/">${xml.slice(start, end)}</x:xmpmeta>${xml.slice(end)}`;
}
