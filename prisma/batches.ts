import type { FileReading } from '../domain/batch/schemas.js';
import type { Batch, Row, RowResult, RowState } from '../domain/batch/state.js';
import type { Commit, CommitResult, Subject } from '../domain/lifecycle.js';
import type { Place } from '../domain/paging.js';
import type { TemplateTerms } from '../domain/template/schemas.js';
import { type Database, fromJson, toJson } from './database.js';
import type { Prisma } from './generated/client.js';
import { newestFirst } from './templates.js';

export interface StoredBatch {
  batch: Batch;
  file: FileReading;
}

/** Prisma builds each statement on the event loop, so none may be long. */
const ROWS_A_STATEMENT = 200;

const select = { snapshot: true, file: true };

const toBatch = ({ snapshot, file }: Record<keyof typeof select, Prisma.JsonValue>): StoredBatch => ({
  batch: fromJson<Batch>(snapshot),
  file: fromJson<FileReading>(file),
});

/** The methods for rows take a batch that was read within its organization, never a bare id. */
export class Batches {
  constructor(private readonly db: Database) {}

  /** Writes the batch with all its rows, or nothing. A repeat changes nothing. */
  async create({ batch, file }: StoredBatch, template: TemplateTerms, rows: Row[]): Promise<void> {
    const { id, organizationId, revision, createdAt } = batch;
    const json = { snapshot: toJson(batch), template: toJson(template), file: toJson(file) };
    await this.db.prisma.$transaction(
      async (tx) => {
        const data = { id, organizationId, revision, createdAt, dueAt: createdAt, ...json };
        if ((await tx.batch.createMany({ data, skipDuplicates: true })).count === 0) return;
        for (let at = 0; at < rows.length; at += ROWS_A_STATEMENT) {
          await tx.batchRow.createMany({
            data: rows.slice(at, at + ROWS_A_STATEMENT).map(({ request, error, ...row }) => ({
              ...row,
              batchId: id,
              request: request ? toJson(request) : undefined,
              error: error ? toJson(error) : undefined,
            })),
          });
        }
      },
      { timeout: 120_000 },
    );
  }

  async find({ id, organizationId }: Subject): Promise<StoredBatch | null> {
    const row = await this.db.prisma.batch.findUnique({ where: { id, organizationId }, select });
    return row && toBatch(row);
  }

  async templateOf({ id, organizationId }: Subject): Promise<TemplateTerms> {
    const where = { id, organizationId };
    const { template } = await this.db.prisma.batch.findUniqueOrThrow({ where, select: { template: true } });
    return fromJson<TemplateTerms>(template);
  }

  async list(organizationId: string, count: number, after?: Place): Promise<StoredBatch[]> {
    return (await this.db.prisma.batch.findMany({ ...newestFirst(organizationId, count, after), select })).map(toBatch);
  }

  countRunning(organizationId: string): Promise<number> {
    return this.db.prisma.batch.count({ where: { organizationId, dueAt: { not: null } } });
  }

  /** Every command of a batch can be applied twice, so their ids are not kept. */
  commit({ state: batch, dueAt }: Commit<Batch>): Promise<CommitResult<Batch>> {
    const { id, organizationId, revision } = batch;
    return this.db.prisma.$transaction(async (tx): Promise<CommitResult<Batch>> => {
      const data = { revision, dueAt, snapshot: toJson(batch) };
      const { count } = await tx.batch.updateMany({ where: { id, organizationId, revision: revision - 1 }, data });
      if (count === 0) {
        const row = await tx.batch.findUnique({ where: { id, organizationId }, select });
        return { outcome: 'stale', stored: row && toBatch(row).batch };
      }
      if (batch.state === 'cancelled') {
        await tx.batchRow.updateMany({ where: { batchId: id, state: 'waiting' }, data: { state: 'cancelled' } });
      }
      return { outcome: 'recorded' };
    });
  }

  /** In the file's order. */
  async rows(batch: Subject, filter: { state?: RowState; after?: number; limit: number }): Promise<Row[]> {
    const rows = await this.db.prisma.batchRow.findMany({
      where: { batchId: batch.id, state: filter.state, number: { gt: filter.after } },
      orderBy: { number: 'asc' },
      take: filter.limit,
    });
    return rows.map(({ number, state, cells, request, dossierId, error }) => ({
      number,
      state: state as RowState,
      cells: fromJson<Row['cells']>(cells),
      request: fromJson<Row['request']>(request),
      dossierId,
      error: fromJson<Row['error']>(error),
    }));
  }

  /** The first result stands. */
  async settleRow(batch: Subject, number: number, { error, ...result }: RowResult): Promise<void> {
    const data = { ...result, error: error ? toJson(error) : undefined };
    await this.db.prisma.batchRow.updateMany({ where: { batchId: batch.id, number, state: 'waiting' }, data });
  }

  countRows(batch: Subject, state: RowState): Promise<number> {
    return this.db.prisma.batchRow.count({ where: { batchId: batch.id, state } });
  }

  /** Across organizations: every batch that has not ended or, with `dueBy`, had something to do by then. */
  async unfinished(dueBy?: Date): Promise<Batch[]> {
    const where = { dueAt: { not: null, lte: dueBy } };
    const rows = await this.db.prisma.batch.findMany({ where, select: { snapshot: true } });
    return rows.map(({ snapshot }) => fromJson<Batch>(snapshot));
  }
}
