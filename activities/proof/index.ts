import { announced } from '../../commands/webhook/wake.js';
import type { Commit, CommitResult, Subject } from '../../domain/lifecycle.js';
import type { Proof, Report } from '../../domain/proof/state.js';
import type { Dependencies } from '../dependencies.js';
import { withHeartbeat } from '../heartbeat.js';
import { askCalendars } from './ask-calendars.js';

export interface ProofActivities {
  loadProof(this: void, subject: Subject): Promise<Proof | null>;
  recordProof(this: void, commit: Commit<Proof>): Promise<CommitResult<Proof>>;
  askCalendars(this: void, subject: Subject): Promise<Report | null>;
}

export function createProofActivities(dependencies: Dependencies): ProofActivities {
  const { proofs } = dependencies.records;
  return {
    loadProof: (subject) => proofs.find(subject),
    recordProof: async (commit) => announced(dependencies, await proofs.commit(commit)),
    async askCalendars(subject) {
      const proof = await proofs.find(subject);
      return proof && withHeartbeat(() => askCalendars(dependencies.calendars, proof));
    },
  };
}
