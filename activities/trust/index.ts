import type { Subject } from '../../domain/lifecycle.js';
import type { Dependencies } from '../dependencies.js';
import { sendKeyCode } from './send-key-code.js';

export interface TrustActivities {
  /** Gives what became of it. */
  sendKeyCode(this: void, code: Subject & { codeId: string }): Promise<string>;
}

export function createTrustActivities(dependencies: Dependencies): TrustActivities {
  return { sendKeyCode: ({ codeId, ...key }) => sendKeyCode(dependencies, key, codeId) };
}
