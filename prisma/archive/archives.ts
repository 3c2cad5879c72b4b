import { type Archive, partsIn } from '../../domain/archive/state.js';
import type { Commit, Subject } from '../../domain/lifecycle.js';
import type { Place } from '../../domain/paging.js';
import { commitChange, type Committed } from '../commit.js';
import { type Database, fromJson, toJson } from '../database.js';
import { appendEvents } from '../events.js';
import type { Prisma } from '../generated/client.js';
import { keepFiles } from '../retention/needs.js';
import { queueDeliveries } from '../webhook/queue.js';

async function all(
  client: Prisma.TransactionClient,
  where: Prisma.ArchiveWhereInput,
  take?: number,
): Promise<Archive[]> {
  const rows = await client.archive.findMany({ where, take, orderBy: [{ createdAt: 'desc' }, { id: 'desc' }] });
  return rows.map(({ snapshot }) => fromJson<Archive>(snapshot));
}

export class Archives {
  constructor(private readonly db: Database) {}

  async find(
    { id, organizationId }: Subject,
    client: Prisma.TransactionClient = this.db.prisma,
  ): Promise<Archive | null> {
    return (await all(client, { id, organizationId }))[0] ?? null;
  }

  /** Newest first. */
  list(organizationId: string, take: number, after?: Place): Promise<Archive[]> {
    const OR = after && [{ createdAt: { lt: after.createdAt } }, { createdAt: after.createdAt, id: { lt: after.id } }];
    return all(this.db.prisma, { organizationId, OR }, take);
  }

  /** Of an organization's, but for this one. */
  othersUnfinished({ id, organizationId }: Subject): Promise<number> {
    return this.db.prisma.archive.count({ where: { organizationId, endedAt: null, id: { not: id } } });
  }

  /** Across organizations: every archive whose workflow has something left to do, or had to by `dueBy`. */
  unfinished(dueBy?: Date): Promise<Archive[]> {
    return all(this.db.prisma, { dueAt: { not: null, lte: dueBy } });
  }

  commit({ state: archive, events, commandId, dueAt }: Commit<Archive>): Promise<Committed<Archive>> {
    const { id, organizationId, revision, createdAt, endedAt, to, keyId } = archive;
    const data = { revision, endedAt, dueAt, snapshot: toJson(archive) };
    return commitChange(this.db, id, commandId, {
      write: (tx) =>
        revision === 1
          ? tx.archive.createMany({ data: { id, organizationId, createdAt, ...data }, skipDuplicates: true })
          : tx.archive.updateMany({ where: { id, organizationId, revision: revision - 1 }, data }),
      read: (tx) => this.find(archive, tx),
      async announce(tx) {
        if (revision === 1 && keyId === null) {
          await tx.archiveSchedule.updateMany({
            where: { organizationId, nextFrom: { lt: to } },
            data: { nextFrom: to },
          });
        }
        await keepFiles(
          tx,
          id,
          partsIn(events).map(({ hash }) => hash),
        );
        const ending = (await appendEvents(tx, archive, events)).find(({ type }) => type === 'archive.completed');
        if (!ending) return [];
        const { hash: key, type, at, sequence } = ending;
        const body = (): string =>
          JSON.stringify({ type, timestamp: at, data: { archiveId: id, sequence, ...ending.data } });
        return queueDeliveries(tx, id, [{ key, organizationId, channel: 'sign', type, at, body }]);
      },
    });
  }
}
