/** Who must be identified before they sign, and whether what the directory knows of them will do. */
import type { Failure } from '../lifecycle.js';
import { sameName } from '../names.js';
import type { Identified } from '../signer/identified.js';
import type { Dossier, Invitee, InviteeTerms } from './state.js';
import { isNeeded } from './turn.js';

export const isUnidentified = ({ identificationMethods = [], identified }: Invitee): boolean =>
  identificationMethods.length > 0 && !identified;

export const unidentifiedIn = (dossier: Dossier): Invitee[] =>
  dossier.state === 'draft' || dossier.state === 'pending'
    ? dossier.invitees.filter((invitee) => isUnidentified(invitee) && isNeeded(dossier, invitee))
    : [];

export const isLookingUp = (dossier: Dossier): boolean =>
  dossier.lookUp !== undefined && unidentifiedIn(dossier).length > 0;

type Sought = Pick<InviteeTerms, 'signerId' | 'email' | 'phoneNumber'>;

/** What the dossiers that wait for someone's identification are found by. */
export const identificationKeys = ({ signerId, email, phoneNumber }: Sought): string[] =>
  [signerId, email?.toLowerCase(), phoneNumber].flatMap((key) => (key ? `identification ${key}` : []));

export const awaitedIdentifications = (dossier: Dossier): string[] =>
  unidentifiedIn(dossier).flatMap(identificationKeys);

/** Why the invitee cannot sign as the person who was found. */
export function obstacleTo(dossier: Dossier, invitee: Invitee, found: Identified | null): Failure | null {
  const { name, group, identificationMethods = [] } = invitee;
  if (!found) {
    const detail = `${name} must be identified before signing. Start that with POST /sign/v1/signers/{id}/identifications.`;
    return { code: 'identification_awaited', detail };
  }
  if (!sameName(name, found.name)) {
    const detail = `${name} was identified as "${found.name}". Correct the invitee's name or signerId, or have the signer identified again.`;
    return { code: 'identified_name_differs', detail };
  }
  if (!identificationMethods.includes(found.method)) {
    const detail = `${name} was identified by the method ${found.method}. Have them identified by ${identificationMethods.join(' or ')}.`;
    return { code: 'identification_method_differs', detail };
  }
  // One person must not count twice.
  const peers = dossier.invitees.filter((other) => group !== null && other.group === group);
  if (peers.some(({ identified }) => identified?.signerId === found.signerId)) {
    const detail = `${name} was identified as another member of "${group}". Correct the invitee.`;
    return { code: 'identified_twice', detail };
  }
  return null;
}
