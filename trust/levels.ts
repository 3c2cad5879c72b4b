import { TrustError } from './errors.js';
import { type LevelOptions, reaches, type Timestamper } from './types.js';

export function timestamperOf({ level, timestamper }: LevelOptions): Timestamper {
  if (timestamper) return timestamper;
  throw new TrustError(
    'option_invalid',
    `Level ${level} needs a timestamp. Name a timestamp authority, or use level B.`,
  );
}

export const tokenSizeFor = async (options: LevelOptions): Promise<number> =>
  reaches(options.level ?? 'B', 'T') ? timestamperOf(options).tokenSize() : 0;
