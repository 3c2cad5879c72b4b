import type { Dependencies } from '../dependencies.js';

export function createBatchActivities(_dependencies: Dependencies): object {
  return {};
}
