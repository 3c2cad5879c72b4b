import type { Subject } from '../../domain/lifecycle.js';
import type { Dependencies } from '../dependencies.js';

export async function sealReport({ files }: Dependencies, _subject: Subject): Promise<{ hash: string; size: number }> {
  return { hash: await files.put([]), size: 0 };
}
