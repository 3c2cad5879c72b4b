import { type Dossier, dossierWorkflowId } from '../../domain/dossier/state.js';
import { summarize } from '../../domain/operator-view.js';
import type { StartOptions } from '../messages.js';

export const DOSSIER_WORKFLOW = 'dossier';

export function dossierStart({ id, organizationId, name }: Dossier, taskQueue: string): StartOptions {
  return {
    workflowId: dossierWorkflowId(id),
    taskQueue,
    args: [{ id, organizationId }],
    staticSummary: summarize(name),
  };
}
