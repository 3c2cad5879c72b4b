import type { DossierAnswer, InviteAnswer, InviteeAnswer } from '../../domain/dossier/answers.js';
import { presentDossier, presentInvite, presentInvitee } from '../../domain/dossier/present.js';
import type { Dossier, Invite } from '../../domain/dossier/state.js';
import { inviteeNamed } from '../../domain/dossier/turn.js';
import type { Caller } from '../../domain/organization/caller.js';
import { allows } from '../../domain/organization/scopes.js';
import type { Purpose } from '../../prisma/links.js';
import type { Call } from '../http/route.js';

/** Whoever has a link can act with it, so a key that may only read gets none. */
async function linkOf(
  { records, publicUrl, who }: Call<Caller>,
  dossier: Dossier,
  purpose: Purpose,
  id: string,
): Promise<string | null> {
  return allows(who.scopes, 'dossiers:write') ? publicUrl + (await records.links.pathOf(dossier, purpose, id)) : null;
}

export async function answerDossier(call: Call<Caller>, dossier: Dossier): Promise<DossierAnswer> {
  const { preparation, state, organizationId, round } = dossier;
  const isPreparing =
    state === 'draft' && preparation?.done === false && preparation.expiresAt > new Date().toISOString();
  const prepareUrl = isPreparing ? await linkOf(call, dossier, 'prepare', preparation.id) : null;
  return presentDossier(dossier, await call.records.layouts.get(organizationId, round.layoutId), prepareUrl);
}

export async function answerInvitee(
  { records }: Call<Caller>,
  dossier: Dossier,
  inviteeId: string,
): Promise<InviteeAnswer> {
  const layout = await records.layouts.get(dossier.organizationId, dossier.round.layoutId);
  return presentInvitee(dossier, inviteeNamed(dossier, inviteeId), layout);
}

/** A link that was sent is shown to nobody else: that only its invitee has it is what the signature rests on. */
export async function answerInvite(call: Call<Caller>, dossier: Dossier, invite: Invite): Promise<InviteAnswer> {
  return presentInvite(
    dossier,
    invite,
    invite.channel === null ? await linkOf(call, dossier, 'invite', invite.id) : null,
  );
}

export const answerInvites = (call: Call<Caller>, dossier: Dossier, invites: Invite[]): Promise<InviteAnswer[]> =>
  Promise.all(invites.map((invite) => answerInvite(call, dossier, invite)));
