import type { Dossier, Invite, Invitee } from './state.js';

export const hasApproved = (invitee: Invitee): boolean => invitee.answer?.state === 'approved';

export const allApproved = (dossier: Dossier): boolean => dossier.invitees.every(hasApproved);

/** Those who may answer now. A turn passes on consent, so a slow key holds nobody up. */
export function whoseTurn(dossier: Dossier): Invitee[] {
  if (dossier.state !== 'pending') return [];
  const outstanding = dossier.invitees.filter((invitee) => invitee.answer === null);
  const current = Math.min(...outstanding.map((invitee) => invitee.position ?? Infinity));
  return outstanding.filter((invitee) => invitee.position === null || invitee.position === current);
}

export const invitesOf = (dossier: Dossier, inviteeId: string): Invite[] =>
  dossier.invites.filter((invite) => invite.inviteeId === inviteeId);

/** The open invites of those who have yet to answer: only these expire and remind. */
export function awaitedInvites(dossier: Dossier): Invite[] {
  const awaited = new Set(whoseTurn(dossier).map((invitee) => invitee.id));
  return dossier.invites.filter((invite) => invite.state === 'open' && awaited.has(invite.inviteeId));
}

export function inviteeOf(dossier: Dossier, invite: Invite): Invitee {
  const invitee = dossier.invitees.find(({ id }) => id === invite.inviteeId);
  if (!invitee) throw new Error(`Invite ${invite.id} has no invitee`);
  return invitee;
}

export type Progress = 'waiting' | 'invited' | 'viewed' | 'signing' | 'done';

export function progressOf(dossier: Dossier, invitee: Invitee): Progress {
  if (invitee.answer) {
    const signing = dossier.signings.some((s) => s.inviteeId === invitee.id && s.round === dossier.round.number);
    return signing ? 'signing' : 'done';
  }
  if (invitee.viewedAt) return 'viewed';
  return invitesOf(dossier, invitee.id).some((invite) => invite.state === 'open') ? 'invited' : 'waiting';
}
