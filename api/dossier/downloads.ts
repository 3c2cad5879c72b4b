import type { Readable } from 'node:stream';
import { ZipFile } from 'yazl';
import { type FileStore, sizeOf, streamFile } from '../../backends/files/file-store.js';
import type { DossierFile } from '../../domain/dossier/state.js';
import type { ChainedEvent } from '../../domain/event-chain.js';
import { safeName } from '../../domain/file-names.js';
import { Download } from '../http/route.js';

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
