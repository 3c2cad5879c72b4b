import type { Subject } from '../../domain/lifecycle.js';

export const KEY_CODE_WORKFLOW = 'keyCode';

/** A key, and the code that is out for it. */
export interface KeyCode extends Subject {
  codeId: string;
}
