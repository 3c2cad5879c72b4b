/** Which methods are open to an invitee, given what their organization has today. */
import { canMatch } from '../identity/match.js';
import type { IdentityProvider, MatchedFact } from '../identity/provider.js';
import type { AuthenticationMethod } from '../one-time-code.js';
import { fitsStep, nextStep, type Step } from './demand.js';
import { type Demand, isCode, methodAt, type Rated, ratedCode, ratedProvider } from './methods.js';

export interface Offer {
  providers: IdentityProvider[];
  hasSms: boolean;
}

export type Facts = Record<MatchedFact, string | null>;

export type Claimant = Demand & Facts & { delegatedBy?: object | null };

export interface Way extends Rated {
  provider?: IdentityProvider;
}

/** A place keeps its reference when it is passed on, but that names whoever had it first. */
export const factsOf = ({ name, email, phoneNumber, reference, delegatedBy }: Claimant): Facts => ({
  name,
  email,
  phoneNumber,
  reference: delegatedBy ? null : reference,
});

export const addressFor = ({ email, phoneNumber }: Facts, code: AuthenticationMethod): string | null =>
  code === 'otp_email' ? email : phoneNumber;

function waysOf(invitee: Claimant, { providers, hasSms }: Offer): Way[] {
  const usable = providers.filter((provider) => provider.enabled && canMatch(provider, factsOf(invitee)));
  // A code that is named is offered all the same, and asking for it tells the signer what is wrong.
  const sendsSms = hasSms || invitee.authenticationMethods.includes('otp_sms');
  const codes: AuthenticationMethod[] = sendsSms ? ['otp_email', 'otp_sms'] : ['otp_email'];
  return [
    ...usable.map((provider) => ({ ...ratedProvider(provider), provider })),
    ...codes.filter((code) => addressFor(invitee, code) !== null).map(ratedCode),
  ];
}

export const waysAt = (invitee: Claimant, step: Step | undefined, offer: Offer): Way[] =>
  waysOf(invitee, offer).filter((way) => fitsStep(invitee, step, way));

/** The named methods, and a choice after them if none of them has the level. */
export function stepsOf(invitee: Claimant, offer: Offer): Step[] {
  const named = invitee.authenticationMethods;
  const reached = named.flatMap((step) => waysAt(invitee, step, offer));
  return nextStep({ ...invitee, authenticationMethods: [] }, reached) ? [...named, 'level'] : named;
}

/** Why this invitee could never get in, as the property at fault and the cure. */
export function deadEndOf(invitee: Claimant, offer: Offer): [property: string, message: string] | null {
  const step = stepsOf(invitee, offer).find((one) => waysAt(invitee, one, offer).length === 0);
  if (step === undefined) return null;
  if (step === 'level') {
    const level = invitee.assuranceLevel ?? 1;
    const able = offer.providers.filter((provider) => provider.enabled && provider.level >= level);
    const cures = [
      ...(level === 1 ? ['give an email'] : []),
      ...(level <= 2 ? [offer.hasSms ? 'give a phoneNumber' : 'set up SMS and give a phoneNumber'] : []),
      ...able.map(({ name, match }) => `give the ${match.equals} that "${name}" is matched with`),
      `add an identity provider of level ${level}`,
    ];
    return [
      'assuranceLevel',
      `${invitee.name} has no way to reach level ${level}. To open one, ${cures.join(', or ')}.`,
    ];
  }
  if (isCode(step)) return [step === 'otp_sms' ? 'phoneNumber' : 'email', `Is required for ${step}.`];
  const provider = offer.providers.find(({ id }) => methodAt(id) === step);
  if (!provider) return ['authenticationMethods', `"${step}" is none of this organization's identity providers.`];
  if (!provider.enabled)
    return ['authenticationMethods', `"${provider.name}" is disabled. Enable it, or name another.`];
  return [provider.match.equals, `Is required: "${provider.name}" is matched with it.`];
}
