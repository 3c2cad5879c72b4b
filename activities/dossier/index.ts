import type { Delivery, Signature } from '../../domain/dossier/commands.js';
import type { Dossier } from '../../domain/dossier/state.js';
import type { Commit, CommitResult, Subject } from '../../domain/lifecycle.js';
import type { Dependencies } from '../dependencies.js';
import { withHeartbeat } from '../heartbeat.js';
import { sendMail } from './send-mail.js';
import { signFiles } from './sign-files.js';

export interface DossierActivities {
  loadDossier(this: void, subject: Subject): Promise<Dossier | null>;
  recordDossier(this: void, commit: Commit<Dossier>): Promise<CommitResult<Dossier>>;
  /** Null when the signature is no longer wanted. */
  signFiles(this: void, subject: Subject, round: number, inviteeId: string): Promise<Signature | null>;
  sendMail(this: void, subject: Subject, messageIds: string[]): Promise<Delivery[]>;
}

export function createDossierActivities(dependencies: Dependencies): DossierActivities {
  const { dossiers } = dependencies.records;
  return {
    loadDossier: (subject) => dossiers.find(subject),
    recordDossier: (commit) => dossiers.commit(commit),
    signFiles: (subject, round, inviteeId) => withHeartbeat(() => signFiles(dependencies, subject, round, inviteeId)),
    sendMail: (subject, messageIds) => withHeartbeat(() => sendMail(dependencies, subject, messageIds)),
  };
}
