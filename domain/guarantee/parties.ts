/** A beneficiary with no account has another uuid in each address book, so it is known by its name and mail address. */
import type { BeneficiaryRequest } from './requests.js';
import type { Party } from './state.js';

export const personOf = ({ name = '', email }: { name?: string; email?: string | null }): string =>
  `${name.normalize('NFKC').replaceAll(/\s+/g, ' ')}\n${email ?? ''}`.toLowerCase();

export const isSamePerson = (one: Party, other: Party): boolean =>
  !one.registered && !other.registered && personOf(one) === personOf(other);

/** All that naming it again can change. */
export const updated = (party: Party, { address, locale }: BeneficiaryRequest): Party =>
  party.registered ? party : { ...party, address: address ?? party.address, locale: locale ?? party.locale };
