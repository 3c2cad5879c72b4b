/** Makes a dossier's terms from a caller's request. */
import { highest } from '../assurance/methods.js';
import type { Organization } from '../organization/schemas.js';
import { readPhoneNumber } from '../phone.js';
import type { CredentialRequest } from '../provider/credential.js';
import { methods } from '../signer/identified.js';
import type { WantedField } from './fields/layout.js';
import type { DossierRequest, InviteeRequest } from './requests.js';
import { type Details, type InviteeTerms, notificationKinds, sameAddress } from './state.js';

export type NewId = () => string;

export function detailsOf(request: DossierRequest, organization: Organization, newId: NewId): Details {
  return {
    name: request.name,
    reference: request.reference ?? null,
    metadata: request.metadata,
    message: request.message || null,
    locale: request.locale,
    timeZone: request.timeZone ?? organization.timeZone,
    reminderIn: request.reminderIn ?? null,
    expiresIn: request.expiresIn,
    owners: request.owners.map((owner) => ({ id: newId(), ...owner })),
    signatureLevel: request.signatureLevel,
    defaultCountry: request.defaultCountry ?? organization.defaultCountry,
    consents: request.consents.map((consent) => ({ id: newId(), ...consent })),
    silenced: notificationKinds.filter((kind) => request.notifications[kind] === false),
    allowDelegation: request.allowDelegation,
    templateId: request.templateId ?? null,
    ...(request.assuranceLevel && { assuranceLevel: request.assuranceLevel }),
  };
}

const sameness: ((request: InviteeRequest, present: InviteeTerms) => boolean)[] = [
  (request, present) => request.id === present.id,
  (request, present) => request.name === present.name && sameAddress(present.email, request.email ?? null),
  (request, present) => request.name === present.name && present.email === null && request.email === undefined,
];

/** Someone who stays on the dossier keeps their id. */
function keptIds(requests: InviteeRequest[], present: InviteeTerms[]): (string | undefined)[] {
  const ids: (string | undefined)[] = requests.map(() => undefined);
  for (const isSame of sameness) {
    for (const [index, request] of requests.entries()) {
      ids[index] ??= present.find((invitee) => !ids.includes(invitee.id) && isSame(request, invitee))?.id;
    }
  }
  return ids;
}

/** The people of a round and the fields that they are to get. */
export interface Cast {
  invitees: InviteeTerms[];
  wanted: WantedField[];
  /** By invitee: those that are yet to be looked up at their providers. */
  credentials: Map<string, CredentialRequest>;
}

/** Naming a signer asks for their identification, by any method unless some are named. */
function identificationOf(request: InviteeRequest): Pick<InviteeTerms, 'identificationMethods' | 'signerId'> {
  const { identificationMethods: named = [], signerId } = request;
  if (named.length === 0 && signerId === undefined) return {};
  const identificationMethods = methods.filter((method) => named.length === 0 || named.includes(method));
  return { identificationMethods, ...(signerId && { signerId }) };
}

export const inviteePath = (index: number): string => `invitees[${index}].`;

export function castOf(
  requests: InviteeRequest[],
  present: InviteeTerms[],
  details: Details,
  newId: NewId,
  pathOf = inviteePath,
): Cast {
  const kept = keptIds(requests, present);
  const wanted: WantedField[] = [];
  const credentials: Cast['credentials'] = new Map();
  const invitees = requests.map((invitee, index): InviteeTerms => {
    // Drawn for everyone, so that a repeated request gives the same ids whoever is present by then.
    const fresh = newId();
    const id = kept[index] ?? fresh;
    for (const [place, request] of invitee.fields.entries()) {
      wanted.push({ id: newId(), inviteeId: id, request, path: `${pathOf(index)}fields[${place}]` });
    }
    if (invitee.credential) credentials.set(id, invitee.credential);
    const typed = invitee.phoneNumber;
    const assuranceLevel = highest(invitee.assuranceLevel, details.assuranceLevel);
    return {
      id,
      name: invitee.name,
      email: invitee.email ?? null,
      phoneNumber:
        typed === undefined ? null : readPhoneNumber(typed, details.defaultCountry, `${pathOf(index)}phoneNumber`),
      reference: invitee.reference ?? null,
      locale: invitee.locale ?? details.locale,
      position: invitee.position ?? null,
      group: invitee.group ?? null,
      readOnly: invitee.readOnly,
      authenticationMethods: [...new Set(invitee.authenticationMethods)],
      ...(assuranceLevel && { assuranceLevel }),
      ...identificationOf(invitee),
      allowDelegation: invitee.allowDelegation ?? details.allowDelegation,
      redirectUrl: invitee.redirectUrl ?? null,
      cancelUrl: invitee.cancelUrl ?? null,
      failureUrl: invitee.failureUrl ?? null,
    };
  });
  return { invitees, wanted, credentials };
}
