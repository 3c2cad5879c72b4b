import { z } from 'zod';
import { limits } from './limits.js';
import { line, lines } from './schemas.js';

export const metadata = z
  .record(
    line(100),
    z.union([lines(500), z.number(), z.boolean()], 'Must be text of at most 500 characters, a number or a boolean.'),
  )
  .refine((all) => Object.keys(all).length <= limits.metadataKeys, `Has at most ${limits.metadataKeys} keys.`);
