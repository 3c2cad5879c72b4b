import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { parse } from 'csv-parse/sync';
import { extendCades, extractContent, readCades } from '../../trust/cms/cades.js';
import { parseSignedData } from '../../trust/cms/structure.js';
import { validate } from '../../trust/validate.js';
import { testAuthority } from '../support/authority.js';
import { testWith } from '../support/tools.js';
import { flipped, stampsOf } from '../trust/cades/making.js';
import { openssl, put } from '../trust/openssl.js';
import { material } from './material.js';

const read = (name) => readFileSync(material('corpus', 'signed', 'cades', name));
const rows = parse(read('EXPECTED.tsv'), { columns: true, delimiter: '\t', quote: false }).map((row) => ({
  ...row,
  bytes: read(row.file),
  content: row.detached_content ? read(row.detached_content) : undefined,
}));
const intact = rows.filter(({ verdicts }) => !verdicts.includes('broken'));
const authority = await testAuthority();
const integrities = (found) => found.map(({ integrity }) => integrity);

test.each(rows)('$file is $verdicts', async ({ bytes, content, verdicts }) => {
  const { valid, signatures } = await validate(bytes, { content });
  expect(integrities(signatures).join()).toBe(verdicts);
  // No root is trusted.
  expect(valid).toBe(false);
});

test.each(intact)("$file: its producer's timestamps and countersignatures verify", ({ bytes, content, features }) => {
  for (const { timestamps, countersignatures } of readCades(bytes, { content }).signatures) {
    expect(integrities([...timestamps, ...countersignatures]).filter((verdict) => verdict !== 'intact')).toEqual([]);
    expect(timestamps.filter(({ kind }) => kind === 'archive')).toHaveLength(features.split('archive-').length - 1);
    expect(timestamps.some(({ kind }) => kind === 'signature')).toBe(features.includes('sig-timestamp'));
    expect(countersignatures.length > 0).toBe(features.includes('countersignature'));
  }
});

test.each(intact)('$file breaks with one bit of its content or its value', ({ bytes, content }) => {
  const changed = content
    ? readCades(bytes, { content: flipped(content, content) })
    : readCades(flipped(bytes, extractContent(bytes).subarray(0, 500)));
  for (const signature of changed.signatures) {
    expect(signature.integrity).toBe('broken');
    expect(stampsOf(signature)).not.toContain('archive intact');
  }
  const forged = flipped(bytes, parseSignedData(bytes).signers[0].signature);
  expect(integrities(readCades(forged, { content }).signatures)).toContain('broken');
});

testWith('openssl').each(intact)('$file is extended to LTA, and all that it had still verifies', async (row) => {
  const { bytes, content } = row;
  // Only our own authority is trusted, so nothing is asked about the file's certificates.
  const extended = await extendCades(bytes, { ...authority, content, level: 'LTA', allowMissingRevocation: true });
  const before = readCades(bytes, { content }).signatures;
  for (const [index, signature] of readCades(extended, { content }).signatures.entries()) {
    const had = stampsOf(before[index]);
    expect(stampsOf(signature)).toEqual([...(had.length > 0 ? had : ['signature intact']), 'archive intact']);
  }
  put('extended', extended);
  put('content', content ?? '');
  const verified = openssl(
    `cms -verify -noverify -binary -inform DER -in extended${content ? ' -content content' : ''}`,
  );
  expect(verified.equals(content ?? extractContent(bytes))).toBe(true);
});
