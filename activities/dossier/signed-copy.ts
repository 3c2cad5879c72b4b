import { type FileStore, readFile } from '../../backends/files/file-store.js';
import type { Mail } from '../../backends/mail/mailer.js';
import { asksOnlyCodes, nextStep } from '../../domain/assurance/demand.js';
import { ratedCode } from '../../domain/assurance/methods.js';
import { describeFile } from '../../domain/dossier/files.js';
import { type Dossier, type Invitee, sameAddress } from '../../domain/dossier/state.js';
import { hasApproved } from '../../domain/dossier/turn.js';
import { limits } from '../../domain/limits.js';
import { sizeOf } from '../../domain/stored-file.js';

/** Where a level or a provider is demanded that a mailbox does not meet, the files stay behind the link. */
const getsFilesByMail = (invitee: Invitee): boolean =>
  hasApproved(invitee) && (asksOnlyCodes(invitee) || !nextStep(invitee, [ratedCode('otp_email')]));

/** The signed files for an owner or someone who approved, and none when they are too large to mail. The report tells of everyone, so only owners get it. */
export async function signedCopy(
  store: FileStore,
  dossier: Dossier,
  address: string,
): Promise<NonNullable<Mail['attachments']>> {
  const { round, report, owners } = dossier;
  const isOwner = owners.some(({ email }) => sameAddress(email, address));
  const hasTakenPart = dossier.invitees.some(
    (invitee) => getsFilesByMail(invitee) && sameAddress(invitee.email, address),
  );
  if (!isOwner && !hasTakenPart) return [];
  const files = [...round.files, ...(report && isOwner ? [{ ...report, name: 'Audit report' }] : [])];
  if (files.reduce((sum, file) => sum + sizeOf(file), 0) > limits.mailedCopyBytes) return [];
  return Promise.all(
    files.map(async (file) => ({
      filename: describeFile(file).name,
      content: Buffer.from((await readFile(store, file)).buffer),
      contentType: describeFile(file).type,
    })),
  );
}
