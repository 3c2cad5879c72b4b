/** What must hold outside a dossier before anyone is asked to sign it. */
import type { Channel, FileTerms } from '../../domain/dossier/state.js';
import { invalid, Refusal } from '../../domain/errors.js';
import { assertUsable, TrustError } from '../../trust/index.js';
import type { CallerAttempt, Context } from '../context.js';

export async function checkSeal({ keys, who }: CallerAttempt): Promise<void> {
  const { signer } = await keys.sealOf(who.organization);
  try {
    assertUsable([...signer.chain], new Date());
  } catch (error) {
    if (!(error instanceof TrustError)) throw error;
    throw new Refusal('seal_unusable', `The seal cannot sign. ${error.message} Set it with PUT /sign/v1/seal.`);
  }
}

export function assertCanSend({ sms }: Context, channel: Channel | null): void {
  if (channel !== 'sms' || sms) return;
  throw new Refusal(
    'sms_not_configured',
    'This service has no SMS backend. Use mail, or ask its operator to set one up.',
  );
}

export async function checkNotSent({ records, who }: CallerAttempt, files: FileTerms[]): Promise<void> {
  for (const [index, { hash }] of files.entries()) {
    const sender = await records.dossiers.senderOf(who.organization.id, hash);
    if (sender === undefined) continue;
    const message = `Dossier ${sender} has already sent this file. To send it again, leave rejectDuplicates out.`;
    throw invalid([{ path: `files[${index}].id`, message }], 'file_already_sent');
  }
}
