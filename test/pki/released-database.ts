// A database as version 0.1.0 left it: a root, an issuing CA and a seal, with no pointers and no register.
import { createHash, randomUUID } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { derivedId } from '../../domain/derived-id.js';
import { createCipher } from '../../prisma/cipher.js';
import { createIssuingAuthority, createRootAuthority, issueSeal } from '../../trust/x509/index.js';
import { withPostgres } from '../support/postgres.js';
import { ROOT } from '../support/stack.js';

const MIGRATIONS = join(ROOT, 'prisma/migrations');
const yearsAgo = (years: number) => new Date(Date.now() - years * 365 * 86_400_000);

export async function newDatabase(server: { databaseUrl: string }) {
  const name = `pki_${randomUUID().slice(0, 8)}`;
  await withPostgres(server, (client) => client.query(`CREATE DATABASE ${name}`));
  return Object.assign(new URL(server.databaseUrl), { pathname: name }).href;
}

export async function releasedDatabase(server: { databaseUrl: string }, masterKey: Buffer, years = 2) {
  const [databaseUrl, organizationId] = [await newDatabase(server), randomUUID()];
  const root = await createRootAuthority({ name: 'Countersign 0a1b2c3d Root CA', now: yearsAgo(years) });
  const issuing = await createIssuingAuthority(root, { name: 'Countersign 0a1b2c3d Issuing CA', now: yearsAgo(years) });
  const seal = await issueSeal(issuing, { organization: 'Old Lettings', now: yearsAgo(1) });

  await withPostgres({ databaseUrl }, async (client) => {
    await client.query(`CREATE TABLE _prisma_migrations
      (id text, checksum text, migration_name text, finished_at timestamptz, applied_steps_count int)`);
    for (const name of readdirSync(MIGRATIONS).filter((folder) => /^000[1-7]_/.test(folder))) {
      const sql = readFileSync(join(MIGRATIONS, name, 'migration.sql'), 'utf8');
      const checksum = createHash('sha256').update(sql).digest('hex');
      await client.query(sql);
      await client.query('INSERT INTO _prisma_migrations VALUES ($1, $2, $1, now(), 1)', [name, checksum]);
    }
    await client.query(`INSERT INTO "Organization" (id, name, "timeZone") VALUES ($1, 'Old Lettings', 'UTC')`, [
      organizationId,
    ]);
    for (const [role, { privateKey, chain }] of Object.entries({ root, issuing, seal })) {
      const owner = role === 'seal' ? organizationId : null;
      const id = derivedId(owner ?? 'ca', role);
      await client.query(
        'INSERT INTO "SigningKey" (id, "organizationId", role, "privateKey", chain) VALUES ($1, $2, $3, $4, $5)',
        [id, owner, role, createCipher(masterKey).encrypt(privateKey, `signing-key/${id}`), chain],
      );
    }
  });
  return { databaseUrl, organizationId, root, issuing, seal };
}
