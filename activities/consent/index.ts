import type { Dependencies } from '../dependencies.js';

export const createConsentActivities = (_dependencies: Dependencies) => ({});
