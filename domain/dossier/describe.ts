import { escapeMarkdown, type OperatorView } from '../operator-view.js';
import { nextStamp } from '../stamp/queue.js';
import { isUnidentified } from './identification.js';
import { problemsOf } from './problems.js';
import { canExpire } from './rules/closing.js';
import type { Dossier, Invitee } from './state.js';
import { progressOf, tally, whoseTurn } from './turn.js';

export function describe(dossier: Dossier): OperatorView {
  const awaited = whoseTurn(dossier);
  const details = [
    `**${headline(dossier, awaited)}** (round ${dossier.round.number})`,
    dossier.invitees.map((invitee) => `- ${escapeMarkdown(invitee.name)}: ${standing(dossier, invitee)}`).join('\n'),
    ...problemsOf(dossier).map(({ detail, since }) => `**Problem** since ${since}: ${escapeMarkdown(detail)}`),
  ];
  return {
    organization: dossier.organizationId,
    reference: dossier.reference,
    state: dossier.state,
    deadline: canExpire(dossier) ? dossier.expiresAt : null,
    // A search attribute holds 2 KB.
    waitingFor: awaited.slice(0, 5).map(({ name }) => Array.from(name).slice(0, 60).join('')),
    details: details.join('\n\n'),
  };
}

function headline(dossier: Dossier, awaited: Invitee[]): string {
  const { state } = dossier;
  if (state === 'draft') return 'A draft: waiting for its invites';
  if (state === 'returned') return 'Returned: waiting for the owner to resubmit';
  if (state !== 'pending') return `Ended as ${state}`;
  const stamp = nextStamp(dossier);
  if (stamp) return `Stamping ${stamp.when} the signers: ${escapeMarkdown(stamp.name)}`;
  if (awaited.length === 0) return 'Everyone has consented: signing';
  const { done, total } = tally(dossier);
  const names = awaited.map(({ name }) => escapeMarkdown(name)).join(', ');
  return `Waiting for ${total - done} of ${total} invitees, now for ${names}`;
}

function standing(dossier: Dossier, invitee: Invitee): string {
  const progress = progressOf(dossier, invitee);
  if (progress === 'done') return invitee.answer?.state ?? 'not needed';
  if (isUnidentified(invitee)) return 'waiting to be identified';
  if (dossier.signings.some(({ inviteeId, approval }) => inviteeId === invitee.id && approval)) {
    return "consented, and waiting for the organization's approval";
  }
  if (progress === 'waiting' && whoseTurn(dossier).includes(invitee)) return 'their turn, but has no open invite';
  return progress;
}
