const PART = /^(-?\d+)(?:\s*[-–]\s*(-?\d+))?$/;

/** Gives the pages of a range in order, or what is wrong with it. Negative numbers count from the end. */
export function parseRange(range: string, pageCount: number): { pages: number[] } | { fault: string } {
  const text = range.trim().toLowerCase();
  const spans: [number, number][] = [];
  for (const part of (text === 'all' ? '1--1' : text).split(',')) {
    const [, from, to = from] = PART.exec(part.trim()) ?? [];
    if (from === undefined || to === undefined) {
      return { fault: `"${range}" is no page range. Write it as "1", "1-3", "1,4", "-1" or "all".` };
    }
    const [first, last] = [pageNumber(from, pageCount), pageNumber(to, pageCount)];
    if (first === null || last === null) {
      const has = pageCount === 1 ? 'has 1 page' : `has pages 1 to ${pageCount}`;
      return { fault: `Page ${first === null ? from : to} is not there: the file ${has}.` };
    }
    if (first > last) return { fault: `"${part.trim()}" runs backwards. Put the lower page first.` };
    spans.push([first, last]);
  }
  const pages: number[] = [];
  for (const [first, last] of spans.toSorted(([a], [b]) => a - b)) {
    for (let page = Math.max(first, (pages.at(-1) ?? 0) + 1); page <= last; page++) pages.push(page);
  }
  return { pages };
}

function pageNumber(text: string, pageCount: number): number | null {
  const page = Number(text) < 0 ? pageCount + 1 + Number(text) : Number(text);
  return page >= 1 && page <= pageCount ? page : null;
}
