import { asksOnlyCodes, type Step } from '../assurance/demand.js';
import { isCode } from '../assurance/methods.js';
import { addressFor, type Offer, stepsOf, waysAt } from '../assurance/ways.js';
import { limits } from '../limits.js';
import { isBlocked } from '../one-time-code.js';
import { type Instant, plusSeconds } from '../time.js';
import type { SignerView } from './signer-view.js';
import type { Invitee } from './state.js';

/** Enough for its owner to know it, and no more. */
export function hidden(address: string): string {
  if (!address.includes('@')) return `${address.slice(0, 3)} ••• ${address.slice(-2)}`;
  return `${Array.from(address)[0]}•••${address.slice(address.lastIndexOf('@'))}`;
}

export function presentAuthentication(
  invitee: Invitee,
  step: Step,
  offer: Offer,
  now: Instant,
): SignerView['authentication'] {
  const ways = waysAt(invitee, step, offer).map(({ method, level, provider }) => ({
    method,
    level,
    destination: isCode(method) ? hidden(addressFor(invitee, method) ?? '') : null,
    provider: provider ? { id: provider.id, name: provider.name, kind: provider.kind } : null,
  }));
  const { code } = invitee;
  const out = code && now < code.expiresAt ? ways.find(({ method }) => method === code.method) : undefined;
  const way = out ?? ways[0];
  // A provider's level may have been raised since it was passed, and then there is a step that was not foreseen.
  const steps = [...new Set([...stepsOf(invitee, offer), step])];
  return {
    method: way && isCode(way.method) ? way.method : 'provider',
    destination: way?.destination ?? '',
    step: steps.indexOf(step) + 1,
    steps: steps.length,
    blocked: isBlocked(invitee),
    code:
      code && out ? { resendAt: plusSeconds(code.sentAt, limits.codeResendSeconds), expiresAt: code.expiresAt } : null,
    ...(!asksOnlyCodes(invitee) && { ways, assuranceLevel: invitee.assuranceLevel ?? null }),
  };
}
