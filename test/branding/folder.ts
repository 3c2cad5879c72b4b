import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll } from '@jest/globals';
import { drawing } from '../support/png.js';
import { removeFolder, temporaryFolder } from '../support/stack.js';

const folders: string[] = [];
afterAll(() => folders.forEach(removeFolder));

export function folderWith(files: Record<string, string | Buffer>) {
  const folder = temporaryFolder();
  folders.push(folder);
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

export const png = (width?: number, height?: number) => Buffer.from(drawing(width, height).split(',')[1]!, 'base64');
