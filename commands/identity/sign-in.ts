import { randomBytes } from 'node:crypto';
import { SignInError } from '../../backends/identity/relying-party.js';
import type { Signer } from '../../domain/dossier/commands.js';
import { reachable } from '../../domain/dossier/link.js';
import type { Dossier } from '../../domain/dossier/state.js';
import { invalid, Refusal } from '../../domain/errors.js';
import { identityOf } from '../../domain/identity/identity.js';
import { identityLimits } from '../../domain/identity/limits.js';
import { factsOf } from '../../domain/identity/provider.js';
import type { Begun, Finish, SignInFault, Standing } from '../../domain/identity/sign-in.js';
import { plusSeconds } from '../../domain/time.js';
import type { SignIn } from '../../prisma/identity/sign-ins.js';
import type { Attempt, Context } from '../context.js';
import { providerToSignInAt, signedIn } from '../dossier/signed-in.js';
import { relyingPartyOf } from './open.js';

const random = (): string => randomBytes(32).toString('base64url');

const failed = (fault: SignInFault): Standing => ({ status: 'failed', fault });

/** The organization learns the cause, and the signer only its kind. */
async function noted(context: Context, { organizationId }: Dossier, id: string, error: unknown): Promise<SignInFault> {
  if (!(error instanceof SignInError)) throw error;
  await context.records.identityProviders.noteFailure({ id, organizationId }, error.message);
  return error.fault;
}

export async function beginSignIn(
  attempt: Attempt,
  dossier: Dossier,
  signer: Signer,
  providerId: string,
): Promise<Begun> {
  const { identityProviders, signIns } = attempt.records;
  const { organizationId } = dossier;
  await providerToSignInAt(attempt, dossier, signer, providerId);
  const settings = await identityProviders.settingsOf(organizationId, providerId);
  if (!settings || settings.kind === 'radius') {
    throw invalid([{ path: 'providerId', message: 'Must be an OpenID Connect or a SAML provider.' }]);
  }

  const startedAt = new Date().toISOString();
  const { locale } = reachable(dossier, signer.inviteId, startedAt);
  const challenge = { state: random(), nonce: random(), verifier: random(), startedAt };
  const url = await relyingPartyOf(attempt, providerId, settings)
    .begin(challenge)
    .catch(async (error: unknown) => {
      await noted(attempt, dossier, providerId, error);
      throw new Refusal('unavailable', `${settings.name} cannot be reached. Try again in a few minutes.`);
    });
  const ticket = random();
  const expiresAt = plusSeconds(startedAt, identityLimits.signInSeconds);
  const signIn = { providerId, challenge, session: signer.session };
  await signIns.begin({ ticket, inviteId: signer.inviteId }, signIn, { organizationId, locale }, expiresAt);
  return { url, state: challenge.state, ticket, expiresAt };
}

async function judge(
  attempt: Attempt,
  dossier: Dossier,
  { inviteId, ip, userAgent }: Signer,
  { providerId, challenge, session }: SignIn,
  answer: NonNullable<Finish['answer']>,
): Promise<Standing> {
  const { id: dossierId, organizationId } = dossier;
  const { identityProviders } = attempt.records;
  // Another provider's code must not be sent on to this one.
  if (answer.providerId !== providerId) return failed('invalid');
  const settings = await identityProviders.settingsOf(organizationId, providerId);
  if (!settings?.enabled || settings.kind === 'radius') return failed('closed');
  try {
    const parameters = new URLSearchParams(answer.parameters);
    const identity = identityOf(
      settings,
      await relyingPartyOf(attempt, providerId, settings).finish(challenge, parameters),
    );
    const visit = { organizationId, dossierId, inviteId, session, visitor: { ip, userAgent } };
    const outcome = await signedIn(attempt, { ...visit, provider: factsOf(settings), identity });
    return 'fault' in outcome ? failed(outcome.fault) : { status: 'done', session: outcome.session };
  } catch (error) {
    return failed(await noted(attempt, dossier, providerId, error));
  }
}

/** Only the first answer is judged. The holder of the ticket may ask again what came of it. */
export async function finishSignIn(
  attempt: Attempt,
  dossier: Dossier,
  signer: Signer,
  { ticket, answer }: Finish,
): Promise<Standing> {
  const { signIns } = attempt.records;
  const held = { ticket, inviteId: signer.inviteId };
  const signIn = answer && (await signIns.take(held));
  if (!signIn) return signIns.standingOf(held);
  let standing = failed('unavailable');
  try {
    standing = await judge(attempt, dossier, signer, signIn, answer);
    return standing;
  } finally {
    await signIns.settle(held, standing);
  }
}
