import { postpone, protectionUntil } from '../../protection.js';
import type { Change } from '../change.js';
import type { CommandOf } from '../commands.js';

/** The terms stand as they were, so this is news for the guarantor alone. */
export function renewed(change: Change, { after, until, revisions }: CommandOf<'renewed'>): void {
  const { guarantee, now } = change;
  const [{ document }, [revision]] = [guarantee, revisions];
  if (guarantee.protection?.until !== after || !document || !revision) return;
  document.renewals = [...(document.renewals ?? []), revision];
  guarantee.protection = protectionUntil(until, now);
  change.record('guarantee', 'timestampRenewed', { documentHash: revision.hash, protectedUntil: until }, ['guarantor']);
}

export function renewalFailed({ guarantee, now }: Change, { failure }: CommandOf<'renewalFailed'>): void {
  postpone(guarantee, failure, now);
}
