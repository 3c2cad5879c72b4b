import type { Dependencies } from '../dependencies.js';

export function createWebhookActivities(_dependencies: Dependencies): object {
  return {};
}
