import { Refusal } from '../errors.js';
import { type Decision, isDue, type NewEvent, type Pending, type Problem, setBack } from '../lifecycle.js';
import { escapeMarkdown, type OperatorView } from '../operator-view.js';
import { postpone, protect, protectionUntil } from '../protection.js';
import { type Instant, plusSeconds } from '../time.js';
import { type Command, type Consent, type ConsentState, stateAt } from './state.js';

export type Work = { kind: 'seal' | 'renew' | 'tick' };

/** Why the link takes no answer in this state. */
export function closedLink(state: ConsentState): Refusal {
  if (state === 'expired') return new Refusal('link_expired', 'This request has expired. Ask for a new one.');
  if (state === 'cancelled') return new Refusal('link_revoked', 'This request was cancelled. Ask for a new one.');
  return new Refusal('already_answered', 'This request was answered otherwise before, and that answer stands.');
}

function create({ terms, expiresIn, keyId }: Extract<Command, { type: 'create' }>, now: Instant): Decision<Consent> {
  const { name, kind, signer, source, shown } = terms;
  const expiresAt = plusSeconds(now, expiresIn);
  const open = { viewedAt: null, answer: null, setback: null, record: null, endedAt: null };
  const data = { name, kind, signer, sourceHash: source.hash, shownHash: shown.hash, expiresAt, keyId };
  return {
    state: { version: 1, revision: 1, ...terms, state: 'pending', createdAt: now, expiresAt, ...open },
    events: [{ type: 'consent.created', at: now, data }],
  };
}

export function decide(before: Consent | null, command: Command, now: Instant): Decision<Consent> | null {
  if (command.type === 'create') return before ? null : create(command, now);
  if (!before) throw new Refusal('not_found', 'There is no such consent. Check the id.');
  const state = stateAt(before, now);
  const next = (changes: Partial<Consent>, event?: string, data: NewEvent['data'] = {}): Decision<Consent> => ({
    state: { ...before, ...changes, revision: before.revision + 1 },
    events: event ? [{ type: `consent.${event}`, at: now, data }] : [],
  });
  const shownHash = before.shown.hash;

  switch (command.type) {
    case 'view':
      if (state !== 'pending' || before.viewedAt) return null;
      return next({ viewedAt: now }, 'viewed', { ...command.visitor, shownHash });
    case 'agree': {
      const { visitor, submitted } = command;
      if (before.answer?.submitted?.hash === submitted.hash) return null;
      if (state !== 'pending') throw closedLink(state);
      const answer = { ...visitor, at: now, submitted, reason: null };
      return next({ state: 'given', answer }, 'given', { ...visitor, shownHash, submittedHash: submitted.hash });
    }
    case 'decline': {
      const { visitor, reason } = command;
      if (state === 'declined') return null;
      if (state !== 'pending') throw closedLink(state);
      const answer = { ...visitor, at: now, submitted: null, reason };
      return next({ state: 'declined', answer, endedAt: now }, 'declined', { ...visitor, reason });
    }
    case 'cancel':
      if (state === 'cancelled') return null;
      if (state !== 'pending') {
        throw new Refusal('wrong_state', `The consent is ${state}. Only a pending one can be cancelled.`);
      }
      return next({ state: 'cancelled', endedAt: now }, 'cancelled', { keyId: command.keyId });
    case 'tick':
      return state === before.state ? null : next({ state, endedAt: now }, 'expired');
    case 'sealed': {
      if (state !== 'given') return null;
      const { record, protectedUntil } = command;
      const data = { recordHash: record.hash, protectedUntil };
      const decision = next({ state: 'completed', record, setback: null, endedAt: now }, 'completed', data);
      protect(decision.state, protectedUntil, now);
      return decision;
    }
    case 'sealingFailed':
      return state === 'given' ? next({ setback: setBack(before.setback, command.failure, now) }) : null;
    case 'renewed': {
      const [revision] = command.revisions;
      if (before.protection?.until !== command.after || !before.record || !revision) return null;
      const record = { ...before.record, renewals: [...(before.record.renewals ?? []), revision] };
      const data = { recordHash: revision.hash, protectedUntil: command.until };
      return next({ record, protection: protectionUntil(command.until, now) }, 'timestampRenewed', data);
    }
    case 'renewalFailed': {
      if (!before.protection) return null;
      const decision = next({ protection: { ...before.protection } });
      postpone(decision.state, command.failure, now);
      return decision;
    }
  }
}

export function pending({ state, expiresAt, setback, protection }: Consent, now: Instant): Pending<Work> {
  const due = (kind: Work['kind']): Pending<Work> => ({ work: [{ kind }], deadline: null });
  if (state === 'pending') {
    return expiresAt <= now ? due('tick') : { work: [], deadline: { at: expiresAt, reason: 'The request expires' } };
  }
  if (state === 'given') {
    if (setback && !isDue(setback, now)) return { work: [], deadline: { at: setback.retryAt, reason: 'Try again' } };
    return due('seal');
  }
  return protection && protection.renewAt <= now ? due('renew') : { work: [], deadline: null };
}

export const problemsOf = ({ setback, protection }: Consent): Problem[] =>
  [setback, protection?.problem].flatMap((held) =>
    held ? [{ code: held.code, detail: held.detail, since: held.since }] : [],
  );

export function describe(consent: Consent): OperatorView {
  const { organizationId, reference, state, expiresAt, signer } = consent;
  const isOpen = state === 'pending';
  const headline = isOpen ? `Waiting for ${escapeMarkdown(signer.name)}` : state === 'given' ? 'Sealing' : state;
  const problems = problemsOf(consent).map(({ detail }) => `**Problem**: ${escapeMarkdown(detail)}`);
  return {
    organization: organizationId,
    reference,
    state,
    deadline: isOpen ? expiresAt : null,
    waitingFor: isOpen ? [signer.name] : [],
    details: [`**${headline}**`, ...problems].join('\n\n'),
  };
}
