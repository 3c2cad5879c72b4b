/** Who may see what. Notifications, events and every read follow from these. */
import type { NewEvent } from '../lifecycle.js';
import { type Action, type Guarantee, partyOf, type Role, roles } from './state.js';

export interface Viewer {
  role: Role;
  partyId: string;
}

export function seesRequest({ request, issuedAt }: Guarantee, role: Role): boolean {
  return role === 'guarantor' || (role === 'applicant' && (!request.direct || issuedAt !== null));
}

export function seesGuarantee(guarantee: Guarantee, role: Role): boolean {
  if (guarantee.status === null) return false;
  return role === 'beneficiary' ? guarantee.delivered && guarantee.issuedAt !== null : seesRequest(guarantee, role);
}

/** Made it, or had it made for them. A new beneficiary does not step into the requests of the one before. */
export const isOriginator = ({ terms }: Guarantee, action: Action, role: Role): boolean =>
  action.originator === role && (role !== 'beneficiary' || action.beneficiaryId === terms.beneficiary.uuid);

/** Until it is issued, a request is between its maker and the guarantor. The applicant hears of any claim at once. */
export function seesAction(guarantee: Guarantee, action: Action, role: Role): boolean {
  if (!seesGuarantee(guarantee, role)) return false;
  if (role === 'guarantor' || action.status === 'ISSUED' || isOriginator(guarantee, action, role)) return true;
  return role === 'applicant' && action.ask.kind === 'claim';
}

export const isParty = (guarantee: Guarantee, { role, partyId }: Viewer): boolean =>
  partyOf(guarantee, role).uuid === partyId;

/** The id of each party that an event is for, by its role. */
export const audienceIn = ({ data }: Pick<NewEvent, 'data'>): Partial<Record<Role, string>> =>
  data.audience as Partial<Record<Role, string>>;

/** The guarantor reads the whole chain. Another party reads those that it was notified of, without their data. */
export function eventsFor<Event extends NewEvent>(events: Event[], { role, partyId }: Viewer): Event[] {
  if (role === 'guarantor') return events;
  const heard = events.filter((event) => audienceIn(event)[role] === partyId);
  return heard.map((event) => ({ ...event, data: { requestId: event.data.requestId } }));
}

export function audienceOf(guarantee: Guarantee, about: Action | 'request' | 'guarantee'): Role[] {
  if (about === 'request') return roles.filter((role) => seesRequest(guarantee, role));
  return roles.filter((role) =>
    about === 'guarantee' ? seesGuarantee(guarantee, role) : seesAction(guarantee, about, role),
  );
}
