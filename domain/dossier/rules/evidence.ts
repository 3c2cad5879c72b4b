/** What is kept of an invitee's act, and of how they got in. */
import { asksOnlyCodes, levelOf, passedIn, strongest } from '../../assurance/demand.js';
import { invalid } from '../../errors.js';
import type { Json } from '../../lifecycle.js';
import type { Change } from '../change.js';
import type { Signer } from '../commands.js';
import type { Dossier, Invitee, Signing } from '../state.js';

export const evidenceOf = ({ inviteId, ip, userAgent }: Omit<Signer, 'session'>): Record<string, Json> => ({
  inviteId,
  ip,
  userAgent,
});

function consentsOf({ consents }: Dossier, given: string[]): Json {
  const unknown = given.filter((id) => !consents.some((consent) => consent.id === id));
  const lacking = consents.filter(({ id, required }) => required && !given.includes(id));
  const errors = [
    ...unknown.map((id) => ({ path: `consents.${id}`, message: "Is not one of this dossier's consents." })),
    ...lacking.map(({ id, text }) => ({ path: `consents.${id}`, message: `Must be true: "${text}"` })),
  ];
  if (errors.length > 0) throw invalid(errors);
  return consents.map(({ id, text }) => ({ text, given: given.includes(id) }));
}

type Consenting = Omit<Signer, 'session'> & { values: string; consents: string[] };

export function evidenceOfConsent({ dossier }: Change, invitee: Invitee, consenting: Consenting): Record<string, Json> {
  return {
    ...evidenceOf(consenting),
    consent: true,
    consents: consentsOf(dossier, consenting.consents),
    readOnly: invitee.readOnly,
    authenticationMethods: invitee.authenticationMethods,
    values: consenting.values,
    files: dossier.round.files.map(({ id, hash }) => ({ id, hash })),
  };
}

/** How the signer got in, as the organization's endpoint is told. */
export function authenticationOf({ session }: Invitee): Record<string, Json> {
  const passed = passedIn(session);
  const identities = (session?.identities ?? []).map((identity) => ({ ...identity }));
  return { methods: passed.map(({ method }) => method), assuranceLevel: levelOf(passed), identities };
}

/** What the session had passed, where the methods that are named do not say it all. */
export function evidenceOfAssurance(invitee: Invitee): Record<string, Json> {
  const passed = passedIn(invitee.session);
  return asksOnlyCodes(invitee) ? {} : { passed: passed.map(({ method }) => method), assuranceLevel: levelOf(passed) };
}

export function certifiedAs({ signatureLevel }: Dossier, { name, session }: Invitee): Pick<Signing, 'certified'> {
  const identity = signatureLevel === 'aes' ? strongest(session?.identities) : undefined;
  return identity ? { certified: { name: identity.name ?? name, identifier: identity.subject } } : {};
}
