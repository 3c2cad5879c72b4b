import { expect, test } from '@jest/globals';
import { readableText } from '../../domain/readable-text.js';

test.each<[string, Buffer, boolean, string | null]>([
  ['UTF-8 with a mark', Buffer.from('\ufeffZoë\r\n'), true, 'Zoë\n'],
  ['UTF-16', Buffer.from('\ufeffZoë', 'utf16le'), true, 'Zoë'],
  [
    'declared Latin-1',
    Buffer.from('<?xml version="1.0" encoding="ISO-8859-1"?>ë', 'latin1'),
    true,
    expect.stringMatching(/>ë$/) as any,
  ],
  ['a beginning that ends within a letter', Buffer.from('Zoë').subarray(0, 3), false, 'Zo'],
  ['text that reorders itself', Buffer.from('\u202e100'), true, '\ufffd100'],
  ['an encoding that is not named', Buffer.from('Zoë', 'latin1'), true, null],
  ['a ZIP', Buffer.from('PK\x03\x04'), true, null],
])('a file of %s is shown as it reads, or not at all', (_what, bytes, isWhole, text) => {
  expect(readableText(bytes, isWhole)).toEqual(text);
});
