import { asksOnlyCodes } from '../../domain/assurance/demand.js';
import { assuranceLimits } from '../../domain/assurance/limits.js';
import { type Demand, isCode, methodAt } from '../../domain/assurance/methods.js';
import { deadEndOf, type Offer } from '../../domain/assurance/ways.js';
import type { RoundRequest } from '../../domain/dossier/check-round.js';
import { inviteePath } from '../../domain/dossier/draft.js';
import { holderOf } from '../../domain/dossier/link.js';
import type { Contact, Dossier, InviteeTerms } from '../../domain/dossier/state.js';
import { type InputError, invalid, Refusal } from '../../domain/errors.js';
import { ANYONE } from '../../domain/template/specimen.js';
import type { CallerAttempt, Context } from '../context.js';

/** What an organization has for these invitees. Most dossiers need no look at its providers. */
export async function offerOf({ records, sms }: Context, organizationId: string, invitees: Demand[]): Promise<Offer> {
  const providers = invitees.every(asksOnlyCodes) ? [] : await records.identityProviders.list(organizationId);
  return { providers, hasSms: Boolean(sms) };
}

/** With each provider named by its id. One that is not known stays as it was given. */
export function byIds<Terms extends Demand>(terms: Terms, { providers }: Offer): Terms {
  const methods = terms.authenticationMethods.map((given) => {
    const by = (key: 'id' | 'name'): string | undefined =>
      providers.find((provider) => methodAt(provider[key]).toLowerCase() === given.toLowerCase())?.id;
    const id = by('id') ?? by('name');
    return id === undefined ? given : methodAt(id);
  });
  return { ...terms, authenticationMethods: [...new Set(methods)] };
}

/** Names each provider by its id, and refuses an invitee who could never get in. */
export async function withWaysIn(attempt: CallerAttempt, round: RoundRequest): Promise<InviteeTerms[]> {
  const { pathOf = inviteePath, isSpecimen } = round;
  const offer = await offerOf(attempt, attempt.who.organization.id, round.invitees);
  const errors: InputError[] = [];
  const invitees = round.invitees.map((terms, index) => {
    const invitee = byIds(terms, offer);
    // A template's people are yet to come, each with their reference.
    const deadEnd = deadEndOf(isSpecimen ? { ...invitee, reference: invitee.reference ?? 'any' } : invitee, offer);
    if (deadEnd && !round.settled?.includes(invitee.id))
      errors.push({ path: pathOf(index) + deadEnd[0], message: deadEnd[1] });
    if (invitee.authenticationMethods.filter((method) => !isCode(method)).length > assuranceLimits.namedProviders) {
      const message = `Names at most ${assuranceLimits.namedProviders} providers.`;
      errors.push({ path: `${pathOf(index)}authenticationMethods`, message });
    }
    return invitee;
  });
  if (errors.length > 0) throw invalid(errors);
  return invitees;
}

/** The demand goes with the place, so whoever takes it over must be able to meet it. */
export async function checkDelegate(context: Context, dossier: Dossier, inviteId: string, to: Contact): Promise<void> {
  const holder = holderOf(dossier, inviteId);
  if (!holder) return;
  const offer = await offerOf(context, dossier.organizationId, [holder]);
  const delegate = { ...holder, ...to, reference: null };
  if (!deadEndOf(delegate, offer)) return;
  if (deadEndOf({ ...delegate, phoneNumber: ANYONE.phoneNumber }, offer))
    throw new Refusal('forbidden', 'Nobody else could confirm who they are here. Ask the sender to invite them.');
  throw invalid([{ path: 'phoneNumber', message: 'Is required: the signer confirms who they are with it.' }]);
}
