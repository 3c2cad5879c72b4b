/** What the outside says to any lifecycle's workflow, and finds it by. */
import { defineSearchAttributeKey } from '@temporalio/common';
import { defineSignal } from '@temporalio/workflow';
import type { Subject } from '../domain/lifecycle.js';
import type { Impersonation } from '../domain/organization/caller.js';

/**
 * The argument of an Update, which is named for its command's type. It answers once the command is recorded, or fails
 * with an error code as the failure's type.
 */
export interface Envelope<Command> {
  /** Unique in the record too, since Temporal knows an Update's id for one run only. */
  id: string;
  command: Command;
  /** The revision that the sender read. A workflow that is behind it reads the record first. */
  seen: number;
  /** Goes into each event that the command brings about. */
  impersonation?: Impersonation | undefined;
}

export interface StartOptions {
  workflowId: string;
  taskQueue: string;
  args: [Subject];
  staticSummary: string;
}

/** Messages and webhooks wait on other people's servers, so they have slots of their own. */
export const outboundQueueOf = (taskQueue: string): string => `${taskQueue}-outbound`;

/** Has the workflow read its record again. */
export const wakeSignal = defineSignal('wake');

export const searchAttributes = {
  organization: defineSearchAttributeKey('Organization', 'KEYWORD'),
  reference: defineSearchAttributeKey('Reference', 'KEYWORD'),
  state: defineSearchAttributeKey('State', 'KEYWORD'),
  deadline: defineSearchAttributeKey('Deadline', 'DATETIME'),
  waitingFor: defineSearchAttributeKey('WaitingFor', 'KEYWORD_LIST'),
};
