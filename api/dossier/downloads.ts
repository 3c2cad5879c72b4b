import type { Readable } from 'node:stream';
import { ZipFile } from 'yazl';
import { type FileStore, sizeOf, streamFile } from '../../backends/files/file-store.js';
import type { DossierFile } from '../../domain/dossier/state.js';
import type { ChainedEvent } from '../../domain/event-chain.js';
import { Download } from '../http/route.js';

/** A name that every file system takes, and that cannot leave its folder. */
function safeName(name: string): string {
  let kept = '';
  for (const character of name.replaceAll(/[\\/:*?"<>|]/g, '_').replace(/^\.+/, '_')) {
    if (Buffer.byteLength(kept + character) > 200) break;
    kept += character;
  }
  return /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i.test(kept) ? `_${kept}` : kept;
}

export function pdfDownload(store: FileStore, file: DossierFile, inline = false): Download {
  const headers = { type: 'application/pdf', name: `${safeName(file.name)}.pdf`, size: sizeOf(file), inline };
  return new Download(streamFile(store, file), headers);
}

export function zipDownload(store: FileStore, name: string, files: DossierFile[], events: ChainedEvent[]): Download {
  const zip = new ZipFile();
  const output = (zip.outputStream as Readable).setMaxListeners(files.length + 10);
  const taken = new Set<string>();
  for (const file of files) {
    let entry = `${safeName(file.name)}.pdf`;
    for (let copy = 2; taken.has(entry.toLowerCase()); copy++) entry = `${safeName(file.name)} (${copy}).pdf`;
    taken.add(entry.toLowerCase());
    const content = streamFile(store, file).on('error', (error) => output.destroy(error));
    output.on('close', () => content.destroy());
    zip.addReadStream(content, entry, { compress: false });
  }
  zip.addBuffer(Buffer.from(JSON.stringify(events, null, 2)), 'events.json');
  zip.end();
  return new Download(output, { type: 'application/zip', name: `${safeName(name)}.zip` });
}
