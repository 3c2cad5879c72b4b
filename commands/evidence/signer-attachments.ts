import type { FileStore } from '../../backends/files/file-store.js';
import { getValues } from '../../backends/files/values.js';
import type { SignerAttachment } from '../../domain/evidence/sealed.js';
import type { Story } from '../../domain/evidence/story.js';

/** In turn: one signer's values may hold megabytes of drawings. */
export async function signerAttachmentsOf(store: FileStore, { events }: Story): Promise<SignerAttachment[]> {
  const found: SignerAttachment[] = [];
  for (const { kind, data, round, inviteeId } of events) {
    if (kind !== 'invitee.approved' || !data.values || !inviteeId) continue;
    const { attachments } = await getValues(store, data.values);
    found.push(...attachments.map(({ name, hash }) => ({ round, inviteeId, name, hash })));
  }
  return found;
}
