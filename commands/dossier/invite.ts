import { idSequence } from '../../domain/derived-id.js';
import type { InvitesRequest } from '../../domain/dossier/requests.js';
import type { Dossier, Invite } from '../../domain/dossier/state.js';
import type { CallerAttempt } from '../context.js';
import { assertCanSend, checkSeal } from './checks.js';
import { submit } from './submit.js';

/** Give it a seed of its own: one seed is one command. */
export async function invite(
  attempt: CallerAttempt,
  before: Dossier,
  request: InvitesRequest,
): Promise<{ dossier: Dossier; invites: Invite[] }> {
  const newId = idSequence(attempt.seed);
  const wanted = request.map(({ inviteeId, channel = null, emailConfig, expiresIn }) => ({
    id: newId(),
    inviteeId,
    channel: before.silenced.includes('invite') ? null : channel,
    message: emailConfig?.message || null,
    expiresIn,
  }));
  for (const { channel } of wanted) assertCanSend(attempt, channel);
  const command = { type: 'invite', invites: wanted, keyId: attempt.who.keyId } as const;
  const dossier = await submit(attempt, before, command, () => checkSeal(attempt));
  return { dossier, invites: dossier.invites.filter(({ id }) => wanted.some((one) => one.id === id)) };
}
