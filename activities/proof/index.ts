import type { Dependencies } from '../dependencies.js';

export const createProofActivities = (_dependencies: Dependencies) => ({});
