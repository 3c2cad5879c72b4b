import type { Dependencies } from '../dependencies.js';

export const createRetentionActivities = (_dependencies: Dependencies) => ({});
