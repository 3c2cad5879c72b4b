// The shared file store on real Postgres, with the two sides of each race stopped where it matters.
import { randomBytes, randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import type { FileStore } from '../../backends/files/file-store.js';
import { openFolderStore } from '../../backends/files/folder.js';
import { sha256 } from '../../domain/sha256.js';
import { createCipher } from '../../prisma/cipher.js';
import { openRecords, type Records } from '../../prisma/records.js';
import { releasedDatabase } from '../pki/released-database.js';
import { until } from '../support/client.js';
import { withPostgres } from '../support/postgres.js';
import { sharedStack } from '../support/shared-stack.js';
import { removeFolder, temporaryFolder } from '../support/stack.js';

const shared = sharedStack();
const folder = temporaryFolder();
let [records, files, organizationId, databaseUrl] = [] as unknown as [Records, FileStore, string, string];

const sql = (text: string, ...values: unknown[]) =>
  withPostgres({ databaseUrl }, async (client) => (await client.query(text, values)).rows);
const isStored = (hash: string) => existsSync(join(folder, hash.slice(0, 2), hash));
const sweep = (holder: string, remove = (hash: string) => files.remove(hash)) =>
  records.discards.sweep(holder, [organizationId], remove);

/** Two dossiers of the release, with one upload. Only an event names the values of an earlier round. */
const old = { first: randomUUID(), second: randomUUID(), upload: randomUUID() };
const [contract, values] = [randomBytes(9), randomBytes(9)];

beforeAll(async () => {
  const masterKey = randomBytes(32);
  ({ databaseUrl, organizationId } = await releasedDatabase(shared.stack, masterKey));
  await sql(
    `INSERT INTO "Upload" (id, "organizationId", name, hash, size, pages) VALUES ($1, $2, 'Lease', $3, 9, '[]')`,
    old.upload,
    organizationId,
    sha256(contract),
  );
  const snapshot = { message: '\0', round: { files: [{ id: old.upload, hash: sha256(contract) }] }, parent: null };
  for (const id of [old.first, old.second]) {
    await sql(
      `INSERT INTO "Dossier" (id, "organizationId", revision, snapshot, state, metadata, "createdAt", "verificationCode")
       VALUES ($1, $2, 2, $3, 'cancelled', '[]', now(), $4)`,
      id,
      organizationId,
      JSON.stringify(snapshot),
      id,
    );
    const data = id === old.first ? { values: sha256(values) } : {};
    await sql(`INSERT INTO "Event" VALUES ($1, 1, 'dossier.cancelled', now(), $2, '', '')`, id, data);
  }
  const answer = JSON.stringify({ powers: null, answer: { id: old.first } });
  await sql(
    `INSERT INTO "IdempotencyKey" (scope, key, fingerprint, seed, answer) VALUES ('old', 'k', 'f', $1, $2)`,
    randomUUID(),
    createCipher(masterKey).encrypt(answer, 'answer/old/k'),
  );
  const before = await openFolderStore(folder, async () => {});
  for (const bytes of [contract, values]) await before.put([bytes]);
  records = await openRecords(databaseUrl, masterKey);
  files = await openFolderStore(folder, (hash) => records.needs.claim([hash]));
});

afterAll(async () => {
  await records?.close();
  removeFolder(folder);
});

/** Stores the bytes for a holder who then gives them up. */
async function discarded(bytes: Buffer) {
  const holder = randomUUID();
  await records.needs.during((end) => files.put([bytes]).then(() => end('done')));
  await sql('INSERT INTO "Discard" VALUES ($1, $2)', sha256(bytes), holder);
  return holder;
}

test('an upgrade sets no time for anything, and knows what the old records need', async () => {
  expect(await records.retentionPolicies.of(organizationId)).toEqual({
    periodSeconds: null,
    unusedUploadSeconds: null,
  });
  await records.idempotencyKeys.indexOldAnswers();
  async function erase(id: string) {
    const target = { kind: 'dossier', id, organizationId } as const;
    await records.erasures.ask(target, randomUUID());
    await records.erasures.begin(target, new Date().toISOString(), '');
    return sweep(id);
  }
  expect(await erase(old.first)).toBe('done');
  expect([contract, values].map(sha256).map(isStored)).toEqual([true, false]);
  const repeat = records.idempotencyKeys.claim({ scope: 'old', key: 'k', fingerprint: 'f' });
  await expect(repeat).rejects.toMatchObject({ code: 'erased' });

  // A request that builds on the upload, and is then refused, holds it up and no more.
  await records.needs.during(async (end) => {
    expect((await records.uploads.take(organizationId, [old.upload])).size).toBe(1);
    expect(await erase(old.second)).toBe('later');
    expect(isStored(sha256(contract))).toBe(true);
    await end('refused');
  });
  expect(await records.discards.unattended()).toEqual([]);
  expect(await sweep(old.second)).toBe('done');
  expect(isStored(sha256(contract))).toBe(false);
});

test('a put that comes while its bytes are being removed waits, and then stores them again', async () => {
  const bytes = randomBytes(9);
  const isWaiting = `SELECT FROM pg_locks JOIN pg_database d ON d.oid = database
    WHERE NOT granted AND locktype = 'advisory' AND datname = current_database()`;
  let put: Promise<string> | undefined;
  await sweep(await discarded(bytes), async (hash) => {
    put = files.put([bytes]);
    await until('the put to wait for the removal', async () => (await sql(isWaiting)).length > 0, 10);
    await files.remove(hash);
  });
  expect(isStored(await put!)).toBe(true);
});

test('bytes that a request has put are not removed until it ends, or has lapsed', async () => {
  const bytes = randomBytes(9);
  const holder = await discarded(bytes);
  const hash = await records.needs.during(() => files.put([bytes]));
  await records.needs.abandon();
  expect([await sweep(holder), isStored(hash)]).toEqual(['later', true]);
  await sql(`UPDATE "Need" SET until = now() - interval '1 second' WHERE thing = $1`, hash);
  await records.needs.abandon();
  expect([await sweep(holder), isStored(hash)]).toEqual(['done', false]);
});

test('a removal that was cut off is finished by the next, and a hold stops one that is under way', async () => {
  const bytes = randomBytes(9);
  const holder = await discarded(bytes);
  const hold = { id: randomUUID(), kind: null, recordId: null, reason: 'Case', placedBy: randomUUID() };
  await records.holds.place(organizationId, hold);
  expect([await sweep(holder), isStored(sha256(bytes))]).toEqual(['stopped', true]);
  await records.holds.lift(organizationId, hold.id, hold.placedBy);
  const dies = (hash: string) => files.remove(hash).then(() => Promise.reject(new Error('Killed')));
  await expect(sweep(holder, dies)).rejects.toThrow('Killed');
  expect(await records.discards.unattended()).toContain(holder);
  expect(await sweep(holder)).toBe('done');
  expect(await records.discards.unattended()).not.toContain(holder);
});
