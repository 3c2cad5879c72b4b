import { derivedId } from '../../domain/derived-id.js';
import type { Viewer } from '../../domain/guarantee/audience.js';
import type { Connection } from '../../domain/guarantee/connections.js';
import { noticesOf } from '../../domain/guarantee/notifications.js';
import type { Database } from '../database.js';
import type { Prisma } from '../generated/client.js';
import type { Addressee } from '../webhook/queue.js';
import { notify } from './notifications.js';

type Pair = Record<'applicantId' | 'guarantorId', string>;
type Standing = Pick<Connection, 'status' | 'customerId'>;

/** Two organizations have one connection in each direction. */
export const connectionIdOf = ({ applicantId, guarantorId }: Pair): string => derivedId(applicantId, guarantorId);

export class Connections {
  constructor(private readonly db: Database) {}

  /** Oldest first. */
  async list({ role, partyId }: Viewer, id?: string): Promise<Connection[]> {
    const { prisma } = this.db;
    const where: Prisma.ConnectionWhereInput = { id, [`${role}Id`]: partyId };
    const rows = await prisma.connection.findMany({ where, orderBy: { createdAt: 'asc' } });
    const ids = rows.flatMap(({ applicantId, guarantorId }) => [applicantId, guarantorId]);
    const names = new Map(
      (await prisma.organization.findMany({ where: { id: { in: ids } } })).map((found) => [found.id, found.name]),
    );
    const party = (uuid: string): Connection['applicant'] => ({ uuid, name: names.get(uuid) ?? '' });
    return rows.map((row) => ({
      connectionId: row.id,
      status: row.status as Connection['status'],
      applicant: party(row.applicantId),
      guarantor: party(row.guarantorId),
      customerId: row.customerId,
      createdAt: row.createdAt.toISOString(),
    }));
  }

  /** `next` gives null to leave it as it is. Both parties are notified of a change. Gives the webhooks to wake. */
  change(pair: Pair, next: (present: Standing | null) => Standing | null, publicUrl: string): Promise<Addressee[]> {
    const id = connectionIdOf(pair);
    return this.db.prisma.$transaction(async (tx) => {
      await tx.$executeRaw`SELECT pg_advisory_xact_lock(hashtextextended(${id}, 0))`;
      const standing = next((await tx.connection.findUnique({ where: { id } })) as Standing | null);
      if (!standing) return [];
      await tx.connection.upsert({ where: { id }, create: { id, ...pair, ...standing }, update: standing });
      const data = { audience: { applicant: pair.applicantId, guarantor: pair.guarantorId } };
      const event = { type: `connection.${standing.status.toLowerCase()}`, at: new Date().toISOString(), data };
      return notify(tx, id, noticesOf(id, [event]), publicUrl);
    });
  }
}
