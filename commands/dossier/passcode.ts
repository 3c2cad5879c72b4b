/** A passcode from a hardware token, judged by the organization's RADIUS server. It is kept nowhere. */
import { randomUUID } from 'node:crypto';
import { askRadius, type Challenge } from '../../backends/identity/radius.js';
import { assuranceLimits } from '../../domain/assurance/limits.js';
import type { PasscodeAnswer, PasscodeRequest } from '../../domain/assurance/schemas.js';
import type { Signer } from '../../domain/dossier/commands.js';
import { reachable } from '../../domain/dossier/link.js';
import { challengeLapsed } from '../../domain/dossier/rules/sign-ins.js';
import type { Dossier, Invitee } from '../../domain/dossier/state.js';
import { Refusal, wait } from '../../domain/errors.js';
import { identityOf } from '../../domain/identity/identity.js';
import { limits } from '../../domain/limits.js';
import type { Attempt, Context } from '../context.js';
import { providerToSignInAt, signedIn } from './signed-in.js';
import { findDossier, submit } from './submit.js';

const now = (): string => new Date().toISOString();

async function countPasscode({ records }: Context, dossier: Dossier, inviteId: string): Promise<void> {
  const { id } = reachable(dossier, inviteId, now());
  const { count, secondsLeft } = await records.counters.hit(`passcodes/${dossier.id}/${id}`, 3600);
  if (count <= assuranceLimits.passcodesPerHour) return;
  const message = `Too many passcodes were sent in an hour. Try again in ${Math.ceil(secondsLeft / 60)} minutes.`;
  throw wait('too_many_tries', message, secondsLeft);
}

export async function tryPasscode(
  context: Context,
  before: Dossier,
  signer: Signer,
  { providerId, userName, passcode, challenge: token }: PasscodeRequest,
): Promise<PasscodeAnswer> {
  const { records } = context;
  const { id: dossierId, organizationId } = before;
  const { inviteId, session, ...visitor } = signer;
  const provider = await providerToSignInAt(context, before, signer, providerId);
  const settings = await records.identityProviders.settingsOf(organizationId, providerId);
  if (settings?.kind !== 'radius')
    throw new Refusal('wrong_state', `"${provider.name}" takes no passcode. Sign in at the provider.`);

  const binding = `challenge/${inviteId}/${providerId}/${userName}`;
  const wrapped = token === undefined ? undefined : records.oneTimeCodes.unwrap(token, binding);
  if (wrapped === null) throw challengeLapsed();
  const earlier = wrapped === undefined ? undefined : (JSON.parse(wrapped) as Challenge & { tryId: string });

  // Each command needs an id of its own.
  const afresh = (): Attempt => ({ ...context, seed: randomUUID() });
  const tryId = randomUUID();
  const start = { type: 'startPasscode', tryId, answers: earlier?.tryId ?? null, ...signer } as const;
  await submit(afresh(), before, start, () => countPasscode(context, before, inviteId));
  const answer = await askRadius(context.http, settings, { userName, passcode, challenge: earlier });

  if (answer.verdict === 'accept') {
    // A server may say whom it took the name for.
    const claims = { 'User-Name': [userName], ...answer.attributes };
    const rules = { ...settings, keepClaims: [...settings.keepClaims, ...Object.keys(claims)] };
    const identity = identityOf(rules, { subject: claims['User-Name'][0] ?? userName, claims, authenticatedAt: now() });
    const link = { organizationId, dossierId, inviteId, session, visitor };
    const outcome = await signedIn(afresh(), { ...link, provider, identity, tryId });
    if ('session' in outcome) return { ...outcome, challenge: null };
    const invitee = reachable(await findDossier(context, before), inviteId, now());
    if (outcome.fault === 'closed') throw challengeLapsed();
    throw new Refusal('wrong_person', `That account is not the invited person's. ${triesLeft(invitee)}`);
  }

  const detail = answer.verdict === 'challenge' ? 'The server asked again and again, and did not accept.' : null;
  const missed = { outcome: answer.verdict, providerId, providerName: provider.name, detail, tryId, ...signer };
  const after = await submit(afresh(), await findDossier(context, before), { type: 'missSignIn', ...missed });
  const invitee = reachable(after, inviteId, now());
  if (answer.verdict === 'reject')
    throw new Refusal('code_wrong', `The user name or the passcode is wrong. ${triesLeft(invitee)}`);
  if (answer.verdict === 'silent') {
    // The organization learns the cause, and the signer only that there is one.
    const causes = answer.faults.map((fault, index) => `Server ${index + 1} gave no verdict: ${fault}.`);
    await records.identityProviders.noteFailure({ id: providerId, organizationId }, causes.join(' '));
    throw new Refusal('unavailable', `"${provider.name}" did not answer, and no try was counted. Try again later.`);
  }
  const next = records.oneTimeCodes.wrap(JSON.stringify({ ...answer.challenge, tryId }), binding);
  return {
    session: null,
    challenge: { token: next, message: answer.message, expiresAt: invitee.passcode?.until ?? now() },
  };
}

const triesLeft = ({ wrongCodes }: Invitee): string => `Tries left: ${limits.wrongCodes - wrongCodes}.`;
