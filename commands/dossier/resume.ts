/**
 * A pass is what a browser keeps of a session. It opens nothing by itself: on another of the signer's links it
 * stands for what that session has passed in the last half hour. It dies with the session.
 */
import { carry, rememberedUntil, type Source } from '../../domain/assurance/carry.js';
import type { Signer } from '../../domain/dossier/commands.js';
import { holderOf, nextMethod, reachable } from '../../domain/dossier/link.js';
import type { SignerView } from '../../domain/dossier/signer-view.js';
import type { Dossier } from '../../domain/dossier/state.js';
import { sessionHeld } from '../../domain/one-time-code.js';
import { sha256 } from '../../domain/sha256.js';
import type { Instant } from '../../domain/time.js';
import type { Attempt, Context } from '../context.js';
import { offerOf } from './assurance.js';
import { submit } from './submit.js';

const bindingOf = (organizationId: string): string => `pass/${organizationId}`;

export function passOf({ records }: Context, dossier: Dossier, signer: Signer, now: Instant): SignerView['pass'] {
  const invitee = holderOf(dossier, signer.inviteId);
  const session = invitee && sessionHeld(invitee, signer.session, now);
  const expiresAt = session && rememberedUntil(session);
  if (!session || !expiresAt || expiresAt <= now) return null;
  const names = [dossier.id, signer.inviteId, session.hash].join(' ');
  return { token: records.oneTimeCodes.wrap(names, bindingOf(dossier.organizationId)), expiresAt };
}

async function sourceOf({ records }: Context, organizationId: string, pass: string, now: Instant): Promise<Source[]> {
  const [id, inviteId, hash] = records.oneTimeCodes.unwrap(pass, bindingOf(organizationId))?.split(' ') ?? [];
  if (!id || !inviteId || !hash) return [];
  const dossier = await records.dossiers.find({ id, organizationId });
  const invitee = dossier && holderOf(dossier, inviteId);
  const proofs = invitee && sessionHeld(invitee, hash, now);
  return invitee && proofs ? [{ dossierId: id, invitee, proofs }] : [];
}

/** Gives a new session's token, unless the passes bring nothing that this link still asks for. */
export async function resume(
  attempt: Attempt,
  dossier: Dossier,
  signer: Signer,
  passes: string[],
): Promise<string | null> {
  const now = new Date().toISOString();
  const { organizationId } = dossier;
  const invitee = reachable(dossier, signer.inviteId, now);
  if (!nextMethod(invitee, signer.session, now)) return null;
  const sources = await Promise.all(passes.map((pass) => sourceOf(attempt, organizationId, pass, now)));
  const { providers } = await offerOf(attempt, organizationId, [invitee]);
  const carried = carry(invitee, sessionHeld(invitee, signer.session, now), sources.flat(), providers, now);
  if (carried.length === 0) return null;
  const token = attempt.records.oneTimeCodes.sessionFor(attempt.seed);
  await submit(attempt, dossier, { type: 'resume', carried, name: invitee.name, newSession: sha256(token), ...signer });
  return token;
}
