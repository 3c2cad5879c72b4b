import { startDueArchives } from '../../commands/archive/schedule.js';
import { announced } from '../../commands/webhook/wake.js';
import type { Archive, Report } from '../../domain/archive/state.js';
import type { Commit, CommitResult, Subject } from '../../domain/lifecycle.js';
import type { Instant } from '../../domain/time.js';
import type { Dependencies } from '../dependencies.js';
import { explained } from '../explained.js';
import { withHeartbeat } from '../heartbeat.js';
import { packPart } from './pack.js';
import { planParts } from './plan.js';

export interface ArchiveActivities {
  loadArchive(this: void, subject: Subject): Promise<Archive | null>;
  recordArchive(this: void, commit: Commit<Archive>): Promise<CommitResult<Archive>>;
  /** Each of these two gives null when the record no longer calls for it. */
  planArchive(this: void, subject: Subject): Promise<Report | null>;
  packArchive(this: void, subject: Subject, number: number): Promise<Report | null>;
  startDueArchives(this: void, organizationId: string, now: Instant): Promise<string[]>;
}

export function createArchiveActivities(dependencies: Dependencies): ArchiveActivities {
  const { archives } = dependencies.records;
  const making = <T>(work: () => Promise<T>): Promise<T> =>
    withHeartbeat(() => explained('The archive is held up.', work));
  return {
    loadArchive: (subject) => archives.find(subject),
    recordArchive: async (commit) => announced(dependencies, await archives.commit(commit)),
    async planArchive(subject) {
      const archive = await archives.find(subject);
      if (!archive || archive.plan) return null;
      return { type: 'planned', plan: await making(() => planParts(dependencies, archive)) };
    },
    async packArchive(subject, number) {
      const archive = await archives.find(subject);
      const plan = archive?.plan;
      if (!plan || archive.packed !== number - 1) return null;
      return { type: 'packed', part: await making(() => packPart(dependencies, archive, plan, number)) };
    },
    startDueArchives: (organizationId, now) => withHeartbeat(() => startDueArchives(dependencies, organizationId, now)),
  };
}
