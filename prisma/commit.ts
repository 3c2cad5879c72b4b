import type { CommitResult } from '../domain/lifecycle.js';
import type { Database } from './database.js';
import type { Prisma } from './generated/client.js';
import type { Addressee } from './webhook/queue.js';

/** `toWake` are the webhooks that it gave something to deliver. */
export type Committed<State> = CommitResult<State> & { toWake?: Addressee[] };

interface Steps<State> {
  /** Counts no row when the stored revision is not the one before. */
  write(tx: Prisma.TransactionClient): Promise<{ count: number }>;
  read(tx: Prisma.TransactionClient): Promise<State | null>;
  announce(tx: Prisma.TransactionClient): Promise<Addressee[]>;
}

/** Writes a snapshot, the command's id, its events and all that is made from them, or none of these. */
export function commitChange<State>(
  { prisma }: Database,
  subjectId: string,
  commandId: string | null,
  steps: Steps<State>,
): Promise<Committed<State>> {
  return prisma.$transaction(async (tx): Promise<Committed<State>> => {
    const duplicate = commandId !== null && (await tx.command.count({ where: { subjectId, id: commandId } })) > 0;
    if (duplicate || (await steps.write(tx)).count === 0) {
      return { outcome: duplicate ? 'duplicate' : 'stale', stored: await steps.read(tx) };
    }
    if (commandId !== null) await tx.command.createMany({ data: { subjectId, id: commandId } });
    return { outcome: 'recorded', toWake: await steps.announce(tx) };
  });
}

export class Commands {
  constructor(private readonly db: Database) {}

  async wasApplied(subjectId: string, id: string): Promise<boolean> {
    return (await this.db.prisma.command.count({ where: { subjectId, id } })) > 0;
  }
}
