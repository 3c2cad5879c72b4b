import type { RenewalReport } from '../domain/protection.js';
import { failureOf } from './activity-options.js';

export async function renew(step: Promise<RenewalReport | null>): Promise<RenewalReport | null> {
  try {
    return await step;
  } catch (error) {
    const detail = "The archive timestamp could not be renewed yet. It is tried again; the worker's log has the cause.";
    return { type: 'renewalFailed', failure: failureOf(error, { code: 'renewal_failed', detail }) };
  }
}
