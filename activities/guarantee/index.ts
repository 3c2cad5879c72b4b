import { proveFinished } from '../../commands/proof/start.js';
import { announced } from '../../commands/webhook/wake.js';
import type { CommandOf } from '../../domain/guarantee/commands.js';
import type { Guarantee } from '../../domain/guarantee/state.js';
import type { Commit, CommitResult, Subject } from '../../domain/lifecycle.js';
import type { Delivery } from '../../domain/outbox.js';
import type { RenewalReport } from '../../domain/protection.js';
import type { Dependencies } from '../dependencies.js';
import { explained } from '../explained.js';
import { withHeartbeat } from '../heartbeat.js';
import { renewFiles } from '../renew.js';
import { inviteSignatories, sealGuarantee } from './issue.js';
import { mailBeneficiary } from './mail-beneficiary.js';

export interface GuaranteeActivities {
  loadGuarantee(this: void, subject: Subject): Promise<Guarantee | null>;
  recordGuarantee(this: void, commit: Commit<Guarantee>): Promise<CommitResult<Guarantee>>;
  /** Each of these two gives null when that attempt to issue has been given up. */
  inviteSignatories(this: void, subject: Subject, seed: string): Promise<CommandOf<'signatoriesInvited'> | null>;
  sealGuarantee(this: void, subject: Subject, seed: string): Promise<CommandOf<'sealed'> | null>;
  renewGuarantee(this: void, subject: Subject): Promise<RenewalReport | null>;
  mailBeneficiary(this: void, subject: Subject, messageIds: string[]): Promise<Delivery[]>;
}

export function createGuaranteeActivities(dependencies: Dependencies): GuaranteeActivities {
  const { guarantees } = dependencies.records;
  const issuing = <T>(work: () => Promise<T>): Promise<T> =>
    withHeartbeat(() => explained('The issue is held up.', work));
  return {
    loadGuarantee: (subject) => guarantees.find(subject),
    async recordGuarantee(commit) {
      const result = announced(dependencies, await guarantees.commit(commit, dependencies.publicUrl));
      await proveFinished(dependencies, commit.state, result, ({ issuedAt, document }) =>
        issuedAt && document ? [document] : [],
      );
      return result;
    },
    inviteSignatories: (subject, seed) => issuing(() => inviteSignatories(dependencies, subject, seed)),
    sealGuarantee: (subject, seed) => issuing(() => sealGuarantee(dependencies, subject, seed)),
    async renewGuarantee(subject) {
      const guarantee = await guarantees.find(subject);
      const document = guarantee?.document;
      return document ? withHeartbeat(() => renewFiles(dependencies, guarantee, [document])) : null;
    },
    mailBeneficiary: (subject, messageIds) => withHeartbeat(() => mailBeneficiary(dependencies, subject, messageIds)),
  };
}
