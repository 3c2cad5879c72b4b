import { CONSENT_WORKFLOW, consentStart } from '../../workflows/consent/messages.js';
import type { Recoverable } from '../recoverable.js';

export const unfinishedConsents: Recoverable = async function* ({ records, taskQueue }, dueBy) {
  for await (const consent of records.consents.unfinished(dueBy)) {
    yield { type: CONSENT_WORKFLOW, start: consentStart(consent, taskQueue) };
  }
};
