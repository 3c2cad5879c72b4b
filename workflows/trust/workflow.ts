import { proxyActivities, workflowInfo } from '@temporalio/workflow';
import type { TrustActivities } from '../../activities/trust/index.js';
import { limits } from '../../domain/limits.js';
import { outboundQueueOf } from '../messages.js';
import type { KeyCode } from './messages.js';

/** Sends a key's one-time code, for as long as the code is of use. */
export function keyCode(code: KeyCode): Promise<string> {
  return proxyActivities<TrustActivities>({
    taskQueue: outboundQueueOf(workflowInfo().taskQueue),
    startToCloseTimeout: '2 minutes',
    scheduleToCloseTimeout: limits.codeSeconds * 1000,
    retry: { maximumInterval: '30 seconds' },
    summary: 'Send the code',
  }).sendKeyCode(code);
}
