import { proveFinished } from '../../commands/proof/start.js';
import { announced } from '../../commands/webhook/wake.js';
import type { Consent, Report } from '../../domain/consent/state.js';
import type { Commit, CommitResult, Subject } from '../../domain/lifecycle.js';
import type { RenewalReport } from '../../domain/protection.js';
import type { Dependencies } from '../dependencies.js';
import { explained } from '../explained.js';
import { withHeartbeat } from '../heartbeat.js';
import { renewFiles } from '../renew.js';
import { sealConsent } from './seal.js';

export interface ConsentActivities {
  loadConsent(this: void, subject: Subject): Promise<Consent | null>;
  recordConsent(this: void, commit: Commit<Consent>): Promise<CommitResult<Consent>>;
  /** Each of these two gives null when the record no longer calls for it. */
  sealConsent(this: void, subject: Subject): Promise<Report | null>;
  renewConsent(this: void, subject: Subject): Promise<RenewalReport | null>;
}

export function createConsentActivities(dependencies: Dependencies): ConsentActivities {
  const { consents } = dependencies.records;
  return {
    loadConsent: (subject) => consents.find(subject),
    async recordConsent(commit) {
      const result = announced(dependencies, await consents.commit(commit));
      await proveFinished(dependencies, commit.state, result, ({ record }) => (record ? [record] : []));
      return result;
    },
    sealConsent: (subject) =>
      withHeartbeat(() => explained('The seal is held up.', () => sealConsent(dependencies, subject))),
    async renewConsent(subject) {
      const consent = await consents.find(subject);
      const record = consent?.record;
      return record ? withHeartbeat(() => renewFiles(dependencies, consent, [record])) : null;
    },
  };
}
