const MARKS: [string, number[]][] = [
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];

function encodingOf(bytes: Uint8Array): string {
  const marked = MARKS.find(([, mark]) => mark.every((byte, at) => bytes[at] === byte))?.[0];
  const head = String.fromCharCode(...bytes.subarray(0, 200));
  return marked ?? /^<\?xml\s[^>]*encoding\s*=\s*["']([\w.-]+)["']/.exec(head)?.[1] ?? 'utf-8';
}

/** A file, or its beginning, as text. Null where that would take a guess: what is shown is what gets signed. */
export function readableText(bytes: Uint8Array, isWhole: boolean): string | null {
  try {
    const text = new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes, { stream: !isWhole });
    if (/(?![\t\n\f\r])\p{Cc}/u.test(text)) return null;
    // These reorder what follows them, so that 100 could be made to read 001.
    return text.replaceAll(/[\u202a-\u202e\u2066-\u2069]/g, '\ufffd').replaceAll(/\r\n?/g, '\n');
  } catch {
    return null;
  }
}
