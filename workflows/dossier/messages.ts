import { type Dossier, dossierWorkflowId } from '../../domain/dossier/state.js';
import type { Subject } from '../../domain/lifecycle.js';
import { summarize } from '../../domain/operator-view.js';

export const DOSSIER_WORKFLOW = 'dossier';

export interface StartOptions {
  workflowId: string;
  taskQueue: string;
  args: [Subject];
  staticSummary: string;
}

export function dossierStart({ id, organizationId, name }: Dossier, taskQueue: string): StartOptions {
  return {
    workflowId: dossierWorkflowId(id),
    taskQueue,
    args: [{ id, organizationId }],
    staticSummary: summarize(name),
  };
}
