// Viewers repair a file that they find damaged, and then take the last of each object, listed or not.
// So what follows a signature must read the same either way.
import { END, isSpace, Lexer } from '../reader/lexer.js';
import { Parser } from '../reader/parser.js';
import { headerStart } from '../reader/rebuild.js';
import type { Revisions } from '../reader/revisions.js';
import { closingOffset, type SignedFile } from './signed-file.js';

/** Where the last object from `start` on is that a repair would take in place of a listed one, or END. */
export function lastStrayObject({ body, latest, budget }: Revisions, start: number): number {
  const { entries } = latest.store.xref;
  let last = END;
  for (let keyword = body.indexOf('obj', start); keyword !== END; keyword = body.indexOf('obj', keyword + 1)) {
    budget.spend('values', 1);
    const offset = headerStart(body, keyword);
    const header = offset < keyword ? new Parser(body, offset, budget).header() : undefined;
    const entry = header && entries.get(header.number);
    const listed = entry?.kind === 'packed' ? entries.get(entry.stream) : entry;
    if (listed?.kind !== 'plain') continue;
    const lexer = new Lexer(body, listed.offset);
    lexer.skipSpace();
    budget.spend('bytes to search', lexer.position - listed.offset);
    if (lexer.position < offset) last = offset;
  }
  return last;
}

/** Whether the bytes from `end` on are whole revisions, or mere padding. */
export function endsCleanly({ bytes, revisions }: SignedFile, end: number, index: number): boolean {
  if (index === revisions.latest.index) return bytes.subarray(end).every(isSpace);
  return closingOffset(bytes, bytes.length) !== undefined;
}
