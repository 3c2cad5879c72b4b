import { type ChainedEvent, extendChain } from '../domain/event-chain.js';
import type { NewEvent, Subject } from '../domain/lifecycle.js';
import { type Database, fromJson } from './database.js';
import type { Prisma } from './generated/client.js';
import { type Addressee, queueDeliveries } from './webhook/queue.js';

/**
 * Call this with the subject's row locked, so that its chain cannot fork. The events' deliveries are queued with them.
 * Gives the webhooks to wake after the commit.
 */
export async function appendEvents(
  tx: Prisma.TransactionClient,
  subject: Subject,
  events: NewEvent[],
  bodyOf: (event: ChainedEvent) => string,
): Promise<Addressee[]> {
  if (events.length === 0) return [];
  const { id: subjectId, organizationId } = subject;
  // In one query, so that an organization with no webhook pays for no other.
  const [found] = await tx.$queryRaw<{ head: Pick<ChainedEvent, 'sequence' | 'hash'> | null; isHeard: boolean }[]>`
    SELECT EXISTS (SELECT FROM "Webhook" WHERE "organizationId" = ${organizationId}::uuid AND enabled) AS "isHeard",
      (SELECT json_build_object('sequence', sequence, 'hash', hash) FROM "Event"
        WHERE "subjectId" = ${subjectId}::uuid ORDER BY sequence DESC LIMIT 1) AS head`;
  const chained = extendChain(subjectId, found?.head ?? null, events);
  await tx.event.createMany({ data: chained.map((event) => ({ ...event, subjectId })) });
  return found?.isHeard ? queueDeliveries(tx, subject, chained, bodyOf) : [];
}

export class Events {
  constructor(private readonly db: Database) {}

  /** Takes a record that was read within its organization, never a bare id. */
  async of(subject: { id: string; organizationId: string }): Promise<ChainedEvent[]> {
    const rows = await this.db.prisma.event.findMany({
      where: { subjectId: subject.id },
      orderBy: { sequence: 'asc' },
    });
    return rows.map(({ sequence, type, at, data, dataHash, hash }) => ({
      sequence,
      type,
      at: at.toISOString(),
      data: fromJson<NewEvent['data']>(data),
      dataHash,
      hash,
    }));
  }
}
