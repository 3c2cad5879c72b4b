import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { parse } from 'csv-parse/sync';
import { extendXades, readXades } from '../../trust/xml/xades.js';
import { testAuthority } from '../support/authority.js';
import { material } from './material.js';

const read = (name: string) => readFileSync(material('corpus', 'signed', 'xades', name));
const rows: any[] = parse(read('EXPECTED.tsv'), { columns: true, delimiter: '\t', quote: false });
const sound = rows.filter(({ verdicts }) => !verdicts.includes('broken'));
const stampsOf = (bytes) => readXades(bytes).signatures.flatMap(({ timestamps }) => timestamps);

test.each(rows)('$file is $verdicts', ({ file, verdicts }) => {
  expect(readXades(read(file)).signatures.map(({ integrity }) => integrity)).toEqual(verdicts.split(','));
});

test.each(sound)(
  'in $file, each timestamp is over what we compute, and nothing is suspicious',
  ({ file, features }) => {
    const stamps = stampsOf(read(file));
    expect(stamps.filter(({ integrity }) => integrity !== 'intact')).toEqual([]);
    const has = (wanted: string) => stamps.some(({ kind }) => kind === wanted);
    expect(['signature', 'references', 'archive'].map(has)).toEqual(
      ['SignatureTimeStamp', 'SigAndRefsTimeStamp', 'ArchiveTimeStamp'].map((name) => features.includes(name)),
    );
    expect(readXades(read(file)).signatures.map(({ changesAfter }) => changesAfter)).not.toContain('suspicious');
  },
);

// Only the test authority, in this process, is asked about revocation: their roots are not trusted here.
test.each(sound.filter(({ file }) => !file.includes('xades111')))('$file is extended to LTA', async ({ file }) => {
  const options = { ...(await testAuthority()), level: 'LTA', allowMissingRevocation: true } as const;
  const extended = await extendXades(read(file), options);
  for (const { integrity, timestamps } of readXades(extended).signatures) {
    expect(new Set([integrity, ...timestamps.map((stamp) => stamp.integrity)])).toEqual(new Set(['intact']));
    expect(timestamps.at(-1)).toMatchObject({ kind: 'archive' });
  }
  expect(stampsOf(extended).length).toBeGreaterThan(stampsOf(read(file)).length);
});
