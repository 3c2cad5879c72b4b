import { randomBytes } from 'node:crypto';
import { Refusal } from '../domain/errors.js';
import type { Key, Organization } from '../domain/organization/schemas.js';
import type { Cipher } from './cipher.js';
import type { Database } from './database.js';
import type { ApiKey as Row, Prisma } from './generated/client.js';

export interface Credentials {
  keyId: string;
  secret: string;
  apiKey: string;
}

export function newKeyRow(
  cipher: Cipher,
  organizationId: string,
  id: string,
  name: string | null,
): Prisma.ApiKeyCreateManyInput {
  return { id, organizationId, name, secret: cipher.encrypt(randomBytes(32).toString('hex'), `api-key/${id}`) };
}

export function readCredentials(cipher: Cipher, { id, secret: stored }: Row): Credentials {
  const secret = cipher.decrypt(stored, `api-key/${id}`).toString();
  return { keyId: id, secret, apiKey: `${id}.${secret}` };
}

function toKey({ id, name, createdAt, revokedAt }: Row): Key {
  return { id, keyId: id, name, createdAt: createdAt.toISOString(), revokedAt: revokedAt?.toISOString() ?? null };
}

export class ApiKeys {
  constructor(private readonly db: Database) {}

  async create(organizationId: string, id: string, name: string | null): Promise<Key & Credentials> {
    const { prisma, cipher } = this.db;
    await prisma.apiKey.createMany({ data: newKeyRow(cipher, organizationId, id, name), skipDuplicates: true });
    const row = await prisma.apiKey.findUniqueOrThrow({ where: { id, organizationId } });
    return { ...toKey(row), ...readCredentials(cipher, row) };
  }

  /** The one query that is not scoped to an organization, since it finds out which. */
  async findActive(id: string): Promise<{ secret: string; organization: Organization } | null> {
    const row = await this.db.prisma.apiKey.findUnique({
      where: { id, revokedAt: null },
      include: { organization: true },
    });
    if (!row) return null;
    const organization = { ...row.organization, createdAt: row.organization.createdAt.toISOString() };
    return { secret: readCredentials(this.db.cipher, row).secret, organization };
  }

  async list(organizationId: string): Promise<Key[]> {
    const rows = await this.db.prisma.apiKey.findMany({ where: { organizationId }, orderBy: { createdAt: 'asc' } });
    return rows.map(toKey);
  }

  revoke(organizationId: string, id: string): Promise<Key | null> {
    return this.db.prisma.$transaction(async (tx) => {
      // Two keys that revoke each other at once must not lock the organization out.
      await tx.$queryRaw`SELECT 1 FROM "Organization" WHERE id = ${organizationId}::uuid FOR NO KEY UPDATE`;
      const row = await tx.apiKey.findUnique({ where: { id, organizationId } });
      if (!row || row.revokedAt) return row && toKey(row);
      if ((await tx.apiKey.count({ where: { organizationId, revokedAt: null } })) === 1) {
        throw new Refusal('last_key', "This is the organization's only key. Create another one first.");
      }
      return toKey(await tx.apiKey.update({ where: { id }, data: { revokedAt: new Date() } }));
    });
  }
}
