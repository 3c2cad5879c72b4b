/** The plan is fixed before any part is sealed, since each manifest says how many parts there are. */
import { json } from 'node:stream/consumers';
import { type FileStore, streamFile } from '../../backends/files/file-store.js';
import { asJson, type Content } from '../../commands/evidence/zip.js';
import { indexOf, type Item } from '../../domain/archive/manifest.js';
import { inParts, type Weight, weightOf } from '../../domain/archive/parts.js';
import type { Archive, Plan } from '../../domain/archive/state.js';
import { sizeOf } from '../../domain/stored-file.js';
import type { Dependencies } from '../dependencies.js';
import { gather } from './gather.js';

async function measure(store: FileStore, source: Content[1]): Promise<number> {
  if (Buffer.isBuffer(source)) return source.length;
  let size = sizeOf(source);
  if (size === 0) for await (const chunk of streamFile(store, source) as AsyncIterable<Buffer>) size += chunk.length;
  return size;
}

async function* weighed(dependencies: Dependencies, archive: Archive): AsyncGenerator<[Item, Weight]> {
  for await (const item of dependencies.records.archiveItems.of(archive)) {
    const record = await gather(dependencies, archive.organizationId, item);
    const files = [];
    for (const [path, source] of record.contents) {
      files.push({ path, size: await measure(dependencies.files, source), isText: Buffer.isBuffer(source) });
    }
    yield [item, weightOf(files, Buffer.byteLength(indexOf([record])))];
  }
}

export async function planParts(dependencies: Dependencies, archive: Archive): Promise<Plan> {
  const { files } = dependencies;
  const lists: string[] = [];
  let records = 0;
  for await (const items of inParts(weighed(dependencies, archive), archive.partBytes)) {
    lists.push(await files.put([asJson(items)]));
    records += items.length;
  }
  return { hash: await files.put([asJson(lists)]), parts: lists.length, records };
}

export async function itemsOf(store: FileStore, plan: Plan, number: number): Promise<Item[]> {
  const list = ((await json(await store.open(plan.hash))) as string[])[number - 1];
  if (!list) throw new Error(`The plan ${plan.hash} has no part ${number}`);
  return (await json(await store.open(list))) as Item[];
}
