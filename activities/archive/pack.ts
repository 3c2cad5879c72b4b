/** The manifest is sealed first, from the hashes on record, so that an outage of the seal wastes no copying. */
import { createHash } from 'node:crypto';
import { Readable } from 'node:stream';
import { type FileStore, streamFile } from '../../backends/files/file-store.js';
import { asJson, type Content, streamZip } from '../../commands/evidence/zip.js';
import { longTermFor } from '../../commands/sign-stored.js';
import {
  INDEX_ENTRY,
  indexOf,
  type Manifest,
  MANIFEST_ENTRY,
  MANIFEST_REASON,
  SEAL_ENTRY,
} from '../../domain/archive/manifest.js';
import type { Archive, Part, Plan } from '../../domain/archive/state.js';
import { Refusal } from '../../domain/errors.js';
import { sha256 } from '../../domain/sha256.js';
import { latestOf, type StoredFile } from '../../domain/stored-file.js';
import { assertUsable } from '../../trust/index.js';
import type { Dependencies } from '../dependencies.js';
import { gather, type Gathered } from './gather.js';
import { itemsOf } from './plan.js';

const hashOf = (source: Content[1]): string =>
  Buffer.isBuffer(source) ? sha256(source) : (latestOf(source) ?? source).hash;

/** A part that would fail its own check is never stored. */
function streamChecked(store: FileStore, file: StoredFile): Readable {
  async function* chunks(): AsyncGenerator<Buffer> {
    const hash = createHash('sha256');
    for await (const chunk of streamFile(store, file) as AsyncIterable<Buffer>) {
      hash.update(chunk);
      yield chunk;
    }
    if (hash.digest('hex') === hashOf(file)) return;
    throw new Refusal(
      'internal_error',
      `The stored file ${hashOf(file)} is damaged. The operator must restore it from a backup.`,
    );
  }
  return Readable.from(chunks(), { objectMode: false });
}

/** Detached CAdES at B-LTA. */
async function seal(dependencies: Dependencies, organization: Manifest['organization'], content: Buffer) {
  const time = new Date();
  const { signer } = await dependencies.keys.sealOf(organization);
  assertUsable(signer.chain, time);
  const { options, sources } = await longTermFor(dependencies, organization.id);
  const terms = { format: 'cades', packaging: 'detached', level: 'LTA', reason: MANIFEST_REASON, time } as const;
  const input = {
    bytes: new Uint8Array(content),
    content,
    uploadSize: 0,
    name: organization.name,
    ...terms,
    ...options,
  };
  const { tail, protectedUntil } = await dependencies.pdf.run('sign', input, { ...sources, signer });
  return { signature: Buffer.from(tail), seal: sha256(signer.chain[0] ?? ''), protectedUntil };
}

export async function packPart(
  dependencies: Dependencies,
  archive: Archive,
  plan: Plan,
  number: number,
): Promise<Part> {
  const { files, records } = dependencies;
  const { id, organizationId, from, to } = archive;
  const organization = await records.organizations.find(organizationId);
  if (!organization) throw new Error(`The organization of archive ${id} is not on record`);
  const gathered: Gathered[] = [];
  for (const item of await itemsOf(files, plan, number))
    gathered.push(await gather(dependencies, organizationId, item));

  const contents: Content[] = [
    [INDEX_ENTRY, Buffer.from(indexOf(gathered))],
    ...gathered.flatMap((record) => record.contents),
  ];
  const manifest = asJson({
    version: 1,
    archiveId: id,
    organization: { id: organizationId, name: organization.name },
    from,
    to,
    part: number,
    parts: plan.parts,
    records: gathered.map(({ listed }) => listed),
    files: contents.map(([path, source]) => ({ path, sha256: hashOf(source) })),
  } satisfies Manifest);
  const { signature, ...sealed } = await seal(dependencies, organization, manifest);

  let size = 0;
  // Begun only once the store reads, so that no failure comes before anyone listens.
  async function* zip(): AsyncGenerator<Buffer> {
    const all: Content[] = [[MANIFEST_ENTRY, manifest], [SEAL_ENTRY, signature], ...contents];
    for await (const chunk of streamZip(files, all, new Date(), streamChecked) as AsyncIterable<Buffer>) {
      size += chunk.length;
      yield chunk;
    }
  }
  const hash = await files.put(zip());
  return { number, hash, size, records: gathered.length, ...sealed };
}
