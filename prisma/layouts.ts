import type { Field } from '../domain/dossier/fields/layout.js';
import { type Database, fromJson, toJson } from './database.js';
import { claim } from './retention/needs.js';

export class Layouts {
  constructor(private readonly db: Database) {}

  async create(organizationId: string, id: string, fields: Field[]): Promise<void> {
    const data = { id, organizationId, fields: toJson(fields) };
    await claim(this.db, [id]);
    await this.db.prisma.layout.createMany({ data, skipDuplicates: true });
  }

  async get(organizationId: string, id: string): Promise<Field[]> {
    const row = await this.db.prisma.layout.findUniqueOrThrow({ where: { id, organizationId } });
    return fromJson<Field[]>(row.fields);
  }
}
