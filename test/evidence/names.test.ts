import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { codeIn } from '../../domain/evidence/verification.js';
import { pathMaker } from '../../domain/evidence/zip-entries.js';

test('any names give paths that are safe and differ on every file system', () => {
  const parts = [
    '..',
    '.',
    '/',
    '\\',
    'a',
    'A',
    ' (2)',
    '.pdf',
    'é',
    'e\u0301',
    'CON',
    ' ',
    '\0',
    'C:',
    '字'.repeat(90),
  ];
  const name = fc.oneof(
    fc.string({ unit: fc.constantFrom(...parts), maxLength: 4 }),
    fc.constantFrom('Events.json', 'audit-report.pdf'),
  );
  const check = fc.property(fc.array(name, { maxLength: 40, size: 'max' }), (names) => {
    const pathOf = pathMaker();
    const paths = ['events.json', 'audit-report.pdf', ...names.map((one) => pathOf('', one))];
    expect(new Set(paths.map((path) => path.normalize('NFC').toLowerCase())).size).toBe(paths.length);
    const unsafe = /[\\/:\p{Cc}]|^\.|[. ]$|^$|^con(\.|$)/iu;
    expect(paths.filter((path) => unsafe.test(path) || Buffer.byteLength(path) > 255)).toEqual([]);
  });
  fc.assert(check, { seed: 4, numRuns: 200 });
});

test('a code is read as it is typed, and out of its link', () => {
  for (const typed of [' ol23 4567 89ab cdef', 'https://sign.example.com/verify?code=0123-4567-89AB-CDEF&from=qr']) {
    expect(codeIn(typed)).toBe('0123-4567-89AB-CDEF');
  }
});
