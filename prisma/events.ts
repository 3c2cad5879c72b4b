import { type ChainedEvent, extendChain } from '../domain/event-chain.js';
import type { NewEvent, Subject } from '../domain/lifecycle.js';
import { type Database, fromJson } from './database.js';
import type { Prisma } from './generated/client.js';

/** Call this with the subject's row locked, so that its chain cannot fork. */
export async function appendEvents(
  tx: Prisma.TransactionClient,
  { id: subjectId }: Subject,
  events: NewEvent[],
): Promise<ChainedEvent[]> {
  if (events.length === 0) return [];
  const head = await tx.event.findFirst({
    where: { subjectId },
    orderBy: { sequence: 'desc' },
    select: { sequence: true, hash: true },
  });
  const chained = extendChain(subjectId, head, events);
  await tx.event.createMany({ data: chained.map((event) => ({ ...event, subjectId })) });
  return chained;
}

export class Events {
  constructor(private readonly db: Database) {}

  /** Takes a record that was read within its organization, never a bare id. */
  async of(subject: { id: string; organizationId: string }): Promise<ChainedEvent[]> {
    const rows = await this.db.prisma.event.findMany({
      where: { subjectId: subject.id },
      orderBy: { sequence: 'asc' },
    });
    return rows.map(({ sequence, type, at, data, dataHash, hash, erased }) => ({
      sequence,
      type,
      at: at.toISOString(),
      data: fromJson<NewEvent['data']>(data),
      dataHash,
      hash,
      ...(erased && { erased }),
    }));
  }
}
