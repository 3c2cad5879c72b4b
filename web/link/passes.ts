/** What lets a signer who has just shown who they are go on to their other links, in any tab of this browser. */
import { assuranceLimits } from '../../domain/assurance/limits.js';
import type { SignerView } from '../../domain/dossier/signer-view.js';
import { call } from './call.js';
import { linkData, ownLink, serviceNow } from './data.js';
import { sessionOf } from './storage.js';

type Kept = NonNullable<SignerView['pass']> & { inviteeId: string };

const KEY = 'passes';

/** Drops those that have lapsed. A browser that forbids storage keeps none, and its signer is asked each time. */
function update(change: (passes: Kept[]) => Kept[] = (passes) => passes): Kept[] {
  try {
    const stored = JSON.parse(localStorage.getItem(KEY) ?? '[]') as Kept[];
    const passes = change(stored.filter(({ expiresAt }) => Date.parse(expiresAt) > serviceNow()));
    localStorage.setItem(KEY, JSON.stringify(passes));
    return passes;
  } catch {
    return [];
  }
}

export function keepPass({ pass }: Partial<Pick<SignerView, 'pass'>>): void {
  if (!pass) return;
  const inviteeId = linkData().view.invitee.id;
  update((passes) =>
    [{ ...pass, inviteeId }, ...passes.filter((other) => other.inviteeId !== inviteeId)].slice(
      0,
      assuranceLimits.passes,
    ),
  );
}

/** Resolves to whether the link has a new session, which may still lack a step. */
export async function resume({ authentication }: Pick<SignerView, 'authentication'>): Promise<boolean> {
  if (!authentication?.assuranceLevel || authentication.blocked) return false;
  const passes = update().map(({ token }) => token);
  const answer = passes.length > 0 ? await call('resume', { passes }) : null;
  if (answer?.kind !== 'done' || !answer.body.session) return false;
  sessionOf(ownLink).set(answer.body.session);
  return true;
}
