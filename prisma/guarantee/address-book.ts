import type { Party } from '../../domain/guarantee/state.js';
import { type Database, fromJson, toJson } from '../database.js';

export class AddressBook {
  constructor(private readonly db: Database) {}

  async find(organizationId: string, id: string): Promise<Party | null> {
    const row = await this.db.prisma.addressBookEntry.findUnique({ where: { id, organizationId } });
    return row && fromJson<Party>(row.party);
  }

  /** Oldest first. */
  async page(organizationId: string, { page, limit }: { page: number; limit: number }): Promise<Party[]> {
    const rows = await this.db.prisma.addressBookEntry.findMany({
      where: { organizationId },
      orderBy: [{ createdAt: 'asc' }, { id: 'asc' }],
      skip: page * limit,
      take: limit,
    });
    return rows.map(({ party }) => fromJson<Party>(party));
  }

  async keep(organizationId: string, party: Party): Promise<void> {
    const { prisma } = this.db;
    const data = { id: party.uuid, organizationId, party: toJson(party) };
    const { count } = await prisma.addressBookEntry.createMany({ data, skipDuplicates: true });
    if (count === 0) await prisma.addressBookEntry.updateMany({ where: { id: party.uuid, organizationId }, data });
  }
}
