import type { Place } from '../domain/paging.js';
import type { TemplateTerms } from '../domain/template/schemas.js';
import type { Instant } from '../domain/time.js';
import { type Database, fromJson, toJson } from './database.js';
import type { Template as Row } from './generated/client.js';

export interface StoredTemplate extends Place {
  terms: TemplateTerms;
  updatedAt: Instant;
}

interface PageQuery {
  where: { organizationId: string; OR?: { createdAt: Instant | { lt: Instant }; id?: { lt: string } }[] };
  orderBy: [{ createdAt: 'desc' }, { id: 'desc' }];
  take: number;
}

export const newestFirst = (organizationId: string, take: number, after?: Place): PageQuery => ({
  where: {
    organizationId,
    OR: after && [{ createdAt: { lt: after.createdAt } }, { createdAt: after.createdAt, id: { lt: after.id } }],
  },
  orderBy: [{ createdAt: 'desc' }, { id: 'desc' }],
  take,
});

const toTemplate = ({ id, terms, createdAt, updatedAt }: Row): StoredTemplate => ({
  id,
  terms: fromJson<TemplateTerms>(terms),
  createdAt: createdAt.toISOString(),
  updatedAt: updatedAt.toISOString(),
});

export class Templates {
  constructor(private readonly db: Database) {}

  async create(organizationId: string, id: string, terms: TemplateTerms): Promise<void> {
    await this.db.prisma.template.createMany({
      data: { id, organizationId, terms: toJson(terms) },
      skipDuplicates: true,
    });
  }

  async replace(organizationId: string, id: string, terms: TemplateTerms): Promise<void> {
    const data = { terms: toJson(terms), updatedAt: new Date() };
    await this.db.prisma.template.updateMany({ where: { id, organizationId }, data });
  }

  async delete(organizationId: string, id: string): Promise<void> {
    await this.db.prisma.template.deleteMany({ where: { id, organizationId } });
  }

  async find(organizationId: string, id: string): Promise<StoredTemplate | null> {
    const row = await this.db.prisma.template.findUnique({ where: { id, organizationId } });
    return row && toTemplate(row);
  }

  async list(organizationId: string, count: number, after?: Place): Promise<StoredTemplate[]> {
    return (await this.db.prisma.template.findMany(newestFirst(organizationId, count, after))).map(toTemplate);
  }
}
