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

  /** Leaves an entry that is there already as it is. Gives whether it is new. */
  async add(organizationId: string, party: Party): Promise<boolean> {
    const data = { id: party.uuid, organizationId, party: toJson(party) };
    return (await this.db.prisma.addressBookEntry.createMany({ data, skipDuplicates: true })).count > 0;
  }

  async keep(organizationId: string, party: Party): Promise<void> {
    if (await this.add(organizationId, party)) return;
    const where = { id: party.uuid, organizationId };
    await this.db.prisma.addressBookEntry.updateMany({ where, data: { party: toJson(party) } });
  }
}
