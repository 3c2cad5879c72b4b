import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { parse } from 'csv-parse/sync';
import { validate } from '../../trust/index.js';
import { material } from './material.js';

const read = (name: string) => readFileSync(material('corpus', 'signed', 'pades', name));
const rows: Record<string, string>[] = parse(read('EXPECTED.tsv'), { columns: true, delimiter: '\t', quote: false });

/** Every other file has only allowed changes. */
const SUSPICIOUS: Record<string, RegExp> = {
  'pdf-removed-pages.pdf': /Pages were .*removed/,
  'DSS1376-rev_n.pdf': /"Sig2" was added visibly, although the file was certified/,
  'timestamped-fields.pdf': /"signature2" was drawn over a page, and nobody signed it/,
};

test.each(rows.map((row) => [row.file, row] as const))('%s', async (name, row) => {
  // With no revocation source, no address in these files is asked.
  const { valid, signatures, documentTimestamps } = await validate(read(name));
  const fair = (integrity: string) =>
    integrity === 'unsupported' && /"unsupported"/.test(row.notes) ? 'broken' : integrity;
  expect(signatures.map(({ integrity }) => fair(integrity)).join()).toBe(row.verdicts);
  expect([signatures.length, documentTimestamps.length]).toEqual([+row.signatures, +row.document_timestamps]);
  // Nobody is trusted here.
  expect(valid).toBe(false);
  if (row.verdicts.includes('broken')) return;

  expect(documentTimestamps.filter(({ integrity }) => integrity !== 'intact')).toEqual([]);
  const objections = [...signatures, ...documentTimestamps].filter(({ changesAfter }) => changesAfter === 'suspicious');
  expect(objections.flatMap(({ changes }) => changes).join(' ')).toMatch(SUSPICIOUS[name] ?? /^$/);
});
