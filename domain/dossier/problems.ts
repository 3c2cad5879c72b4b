import type { Problem } from '../lifecycle.js';
import { nextStamp } from '../stamp/queue.js';
import { type Dossier, type Invitee, sameAddress } from './state.js';
import { whoseTurn } from './turn.js';

/** A provider's refusal that the signer cannot mend by typing with more care. It goes with their next try. */
function providerProblem(dossier: Dossier, invitee: Invitee): Problem | null {
  const { fault = '', detail = '', at: since = '' } = invitee.tries?.failure ?? {};
  if (!['unusable', 'locked', 'refused', 'unavailable'].includes(fault) || !whoseTurn(dossier).includes(invitee))
    return null;
  return { code: `provider_${fault}`, detail: `${invitee.name} could not sign. ${detail}`, since };
}

/** Before its turn, a missing identification holds nothing up. */
const identificationProblem = (dossier: Dossier, invitee: Invitee): Problem | null =>
  invitee.unidentified && whoseTurn(dossier).includes(invitee) ? invitee.unidentified : null;

/** One of each: a mail server that is away holds up many messages for the same reason. */
function distinct(found: (Problem | null)[]): Problem[] {
  const problems = new Map<string, Problem>();
  for (const { code, detail, since } of found.filter((problem) => problem !== null)) {
    if (!problems.has(code + detail)) problems.set(code + detail, { code, detail, since });
  }
  return [...problems.values()];
}

export function problemsOf(dossier: Dossier): Problem[] {
  const { signings, outbox, reportDue, parent, bounces, protection, invitees } = dossier;
  return distinct([
    ...[...signings, nextStamp(dossier), ...outbox, reportDue, parent].map((work) => work?.setback ?? null),
    ...bounces,
    protection?.problem ?? null,
    ...invitees.flatMap((invitee) => [providerProblem(dossier, invitee), identificationProblem(dossier, invitee)]),
  ]);
}

export function problemsOfInvitee(dossier: Dossier, invitee: Invitee): Problem[] {
  const { signings, outbox, bounces } = dossier;
  const { id, email, phoneNumber } = invitee;
  return distinct([
    ...signings.filter(({ inviteeId }) => inviteeId === id).map(({ setback }) => setback),
    ...outbox.filter(({ to }) => to.inviteeId === id).map(({ setback }) => setback),
    ...bounces.filter(({ address }) => sameAddress(address, email) || address === phoneNumber),
    providerProblem(dossier, invitee),
    identificationProblem(dossier, invitee),
  ]);
}
