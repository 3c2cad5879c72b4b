/** Signing at a provider. Its "no" can come after the consent, so here an answer stands only with its signature. */
import { invalid, Refusal, wait } from '../../errors.js';
import type { Json } from '../../lifecycle.js';
import type { SigningCredential } from '../../provider/credential.js';
import { providerLimits } from '../../provider/limits.js';
import { plusSeconds, secondsBetween } from '../../time.js';
import type { Change } from '../change.js';
import type { CommandOf, SigningRefusal } from '../commands.js';
import type { Invitee, Signing } from '../state.js';
import { queuedAuthorizations, triesOf } from '../turn.js';
import { takeBack } from './waiting.js';

export const evidenceOfCredential = ({ provider, providerName, id, certificate }: SigningCredential): Json => ({
  provider,
  providerName,
  id,
  subject: certificate.subject,
  fingerprint: certificate.fingerprint,
});

/** Gives what the signing must remember until the provider has answered. */
export function startTry({ now }: Change, invitee: Invitee, command: CommandOf<'approve'>): Signing['authorization'] {
  const { authorization, inviteId, ip, userAgent, consents } = command;
  if (!authorization) throw invalid([{ path: 'authorization', message: 'Is required for a qualified signature.' }]);
  const tries = triesOf(invitee);
  invitee.tries = { ...tries, count: tries.count + 1, codeAskedAt: null, failure: null };
  const expiresAt = plusSeconds(now, providerLimits.secretSeconds);
  return { id: authorization.id, expiresAt, inviteId, ip, userAgent, consents };
}

export const LAPSED: SigningRefusal = {
  fault: 'lapsed',
  detail: `The signature could not be asked for within ${providerLimits.secretSeconds / 60} minutes of the consent.`,
  wasTry: false,
};

/** One who waits behind a signature or an approval that is held up must hear of it. The first in line is the activity's to judge. */
export function lapseAuthorizations(change: Change): void {
  for (const signing of queuedAuthorizations(change.dossier)) {
    if (signing.authorization.expiresAt <= change.now) takeBack(change, signing, LAPSED);
  }
}

/** Gives the provider's name. Its sending is the API's affair, once this has counted it. */
export function noteCodeRequest({ now }: Change, invitee: Invitee): string {
  const { credential } = invitee;
  if (!credential?.demands.code?.sent) throw new Refusal('wrong_state', 'No provider sends a code for this link.');
  const tries = triesOf(invitee);
  const left = tries.codeAskedAt ? providerLimits.codeResendSeconds - secondsBetween(tries.codeAskedAt, now) : 0;
  if (left > 0) throw wait('too_soon', `A code was just asked for. Ask again in ${Math.ceil(left)} seconds.`, left);
  invitee.tries = { ...tries, codeAskedAt: now };
  return credential.providerName;
}

export function changeCredential(change: Change, invitee: Invitee, credential: SigningCredential, keyId: string): void {
  const { provider, id } = invitee.credential ?? {};
  const tries = triesOf(invitee);
  // Wrong tries count against a credential, so naming the same one again buys none.
  const wrong = provider === credential.provider && id === credential.id ? tries.wrong : 0;
  Object.assign(invitee, { credential, tries: { ...tries, wrong, failure: null } });
  change.recordFor(invitee, 'invitee.credentialChanged', { credential: evidenceOfCredential(credential), keyId });
}
