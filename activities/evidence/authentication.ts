/** What the audit report says of how a person showed who they are. */
import { cell, isolated, methodName, muted, quoted } from '../../commands/evidence/phrases.js';
import type { Happening } from '../../domain/evidence/events.js';
import { answerOf, type Participant } from '../../domain/evidence/story.js';
import { formatTimestamp } from '../../domain/time.js';
import type { Cell } from '../../trust/report/types.js';

type Identity = NonNullable<Happening['identity']>;

export const SIGNED_IN_SHOWS =
  "Where a person is listed as signed in, an identity provider of the organization's vouched for them, and what it said " +
  'matched the invitee. The organization chose that provider and set its assurance level.';

export const SIGNED_IN_LACKS =
  'Beyond that, it does not show who a person was: names and addresses were given by the sender, or by an invitee who ' +
  'passed the invite on, and this service checked no identity document. It is not a qualified electronic signature.';

const PROTOCOLS: Record<string, string> = { oidc: 'OpenID Connect', saml: 'SAML', radius: 'RADIUS' };

const signedIn = ({ providerName, name, subject }: Identity): string =>
  `Signed in at ${quoted(providerName)} as ${name ? `${isolated(name)}, identifier ` : ''}${quoted(subject)}`;

/** The last of each method that their answer rests on, or without one of each that they passed. */
export function confirmations(person: Participant): Cell {
  const answer = answerOf(person);
  const consent = person.acts.findLast(({ passed }) => passed);
  const until = (consent ?? answer)?.sequence ?? Infinity;
  const acts = person.acts.filter(({ type, sequence }) => type === 'invitee.authenticated' && sequence < until);
  const methods = consent?.passed ?? [...new Set([...person.authenticationMethods, ...acts.map((act) => act.method)])];
  const lines = methods
    .flatMap((method) => acts.findLast((act) => act.method === method) ?? [])
    .map(({ method, address, identity }) =>
      identity ? signedIn(identity) : muted(`Confirmed the ${methodName(method)} to ${address}`),
    );
  return cell(...lines, !!consent?.assuranceLevel && muted(`Reached assurance level ${consent.assuranceLevel}`));
}

export function particularsOfProof(event: Happening, timeZone: string): Cell {
  const { method, address, identity, providerName, fromDossierId, passedAt } = event;
  const claims = Object.entries(identity?.claims ?? {});
  return cell(
    identity && signedIn(identity),
    identity && `${PROTOCOLS[identity.kind] ?? identity.kind}, assurance level ${identity.level}`,
    ...claims.map(([name, values]) => muted(`${isolated(name)}: ${[values].flat().map(quoted).join(', ')}`)),
    method && !identity && (providerName ? `At ${quoted(providerName)}` : `The ${methodName(method)} to ${address}`),
    fromDossierId &&
      `Entered for dossier ${fromDossierId}${passedAt ? `, ${formatTimestamp(passedAt, timeZone)}` : ''}`,
  );
}
