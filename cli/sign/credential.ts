import { basename } from 'node:path';
import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import { type Credential, readPkcs12 } from '../../trust/index.js';
import { codeOf } from '../errors.js';
import { read } from './files.js';

function askHidden(question: string): Promise<string> {
  const nowhere = new Writable({ write: (_chunk, _encoding, done) => done() });
  const terminal = createInterface({ input: process.stdin, output: nowhere, terminal: true });
  process.stderr.write(question);
  return new Promise<string>((resolve, reject) => {
    terminal.once('line', resolve);
    terminal.once('close', () => reject(new Error('No password was given. Nothing was signed.')));
  }).finally(() => {
    terminal.close();
    process.stderr.write('\n');
  });
}

export async function loadCredential(p12: string, flag: string | undefined): Promise<Credential> {
  const bytes = await read(p12);
  const given = flag ?? process.env.COUNTERSIGN_P12_PASSWORD;
  try {
    return readPkcs12(bytes, given ?? '');
  } catch (error) {
    if (given !== undefined || codeOf(error) !== 'pkcs12_password_wrong' || !process.stdin.isTTY) throw error;
    return readPkcs12(bytes, await askHidden(`Password for ${basename(p12)}: `));
  }
}
