/** Reads a file as an editor saved it. */

function encodingOf(bytes: Buffer): string {
  const start = bytes.toString('hex', 0, 4);
  if (start === 'fffe0000' || start.startsWith('0000') || start.endsWith('000000')) {
    throw new Error('It is UTF-32. Save it as UTF-8.');
  }
  // With no byte-order mark, a first character that is ASCII shows the order.
  if (start.startsWith('fffe') || bytes[1] === 0) return 'utf-16le';
  return start.startsWith('feff') || bytes[0] === 0 ? 'utf-16be' : 'utf-8';
}

const lineAt = (text: string, position: number): number => text.slice(0, position).split(/\r\n|[\r\n]/).length;

export function readText(bytes: Buffer): string {
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes).replaceAll(/\r\n?/g, '\n');
  } catch {
    // A code page cannot be told from another, and a guess would put wrong letters before signers.
    const text = new TextDecoder(encoding).decode(bytes);
    throw new Error(`Line ${lineAt(text, text.indexOf('\ufffd'))} is not ${encoding.toUpperCase()}. Save it as UTF-8.`);
  }
}

const STRING = /"(?:[^"\\\n]|\\.)*"/.source;
const COMMENT = new RegExp(`(${STRING})|//.*|/\\*[^]*?\\*/`, 'g');
const LAST_COMMA = new RegExp(`(${STRING})|,(?=\\s*[}\\]])`, 'g');

/** Keeps strings, and the position of everything else. */
const blanked = (match: string, string?: string): string => string ?? match.replaceAll(/./g, ' ');

/** Comments and a comma after the last item are allowed, and an empty file is an empty object. */
export function readJsonObject(bytes: Buffer): object {
  const text = readText(bytes).replace(COMMENT, blanked).replace(LAST_COMMA, blanked);
  let json: unknown;
  try {
    json = JSON.parse(text.trim() === '' ? '{}' : text);
  } catch (error) {
    const reason = (error as Error).message
      .replace(/ in JSON at position (\d+).*/, (_, position: string) => ` on line ${lineAt(text, Number(position))}`)
      .replaceAll(/\s+/g, ' ');
    throw new Error(`It is not JSON: ${reason}.`);
  }
  if (typeof json !== 'object' || json === null || Array.isArray(json)) throw new Error('It must hold a JSON object.');
  return json;
}
