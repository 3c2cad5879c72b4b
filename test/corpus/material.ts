import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/stack.js';

/** Public test files are kept beside the checkout, under their own licences. */
export function material(...parts: string[]) {
  const path = join(ROOT, '..', 'shared', ...parts);
  if (!existsSync(path))
    throw new Error(`${path} is missing. These checks need the folder "shared" beside the checkout.`);
  return path;
}
