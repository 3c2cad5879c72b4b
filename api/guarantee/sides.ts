/** The four ways in: each role's own API, and the link of an unregistered beneficiary. */
import { notFound } from '../../domain/errors.js';
import { seesGuarantee, seesRequest, type Viewer } from '../../domain/guarantee/audience.js';
import type { Actor, LinkActor } from '../../domain/guarantee/commands.js';
import { admit } from '../../domain/guarantee/rules/beneficiary.js';
import { type Guarantee, type Role } from '../../domain/guarantee/state.js';
import type { Caller } from '../../domain/organization/caller.js';
import type { RegisterArea } from '../../domain/organization/scopes.js';
import type { Link } from '../../prisma/links.js';
import { holderOf, sessionOf, visitorOf } from '../link-access.js';
import type { Access, Call } from '../http/route.js';
import { callerWith } from '../organization/access.js';

export interface Member extends Caller, Viewer {
  by: Actor;
}

export interface LinkHolder extends Link {
  role: 'beneficiary';
  by: LinkActor;
  guarantee: Guarantee;
}

export type Visitor = Member | LinkHolder;

export interface Side {
  role: Role;
  /** Starts each of its operationIds. */
  name: string;
  /** The path of one guarantee. */
  guarantee: string;
  access(area: RegisterArea): Access<Visitor>;
}

export function memberIn(role: Role, area: RegisterArea): Access<Member> {
  const access = callerWith(`${area}:view`, `${area}:manage`);
  return {
    security: access.security,
    async identify(request, dependencies) {
      const { who, ...rest } = await access.identify(request, dependencies);
      const viewer = { role, partyId: who.organization.id };
      return { ...rest, who: { ...who, ...viewer, by: { ...viewer, keyId: who.keyId } } };
    },
  };
}

/** Has the link, and need not have confirmed a code yet. */
export const linkHolder = holderOf('beneficiary', async (records, link, request): Promise<LinkHolder | null> => {
  const guarantee = await records.guarantees.find(link.subject);
  const by = { role: 'beneficiary', linkId: link.id, session: sessionOf(request), ...visitorOf(request) } as const;
  return guarantee && { ...link, role: by.role, by, guarantee };
});

export const linkSide: Side = {
  role: 'beneficiary',
  name: 'link',
  guarantee: '/g/{token}/guarantee',
  access: () => linkHolder,
};

export const memberSide = (role: Role): Side => ({
  role,
  name: role,
  guarantee: `/${role}/v0/guarantees/{guaranteeId}`,
  access: (area) => memberIn(role, area),
});

/** The guarantee that the path names, if this party may see it. To anyone else it is not there. */
export async function guaranteeOf({ who, records, idOf }: Call<Visitor>): Promise<Guarantee> {
  if ('guarantee' in who) {
    admit(who.guarantee, who.by, new Date().toISOString());
    return who.guarantee;
  }
  const guarantee = await records.guarantees.findFor(who, idOf('guaranteeId'));
  if (!guarantee || !seesGuarantee(guarantee, who.role)) throw notFound('guarantee');
  return guarantee;
}

export async function requestOf({ who, records, idOf }: Call<Member>): Promise<Guarantee> {
  const guarantee = await records.guarantees.findFor(who, idOf('guaranteeRequestId'));
  if (!guarantee || !seesRequest(guarantee, who.role)) throw notFound('guarantee request');
  return guarantee;
}
