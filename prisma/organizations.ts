import type { Organization } from '../domain/organization/schemas.js';
import { type Credentials, newKeyRow, readCredentials } from './api-keys.js';
import type { Database } from './database.js';
import type { Organization as Row } from './generated/client.js';

export const toOrganization = (row: Row): Organization => ({ ...row, createdAt: row.createdAt.toISOString() });

export class Organizations {
  constructor(private readonly db: Database) {}

  /** With its first key. The same ids again give the same organization and key. */
  async create(data: Omit<Organization, 'createdAt'>, keyId: string): Promise<Organization & Credentials> {
    const { prisma, cipher } = this.db;
    const [, , organization, key] = await prisma.$transaction([
      prisma.organization.createMany({ data, skipDuplicates: true }),
      prisma.apiKey.createMany({
        data: newKeyRow(cipher, data.id, { id: keyId, name: null, scopes: null }),
        skipDuplicates: true,
      }),
      prisma.organization.findUniqueOrThrow({ where: { id: data.id } }),
      prisma.apiKey.findUniqueOrThrow({ where: { id: keyId } }),
    ]);
    return { ...toOrganization(organization), ...readCredentials(cipher, key) };
  }

  async find(id: string): Promise<Organization | null> {
    const row = await this.db.prisma.organization.findUnique({ where: { id } });
    return row && toOrganization(row);
  }

  async list(): Promise<Organization[]> {
    return (await this.db.prisma.organization.findMany({ orderBy: { createdAt: 'asc' } })).map(toOrganization);
  }
}
