import type { Database } from './database.js';

export class SentMessages {
  constructor(private readonly db: Database) {}

  async among(ids: string[]): Promise<Set<string>> {
    const rows = await this.db.prisma.sentMessage.findMany({ where: { id: { in: ids } }, select: { id: true } });
    return new Set(rows.map(({ id }) => id));
  }

  async add(id: string): Promise<void> {
    await this.db.prisma.sentMessage.createMany({ data: { id }, skipDuplicates: true });
  }
}
