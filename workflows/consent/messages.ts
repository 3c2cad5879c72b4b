import { type Consent, consentWorkflowId } from '../../domain/consent/state.js';
import { summarize } from '../../domain/operator-view.js';
import type { StartOptions } from '../messages.js';

export const CONSENT_WORKFLOW = 'consent';

export const consentStart = ({ id, organizationId, name }: Consent, taskQueue: string): StartOptions => ({
  workflowId: consentWorkflowId(id),
  taskQueue,
  args: [{ id, organizationId }],
  staticSummary: summarize(name),
});
