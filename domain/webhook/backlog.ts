/** What a webhook's workflow knows of its record. A URL's path may be a secret, so it has only the host. */
import type { Problem, Subject } from '../lifecycle.js';
import { escapeMarkdown, type OperatorView } from '../operator-view.js';
import type { Instant } from '../time.js';

export interface Backlog extends Subject {
  host: string;
  enabled: boolean;
  /** When the next attempt is to be made. Null with nothing to deliver. */
  dueAt: Instant | null;
  problem: Problem | null;
}

export const webhookWorkflowId = (id: string): string => `webhook/${id}`;

export function describe({ organizationId, host, enabled, dueAt, problem }: Backlog): OperatorView {
  const state = !enabled ? 'disabled' : problem ? 'failing' : 'enabled';
  const doing = dueAt === null ? 'Nothing to deliver' : `The next attempt is due at ${dueAt}`;
  const details = [`**${enabled ? doing : 'Disabled'}** (${escapeMarkdown(host)})`];
  if (problem) details.push(`**Problem** since ${problem.since}: ${escapeMarkdown(problem.detail)}`);
  return {
    organization: organizationId,
    reference: null,
    state,
    deadline: null,
    waitingFor: problem ? [host] : [],
    details: details.join('\n\n'),
  };
}
