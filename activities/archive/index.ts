import type { Dependencies } from '../dependencies.js';

export const createArchiveActivities = (_dependencies: Dependencies) => ({});
