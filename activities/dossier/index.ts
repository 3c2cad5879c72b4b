import { lookUpInvitees } from '../../commands/dossier/identified.js';
import { proveFinished } from '../../commands/proof/start.js';
import { announced } from '../../commands/webhook/wake.js';
import type { Verdict } from '../../domain/approval/call.js';
import type { CommandOf, SealedReport, Signature, SigningRefusal, Stamping } from '../../domain/dossier/commands.js';
import { finishedFiles } from '../../domain/dossier/files.js';
import type { Dossier } from '../../domain/dossier/state.js';
import type { Commit, CommitResult, Failure, Subject } from '../../domain/lifecycle.js';
import type { Delivery } from '../../domain/outbox.js';
import type { RenewalReport } from '../../domain/protection.js';
import { askForApproval } from '../approval/ask.js';
import type { Dependencies } from '../dependencies.js';
import { withHeartbeat } from '../heartbeat.js';
import { renewFiles } from '../renew.js';
import { stampFiles } from '../stamp/stamp-files.js';
import { sealReport } from './seal-report.js';
import { sendMessages } from './send-messages.js';
import { signFiles } from './sign-files.js';
import { tellParent } from './tell-parent.js';

export interface DossierActivities {
  loadDossier(this: void, subject: Subject): Promise<Dossier | null>;
  recordDossier(this: void, commit: Commit<Dossier>): Promise<CommitResult<Dossier>>;
  /** Null when the signature is no longer wanted. */
  signFiles(this: void, subject: Subject, round: number, inviteeId: string): Promise<Signature | SigningRefusal | null>;
  stampFiles(this: void, subject: Subject, stampId: string): Promise<Stamping | null>;
  askForApproval(this: void, subject: Subject, approvalId: string): Promise<Verdict | Failure | null>;
  lookUpInvitees(this: void, subject: Subject): Promise<CommandOf<'lookedUp'> | null>;
  sealReport(this: void, subject: Subject): Promise<SealedReport>;
  renewDossier(this: void, subject: Subject): Promise<RenewalReport | null>;
  tellParent(this: void, subject: Subject): Promise<void>;
  sendMessages(this: void, subject: Subject, messageIds: string[]): Promise<Delivery[]>;
}

export function createDossierActivities(dependencies: Dependencies): DossierActivities {
  const { dossiers } = dependencies.records;
  return {
    loadDossier: (subject) => dossiers.find(subject),
    async recordDossier(commit) {
      const result = announced(dependencies, await dossiers.commit(commit));
      await proveFinished(dependencies, commit.state, result, finishedFiles);
      return result;
    },
    signFiles: (subject, round, inviteeId) => withHeartbeat(() => signFiles(dependencies, subject, round, inviteeId)),
    stampFiles: (subject, stampId) => withHeartbeat(() => stampFiles(dependencies, subject, stampId)),
    askForApproval: (subject, approvalId) => withHeartbeat(() => askForApproval(dependencies, subject, approvalId)),
    async lookUpInvitees(subject) {
      const dossier = await dossiers.find(subject);
      if (dossier?.lookUp === undefined) return null;
      return { type: 'lookedUp', lookUp: dossier.lookUp, found: await lookUpInvitees(dependencies, dossier) };
    },
    sealReport: (subject) => withHeartbeat(() => sealReport(dependencies, subject)),
    async renewDossier(subject) {
      const dossier = await dossiers.find(subject);
      return dossier && withHeartbeat(() => renewFiles(dependencies, dossier, finishedFiles(dossier)));
    },
    tellParent: (subject) => withHeartbeat(() => tellParent(dependencies, subject)),
    sendMessages: (subject, messageIds) => withHeartbeat(() => sendMessages(dependencies, subject, messageIds)),
  };
}
