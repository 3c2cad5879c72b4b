import { Readable } from 'node:stream';
import { z } from 'zod';
import { checkBatch } from '../../commands/batch/check.js';
import { cancelBatch, findBatch, startBatch } from '../../commands/batch/run.js';
import { BYTE_ORDER_MARK, csvLine } from '../../domain/batch/csv/write.js';
import { batchLimits } from '../../domain/batch/limits.js';
import { presentBatch, presentDryRun, presentRow } from '../../domain/batch/present.js';
import {
  batchAnswer,
  batchRequest,
  dryRunAnswer,
  dryRunQuery,
  rowAnswer,
  rowsQuery,
} from '../../domain/batch/schemas.js';
import type { RowState } from '../../domain/batch/state.js';
import { safeName } from '../../domain/file-names.js';
import type { Caller } from '../../domain/organization/caller.js';
import { pageOf, pageQuery } from '../../domain/paging.js';
import type { Batches, StoredBatch } from '../../prisma/batches.js';
import { type Call, Download, type Route, route } from '../http/route.js';
import { callerIn } from '../organization/access.js';

const batchOf = (call: Call<Caller>): Promise<StoredBatch> =>
  findBatch(call, { id: call.idOf('batchId'), organizationId: call.who.organization.id });

/** With the file's own headings and delimiter, so that its bad rows can be mended and sent as a new batch. */
async function* resultLines(batches: Batches, { batch, file }: StoredBatch, state?: RowState): AsyncGenerator<string> {
  const headings = ['Batch row', 'Batch result', 'Batch dossier', 'Batch error', ...file.columns];
  yield BYTE_ORDER_MARK + csvLine(headings, file.delimiter);
  for (let after: number | undefined = 0; after !== undefined;) {
    const rows = await batches.rows(batch, { state, after, limit: 500 });
    const cells = rows.map((row) => [
      `${row.number}`,
      row.state,
      row.dossierId ?? '',
      row.error?.detail ?? '',
      ...row.cells,
    ]);
    yield cells.map((line) => csvLine(line, file.delimiter)).join('');
    after = rows.at(-1)?.number;
  }
}

const access = callerIn('dossiers');
const all = { path: '/sign/v1/batches', access };
const one = { path: '/sign/v1/batches/{batchId}', access, answer: batchAnswer };

export const batchRoutes: Route[] = [
  route({
    ...all,
    method: 'post',
    operationId: 'createBatch',
    summary: 'Send a template to each row of a CSV file',
    description: `At most ${batchLimits.rows} rows. A dry run makes nothing, and answers with what it found.`,
    fileBytes: batchLimits.fileBytes,
    query: dryRunQuery,
    body: batchRequest,
    answer: z.union([batchAnswer, dryRunAnswer]),
    async handle(call) {
      const { body, query, request, form } = call;
      // An empty value is absent elsewhere. Here that would send a file that `?dryRun` was meant to check.
      const isDry = body.dryRun || query.dryRun || request.query.dryRun === '';
      const bytes = await form.bytes();
      return isDry
        ? presentDryRun(await checkBatch(call, body, bytes))
        : presentBatch(await startBatch(call, body, bytes));
    },
  }),
  route({
    ...all,
    method: 'get',
    operationId: 'listBatches',
    summary: 'List batches, newest first',
    query: pageQuery,
    answer: z.object({ batches: z.array(batchAnswer), nextCursor: z.string().nullable() }),
    async handle({ records, who, query }) {
      const { items, nextCursor } = await pageOf(query, async (count, after) =>
        (await records.batches.list(who.organization.id, count, after)).map(presentBatch),
      );
      return { batches: items, nextCursor };
    },
  }),
  route({
    ...one,
    method: 'get',
    operationId: 'getBatch',
    summary: "Read a batch's progress",
    handle: async (call) => presentBatch(await batchOf(call)),
  }),
  route({
    ...one,
    method: 'delete',
    operationId: 'cancelBatch',
    summary: 'Cancel a batch',
    description: 'No further row is sent. The dossiers that were sent go on.',
    handle: async (call) => presentBatch(await cancelBatch(call, (await batchOf(call)).batch)),
  }),
  route({
    method: 'get',
    path: '/sign/v1/batches/{batchId}/rows',
    operationId: 'listBatchRows',
    summary: "List each row's result, in the file's order",
    access,
    query: rowsQuery,
    answer: z.object({ rows: z.array(rowAnswer), nextCursor: z.string().nullable() }),
    async handle(call) {
      const { batch, file } = await batchOf(call);
      const { state, limit, cursor = 0 } = call.query;
      const found = await call.records.batches.rows(batch, { state, after: Number(cursor), limit: limit + 1 });
      const rows = found.slice(0, limit).map((row) => presentRow(row, file));
      return { rows, nextCursor: found.length > limit ? String(rows.at(-1)?.row) : null };
    },
  }),
  route({
    method: 'get',
    path: '/sign/v1/batches/{batchId}/csv',
    operationId: 'getBatchCsv',
    summary: "Download each row's result",
    access,
    query: rowsQuery.pick({ state: true }),
    answer: ['text/csv'],
    async handle(call) {
      const stored = await batchOf(call);
      const lines = Readable.from(resultLines(call.records.batches, stored, call.query.state));
      return new Download(lines, { type: 'text/csv', name: `${safeName(stored.batch.name)} results.csv` });
    },
  }),
];
