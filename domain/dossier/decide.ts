import { notFound } from '../errors.js';
import type { Decision } from '../lifecycle.js';
import { type Instant, later } from '../time.js';
import { Change } from './change.js';
import type { Command } from './commands.js';
import { approve, turnDown, view } from './rules/answers.js';
import { cancel, expire } from './rules/closing.js';
import { expireInvites, invite, remind, revoke } from './rules/invites.js';
import { dropOutdatedMail, mailed } from './rules/mail.js';
import { signed, signingFailed } from './rules/signatures.js';
import { create, resubmit, update } from './rules/terms.js';
import type { Dossier } from './state.js';

export function decide(dossier: Dossier | null, command: Command, now: Instant): Decision<Dossier> | null {
  if (dossier === null) {
    if (command.type !== 'create') throw notFound('dossier');
    return conclude(create(command, now));
  }
  const before = JSON.stringify(dossier);
  const change = new Change(JSON.parse(before) as Dossier, later(now, dossier.updatedAt));
  // Deadlines come first, so that no command slips in between a deadline and its timer.
  expire(change);
  expireInvites(change);
  apply(change, command);
  remind(change);
  dropOutdatedMail(change);
  const unchanged = change.events.length === 0 && JSON.stringify(change.dossier) === before;
  return unchanged ? null : conclude(change);
}

function conclude({ dossier, events, now }: Change): Decision<Dossier> {
  return { state: { ...dossier, revision: dossier.revision + 1, updatedAt: now }, events };
}

function apply(change: Change, command: Command): void {
  switch (command.type) {
    case 'create':
    case 'tick':
      return;
    case 'update':
      return update(change, command);
    case 'invite':
      return invite(change, command);
    case 'revoke':
      return revoke(change, command);
    case 'resubmit':
      return resubmit(change, command);
    case 'cancel':
      return cancel(change, command);
    case 'view':
      return view(change, command);
    case 'approve':
      return approve(change, command);
    case 'decline':
    case 'return':
      return turnDown(change, command);
    case 'signed':
      return signed(change, command);
    case 'signingFailed':
      return signingFailed(change, command);
    case 'mailed':
      return mailed(change, command);
  }
}
