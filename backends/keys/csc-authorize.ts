/** `credentials/authorize`. It is sent once, whatever happens: a provider locks a credential after a few wrong tries. */
import { setTimeout as pause } from 'node:timers/promises';
import { z } from 'zod';
import type { ProviderFault, Secrets } from '../../domain/provider/credential.js';
import { providerLimits } from '../../domain/provider/limits.js';
import { isSuccess } from '../http/client.js';
import type { RemoteCredential } from './csc-credential.js';
import { ProviderError } from './csc-error.js';
import { GET_CHALLENGE } from './csc-factors.js';
import { read, type Reply, type Session } from './csc-session.js';

const SAYINGS = {
  pin_wrong: 'The signing provider says that the PIN is wrong',
  code_wrong: 'The signing provider says that the one-time code is wrong or has expired',
  pin_or_code_wrong: 'The signing provider says that the PIN or the one-time code is wrong',
  not_confirmed: 'The signature was not confirmed at the signing provider',
  locked: 'The signing provider has locked the credential',
  refused: 'The signing provider refused to authorize the signature',
} satisfies Partial<Record<ProviderFault, string>>;

function faultOf(complaint: string, { demands }: RemoteCredential, { pin, code }: Secrets): keyof typeof SAYINGS {
  if (complaint.startsWith('invalid_pin')) return 'pin_wrong';
  if (complaint.startsWith('invalid_otp')) return 'code_wrong';
  if (/\b(b?locked|disabled)\b/i.test(complaint.replaceAll('_', ' '))) return 'locked';
  if (!/^(invalid_authentication_data|access_denied)/.test(complaint)) return 'refused';
  const [hasPin, hasCode] = [demands.pin && pin, demands.code && code];
  if (hasPin) return hasCode ? 'pin_or_code_wrong' : 'pin_wrong';
  return hasCode ? 'code_wrong' : 'not_confirmed';
}

const pendingShape = z.object({ handle: z.string() });

/** Asks after an authorization that waits for its holder. That presents no secret again. */
async function awaitOutcome(session: Session, first: Reply, secrets: (string | undefined)[]): Promise<Reply> {
  const deadline = Date.now() + providerLimits.confirmationSeconds * 1000;
  let { handle } = read(first, pendingShape, 'authorize the signature');
  for (let wait = 250; Date.now() < deadline; wait = Math.min(wait * 2, 2000)) {
    await pause(wait);
    const reply = await session.send('credentials/authorizeCheck', { handle }, { secrets }).catch((error: unknown) => {
      if (error instanceof ProviderError && error.fault === 'unavailable') return null;
      throw error;
    });
    if (reply && reply.status !== 202) return reply;
    handle = pendingShape.safeParse(reply?.json).data?.handle ?? handle;
  }
  const message = `${SAYINGS.not_confirmed} within ${providerLimits.confirmationSeconds} seconds.`;
  throw new ProviderError('not_confirmed', message, true);
}

/** Gives the signature activation data. `request` names the credential and the hashes. */
export async function authorize(
  session: Session,
  credential: RemoteCredential,
  request: object,
  given: Secrets,
): Promise<string> {
  for (const authObjectID of credential.challenged) {
    const reply = await session.send(GET_CHALLENGE, { credentialID: credential.id, authObjectID });
    read(reply, z.unknown(), 'ask for a confirmation');
  }
  const secrets = [given.pin, given.code];
  const sending = { once: true, secrets, seconds: providerLimits.confirmationSeconds };
  const first = await session.send('credentials/authorize', { ...request, ...credential.present(given) }, sending);
  const reply = first.status === 202 ? await awaitOutcome(session, first, secrets) : first;
  if (isSuccess(reply.status)) return read(reply, z.object({ SAD: z.string() }), 'authorize the signature').SAD;
  const fault = faultOf(reply.complaint, credential, given);
  throw new ProviderError(fault, `${SAYINGS[fault]} (${reply.complaint}).`, true);
}
