import type { Dependencies } from '../dependencies.js';

export const createSignerActivities = (_dependencies: Dependencies) => ({});
