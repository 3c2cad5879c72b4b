import { randomBytes } from 'node:crypto';
import { Refusal } from '../domain/errors.js';
import { type KeyRole, keyRoles, SCOPES_OF } from '../domain/organization/roles.js';
import type { Key, Organization } from '../domain/organization/schemas.js';
import type { Cipher } from './cipher.js';
import type { Database } from './database.js';
import type { ApiKey as Row, Prisma } from './generated/client.js';

export interface Credentials {
  keyId: string;
  secret: string;
  apiKey: string;
}

export type NewKey = Pick<Key, 'id' | 'name' | 'scopes'> & { role?: KeyRole | undefined };

/** How a role stands among the stored scopes. No scope at all is `admin`. */
const markOf = (role: KeyRole): string[] => (role === 'admin' ? [] : [`role:${role}`]);

export interface ActiveKey {
  /** The present one and, for a while after a rotation, the one before. */
  secrets: string[];
  scopes: string[] | null;
  organization: Organization;
}

const newSecret = (cipher: Cipher, id: string): Uint8Array<ArrayBuffer> =>
  cipher.encrypt(randomBytes(32).toString('hex'), `api-key/${id}`);

const readSecret = (cipher: Cipher, id: string, stored: Uint8Array): string =>
  cipher.decrypt(stored, `api-key/${id}`).toString();

export function newKeyRow(
  cipher: Cipher,
  organizationId: string,
  { id, name, scopes, role }: NewKey,
): Prisma.ApiKeyCreateManyInput {
  return { id, organizationId, name, scopes: role ? markOf(role) : (scopes ?? []), secret: newSecret(cipher, id) };
}

export function readCredentials(cipher: Cipher, row: Row): Credentials {
  const secret = readSecret(cipher, row.id, row.secret);
  return { keyId: row.id, secret, apiKey: `${row.id}.${secret}` };
}

function toKey({ id, name, scopes, oldSecretExpiresAt, createdAt, revokedAt }: Row): Key {
  const role = keyRoles.find((one) => markOf(one).join() === scopes.join()) ?? null;
  return {
    id,
    keyId: id,
    name,
    scopes: role ? SCOPES_OF[role] : scopes,
    role,
    oldSecretExpiresAt: oldSecretExpiresAt?.toISOString() ?? null,
    createdAt: createdAt.toISOString(),
    revokedAt: revokedAt?.toISOString() ?? null,
  };
}

export class ApiKeys {
  constructor(private readonly db: Database) {}

  async create(organizationId: string, key: NewKey): Promise<Key & Credentials> {
    const { prisma, cipher } = this.db;
    await prisma.apiKey.createMany({ data: newKeyRow(cipher, organizationId, key), skipDuplicates: true });
    return this.withCredentials(organizationId, key.id);
  }

  /** The one query that is not scoped to an organization, since it finds out which. */
  async findActive(id: string): Promise<ActiveKey | null> {
    const row = await this.db.prisma.apiKey.findUnique({
      where: { id, revokedAt: null },
      include: { organization: true },
    });
    if (!row) return null;
    const { secret, oldSecret, oldSecretExpiresAt } = row;
    const stored = oldSecret && oldSecretExpiresAt && oldSecretExpiresAt > new Date() ? [secret, oldSecret] : [secret];
    return {
      secrets: stored.map((one) => readSecret(this.db.cipher, id, one)),
      scopes: toKey(row).scopes,
      organization: { ...row.organization, createdAt: row.organization.createdAt.toISOString() },
    };
  }

  async find(organizationId: string, id: string): Promise<Key | null> {
    const row = await this.db.prisma.apiKey.findUnique({ where: { id, organizationId } });
    return row && toKey(row);
  }

  async list(organizationId: string): Promise<Key[]> {
    const rows = await this.db.prisma.apiKey.findMany({ where: { organizationId }, orderBy: { createdAt: 'asc' } });
    return rows.map(toKey);
  }

  /** The same `rotationId` again changes nothing, so a repeat does not push the caller's secret out. */
  async rotate(organizationId: string, id: string, rotationId: string, oldExpiresAt: Date): Promise<Key & Credentials> {
    await this.db.prisma.$executeRaw`
      UPDATE "ApiKey" SET "oldSecret" = secret, "oldSecretExpiresAt" = ${oldExpiresAt.toISOString()}::timestamptz,
        secret = ${newSecret(this.db.cipher, id)}, "rotationId" = ${rotationId}::uuid
      WHERE id = ${id}::uuid AND "organizationId" = ${organizationId}::uuid
        AND "rotationId" IS DISTINCT FROM ${rotationId}::uuid`;
    return this.withCredentials(organizationId, id);
  }

  async wasRotatedBy(id: string, rotationId: string): Promise<boolean> {
    return (await this.db.prisma.apiKey.count({ where: { id, rotationId } })) > 0;
  }

  /** A sub-account may lose its last key, since its platform can still act for it. */
  revoke(organizationId: string, id: string, mayBeLast = false): Promise<Key> {
    return this.db.prisma.$transaction(async (tx) => {
      // Two keys that revoke each other at once must not lock the organization out.
      await tx.$queryRaw`SELECT 1 FROM "Organization" WHERE id = ${organizationId}::uuid FOR NO KEY UPDATE`;
      const row = await tx.apiKey.findUniqueOrThrow({ where: { id, organizationId } });
      if (row.revokedAt) return toKey(row);
      const others = { organizationId, revokedAt: null, scopes: { isEmpty: true }, id: { not: id } };
      if (!mayBeLast && (await tx.apiKey.count({ where: others })) === 0) {
        throw new Refusal(
          'last_key',
          "This is the organization's only key with every scope. Create another one first.",
        );
      }
      return toKey(await tx.apiKey.update({ where: { id }, data: { revokedAt: new Date() } }));
    });
  }

  private async withCredentials(organizationId: string, id: string): Promise<Key & Credentials> {
    const row = await this.db.prisma.apiKey.findUniqueOrThrow({ where: { id, organizationId } });
    return { ...toKey(row), ...readCredentials(this.db.cipher, row) };
  }
}
