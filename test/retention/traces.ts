// Looks for words wherever the service stores anything, with no knowledge of its tables or files.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { WorkflowNotFoundError } from '@temporalio/client';
import { withPostgres } from '../support/postgres.js';
import type { Stack } from '../support/stack.js';
import { withTemporal } from '../support/temporal.js';

const GRPC_NOT_FOUND = 5;

const spellings = (word: string) => [Buffer.from(word), Buffer.from(word, 'utf16le').swap16()];
const holds = (bytes: Buffer, words: string[]) => words.flatMap(spellings).some((word) => bytes.includes(word));

export function storedFiles({ dataDir }: Stack) {
  const root = join(dataDir, 'files');
  const paths = readdirSync(root, { recursive: true, encoding: 'utf8' }).filter((path) => /[\da-f]{64}$/.test(path));
  return new Map(paths.map((path) => [path.slice(-64), join(root, path)]));
}

const inTables = (stack: Stack, words: string[]) =>
  withPostgres(stack, async (client) => {
    // Postgres writes bytes, such as a certificate's, in hex.
    const patterns = words.flatMap((word) => [word, Buffer.from(word).toString('hex')]).map((word) => `%${word}%`);
    const { rows } = await client.query(`SELECT tablename FROM pg_tables WHERE schemaname = 'public'`);
    const found = [];
    for (const { tablename } of rows) {
      const { rowCount } = await client.query(`SELECT FROM "${tablename}" t WHERE t::text ILIKE ANY($1)`, [patterns]);
      if (rowCount) found.push(tablename);
    }
    return found;
  });

/** Payloads, summaries and search attributes are bytes, which JSON gives in base64. */
function bytesOf(value: unknown) {
  const json = JSON.stringify(value);
  const payloads = [...json.matchAll(/"data":"([\w+/=]+)"/g)].map(([, data]) => Buffer.from(data, 'base64'));
  return Buffer.concat([Buffer.from(json), ...payloads]);
}

const inTemporal = (stack: Stack, words: string[], since: string) =>
  withTemporal(stack, async ({ workflow }) => {
    const found = [];
    for await (const { workflowId, runId, raw } of workflow.list({ query: `StartTime >= "${since}"` })) {
      const history = await workflow
        .getHandle(workflowId, runId)
        .fetchHistory()
        .catch((error) => {
          // An erasure that is under way may have deleted it since it was listed.
          if (!(error instanceof WorkflowNotFoundError) && error.code !== GRPC_NOT_FOUND) throw error;
        });
      if (holds(bytesOf([raw, history]), words)) found.push(`Temporal: ${workflowId.split('/')[0]}`);
    }
    return found;
  });

/** The names of the places that hold any of the words. Of Temporal, the workflows that started `since`. */
export async function tracesOf(stack: Stack, words: string[], since: string) {
  const inFiles = [...storedFiles(stack).values()].some((path) => holds(readFileSync(path), words));
  const places = [...(await inTables(stack, words)), ...(await inTemporal(stack, words, since))];
  return [...new Set(places), ...(inFiles ? ['files'] : [])];
}
