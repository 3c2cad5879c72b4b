import { notFound } from '../errors.js';
import { type Decision, type NewEvent, type Pending, type Problem, setBack } from '../lifecycle.js';
import { escapeMarkdown, type OperatorView } from '../operator-view.js';
import { earlier, type Instant, later, plusSeconds } from '../time.js';
import { type Archive, type Command, PART_SEALED, type Terms } from './state.js';

export type Work = { kind: 'plan' } | { kind: 'pack'; number: number };

/** An ending is dated before it is written. This outlasts the longest pause between two tries at that write. */
const SETTLE_SECONDS = 4;

function create(asked: Terms, now: Instant): Decision<Archive> {
  // A seal must not vouch for time that is still to come.
  const terms = { ...asked, to: asked.keyId === null ? asked.to : later(asked.from, earlier(asked.to, now)) };
  const { from, to, partBytes, keyId } = terms;
  const progress = { plan: null, packed: 0, seal: null, setback: null, endedAt: null };
  return {
    state: { version: 1, revision: 1, ...terms, createdAt: now, ...progress },
    events: [{ type: 'archive.created', at: now, data: { from, to, partBytes, keyId } }],
  };
}

export function decide(before: Archive | null, command: Command, now: Instant): Decision<Archive> | null {
  if (command.type === 'create') return before ? null : create(command.terms, now);
  if (!before) throw notFound('archive');
  if (before.endedAt !== null) return null;
  const next = (changes: Partial<Archive>, ...events: Omit<NewEvent, 'at'>[]): Decision<Archive> => ({
    state: { ...before, setback: null, ...changes, revision: before.revision + 1 },
    events: events.map((event) => ({ ...event, at: now })),
  });

  switch (command.type) {
    case 'planned':
      return before.plan ? null : next({ plan: command.plan });
    case 'packed': {
      const { part } = command;
      const { plan, packed, seal, from, to } = before;
      if (!plan || part.number !== packed + 1) return null;
      // Parts are known to belong together by their seal, so a new seal starts them again.
      if (seal !== null && seal !== part.seal) return next({ packed: 0, seal: null });
      const [progress, sealed] = [
        { packed: part.number, seal: part.seal },
        { type: PART_SEALED, data: part },
      ];
      if (part.number < plan.parts) return next(progress, sealed);
      const completed = { type: 'archive.completed', data: { from, to, parts: plan.parts, records: plan.records } };
      return next({ ...progress, endedAt: now }, sealed, completed);
    }
    case 'failed':
      return next({ setback: setBack(before.setback, command.failure, now) });
  }
}

export function pending({ createdAt, to, plan, packed, setback, endedAt }: Archive, now: Instant): Pending<Work> {
  if (endedAt !== null) return { work: [], deadline: null };
  const deadline = setback
    ? { at: setback.retryAt, reason: 'Try again' }
    : { at: plusSeconds(later(createdAt, to), SETTLE_SECONDS), reason: "Let the period's last changes be recorded" };
  if (deadline.at > now) return { work: [], deadline };
  return { work: [plan ? { kind: 'pack', number: packed + 1 } : { kind: 'plan' }], deadline: null };
}

export const stateOf = ({ endedAt }: Archive): 'pending' | 'completed' => (endedAt === null ? 'pending' : 'completed');

export const problemsOf = ({ setback }: Archive): Problem[] =>
  setback ? [{ code: setback.code, detail: setback.detail, since: setback.since }] : [];

/** An ending whose write was held up until after the listing is dated in the period, and is in no part. */
export function missedIn({ plan, endedAt }: Archive, recordsNow: number): Problem[] {
  if (!plan || endedAt === null || recordsNow <= plan.records) return [];
  const detail = `The period now has ${recordsNow} records, and this archive lists ${plan.records}: the others were recorded late. Ask for the period again.`;
  return [{ code: 'records_missed', detail, since: endedAt }];
}

export function describe(archive: Archive): OperatorView {
  const { organizationId: organization, plan, packed, setback } = archive;
  const progress = plan ? `**${packed} of ${plan.parts} parts are sealed**` : '**Listing the records**';
  const details = setback ? `${progress}\n\n**Problem**: ${escapeMarkdown(setback.detail)}` : progress;
  return { organization, reference: null, state: stateOf(archive), deadline: null, waitingFor: [], details };
}
