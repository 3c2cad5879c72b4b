import type { Problem } from '../lifecycle.js';
import { type Dossier, type Invitee, sameAddress } from './state.js';

/** One of each: a mail server that is away holds up many messages for the same reason. */
function distinct(found: (Problem | null)[]): Problem[] {
  const problems = new Map<string, Problem>();
  for (const { code, detail, since } of found.filter((problem) => problem !== null)) {
    if (!problems.has(code + detail)) problems.set(code + detail, { code, detail, since });
  }
  return [...problems.values()];
}

export const problemsOf = ({ signings, outbox, reportDue, parent, bounces, protection }: Dossier): Problem[] =>
  distinct([
    ...[...signings, ...outbox, reportDue, parent].map((work) => work?.setback ?? null),
    ...bounces,
    protection?.problem ?? null,
  ]);

export const problemsOfInvitee = (
  { signings, outbox, bounces }: Dossier,
  { id, email, phoneNumber }: Invitee,
): Problem[] =>
  distinct([
    ...signings.filter(({ inviteeId }) => inviteeId === id).map(({ setback }) => setback),
    ...outbox.filter(({ to }) => to.inviteeId === id).map(({ setback }) => setback),
    ...bounces.filter(({ address }) => sameAddress(address, email) || address === phoneNumber),
  ]);
