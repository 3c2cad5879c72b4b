import { tellWaitingDossiers } from '../../commands/dossier/identified.js';
import { identifiedAs } from '../../commands/signer/identified.js';
import { announced } from '../../commands/webhook/wake.js';
import type { Commit, CommitResult, Subject } from '../../domain/lifecycle.js';
import type { Delivery } from '../../domain/outbox.js';
import type { Identification } from '../../domain/signer/state.js';
import type { Dependencies } from '../dependencies.js';
import { explained } from '../explained.js';
import { withHeartbeat } from '../heartbeat.js';
import { mailSigner } from './mail-signer.js';
import { referToProvider } from './refer.js';

export interface SignerActivities {
  loadIdentification(this: void, subject: Subject): Promise<Identification | null>;
  recordIdentification(this: void, commit: Commit<Identification>): Promise<CommitResult<Identification>>;
  referToProvider(this: void, subject: Subject, submission: number): Promise<void>;
  tellOfIdentification(this: void, subject: Subject): Promise<void>;
  deleteIdentificationImages(this: void, subject: Subject): Promise<void>;
  mailSigner(this: void, subject: Subject, messageIds: string[]): Promise<Delivery[]>;
}

export function createSignerActivities(dependencies: Dependencies): SignerActivities {
  const { identifications, identificationParts } = dependencies.records;
  const on = <T>(subject: Subject, heldUp: string, work: (identification: Identification) => Promise<T>): Promise<T> =>
    withHeartbeat(async () => {
      const identification = await identifications.find(subject);
      if (!identification) throw new Error(`Identification ${subject.id} is not on record`);
      return explained(heldUp, () => work(identification));
    });
  return {
    loadIdentification: (subject) => identifications.find(subject),
    recordIdentification: async (commit) => announced(dependencies, await identifications.commit(commit)),
    referToProvider: (subject, submission) =>
      on(subject, 'The provider has not been asked yet.', (found) => referToProvider(dependencies, found, submission)),
    tellOfIdentification: (subject) =>
      on(subject, 'Dossiers that wait have not been told yet.', async ({ organizationId, signerId }) => {
        // Read anew: their data may have changed since the approval.
        const identified = await identifiedAs(dependencies, organizationId, { signerId });
        if (identified) await tellWaitingDossiers(dependencies, organizationId, identified);
      }),
    deleteIdentificationImages: (subject) =>
      on(subject, 'The images are kept.', (found) => identificationParts.deleteImages(found)),
    mailSigner: (subject, messageIds) =>
      on(subject, 'The signer has not been mailed yet.', (found) => mailSigner(dependencies, found, messageIds)),
  };
}
