/** What a prepare link may do, and show. */
import type { Dossier } from '../dossier/state.js';
import { Refusal } from '../errors.js';
import type { Instant } from '../time.js';
import type { PrepareView } from './schemas.js';

export function prepareStatus({ preparation, state }: Dossier, linkId: string, now: Instant): PrepareView['status'] {
  if (preparation?.id !== linkId) return 'revoked';
  if (preparation.done) return 'done';
  if (state !== 'draft') return 'revoked';
  return now < preparation.expiresAt ? 'open' : 'expired';
}

export function assertOpen(status: PrepareView['status']): void {
  if (status === 'done') throw new Refusal('wrong_state', 'This link has been used. Replace the draft to start over.');
  if (status === 'expired')
    throw new Refusal('link_expired', 'This link has expired. Replace the draft for a new one.');
  if (status === 'revoked') throw new Refusal('link_revoked', 'The draft was replaced or closed. Ask for a new link.');
}
