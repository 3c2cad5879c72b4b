// A report's data for programs, as embedded files (ISO 32000-2, 7.11.4).
import { PDFRawStream } from 'pdf-lib';
import { type Add, compressedStream } from '../pdf/appearance/objects.js';
import { dictOf, type Entries, textString } from '../pdf/objects.js';
import { openPdf } from '../pdf/reader/open.js';
import type { Report } from './types.js';

/** Gives the catalog's /Names. */
export function embedData(add: Add, data: Report['data'], attachments: Report['attachments'] = []): Entries {
  const files = [{ name: data.name, type: 'application/json', bytes: data.json }, ...attachments];
  const Names = files
    .toSorted((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap(({ name, type, bytes }) => {
      const F = textString(name);
      const file = add(compressedStream(bytes, { Type: 'EmbeddedFile', Subtype: type }));
      return [F, add(dictOf({ Type: 'Filespec', F, UF: F, EF: { F: file } }))];
    });
  return { EmbeddedFiles: { Names } };
}

export function readEmbeddedData(bytes: Uint8Array, name: string): string | undefined {
  const { store, catalog } = openPdf(bytes, {});
  const [key, specification] = store.items(store.dict(store.dict(catalog, 'Names'), 'EmbeddedFiles'), 'Names');
  const file = store.get(store.dict(store.asDict(specification), 'EF'), 'F');
  return store.asText(key) === name && file instanceof PDFRawStream ? store.decode(file).toString() : undefined;
}
