/** The dossier's side of signing in at an identity provider. */
import { stepToTake } from '../../domain/assurance/demand.js';
import { factsOf, waysAt } from '../../domain/assurance/ways.js';
import type { Signer } from '../../domain/dossier/commands.js';
import type { Visitor } from '../../domain/visitor.js';
import { proofsHeld, reachable } from '../../domain/dossier/link.js';
import type { Dossier } from '../../domain/dossier/state.js';
import { Refusal } from '../../domain/errors.js';
import { mismatchOf } from '../../domain/identity/match.js';
import type { Identity, IdentityProvider } from '../../domain/identity/provider.js';
import { sha256 } from '../../domain/sha256.js';
import type { Attempt, Context } from '../context.js';
import { offerOf } from './assurance.js';
import { findDossier, submit } from './submit.js';

export interface SignIn {
  organizationId: string;
  dossierId: string;
  inviteId: string;
  /** The hash of the session with which the sign-in was started. */
  session: string | null;
  visitor: Visitor;
  provider: IdentityProvider;
  identity: Identity;
  /** Of a passcode. */
  tryId?: string;
}

/** Refuses unless this provider is a way for this session to take its next step. */
export async function providerToSignInAt(
  context: Context,
  dossier: Dossier,
  { inviteId, session }: Pick<Signer, 'inviteId' | 'session'>,
  providerId: string,
): Promise<IdentityProvider> {
  const now = new Date().toISOString();
  const invitee = reachable(dossier, inviteId, now);
  const step = stepToTake(invitee, proofsHeld(invitee, session, now));
  const ways = waysAt(invitee, step, await offerOf(context, dossier.organizationId, [invitee]));
  const provider = ways.find((way) => way.provider?.id === providerId)?.provider;
  if (provider) return provider;
  throw new Refusal('wrong_state', 'This provider is not asked for now. Use one of those in authentication.ways.');
}

/** Holds the identity against the invitee and records the outcome, before anything of it is told. */
export async function signedIn(
  attempt: Attempt,
  { organizationId, dossierId, inviteId, session, visitor, provider, identity, tryId }: SignIn,
): Promise<{ session: string } | { fault: 'mismatch' | 'closed' }> {
  const signer = { ...visitor, inviteId, session, tryId: tryId ?? null };
  try {
    const dossier = await findDossier(attempt, { id: dossierId, organizationId });
    const invitee = reachable(dossier, inviteId, new Date().toISOString());
    const detail = mismatchOf(provider, identity, factsOf(invitee));
    if (detail !== null) {
      // Nothing is kept of whoever it was: they are no party to this dossier.
      const at = { providerId: provider.id, providerName: provider.name };
      await submit(attempt, dossier, { type: 'missSignIn', outcome: 'mismatch', detail, ...at, ...signer });
      return { fault: 'mismatch' };
    }
    const token = attempt.records.oneTimeCodes.sessionFor(attempt.seed);
    const command = { type: 'signIn', identity, name: invitee.name, newSession: sha256(token), ...signer } as const;
    await submit(attempt, dossier, command);
    return { session: token };
  } catch (error) {
    if (error instanceof Refusal && error.code !== 'unavailable') return { fault: 'closed' };
    throw error;
  }
}
