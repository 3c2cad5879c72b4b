import { type Decision, type NewEvent, type Pending, setBack } from '../lifecycle.js';
import { escapeMarkdown, type OperatorView } from '../operator-view.js';
import { type Instant, plusSeconds, secondsBetween } from '../time.js';
import type { Proof, Report } from './state.js';

const HOUR = 3600;
const GIVE_UP_DAYS = 30;

export function open(
  terms: Pick<Proof, 'id' | 'organizationId' | 'hash' | 'subjectId' | 'nonce'>,
  now: Instant,
): Proof {
  const blank = { file: null, blocks: [], problem: null };
  return { ...terms, ...blank, version: 1, revision: 1, state: 'submitting', createdAt: now, askAt: now };
}

/** A block takes hours, and the calendars are a public good. */
const nextUpgrade = ({ createdAt }: Proof, now: Instant): Instant =>
  plusSeconds(now, Math.ceil(Math.min(Math.max(secondsBetween(createdAt, now) / 2, HOUR / 2), 12 * HOUR)));

export function decide(before: Proof | null, report: Report, now: Instant): Decision<Proof> | null {
  // Its row goes when the record that it belongs to is erased.
  if (!before || before.askAt === null) return null;
  const { file = before.file, blocks = before.blocks, failure } = report;
  const setback = failure && setBack(before.problem && { ...before.problem, retryAt: now }, failure, now);
  const isLate = secondsBetween(before.createdAt, now) >= GIVE_UP_DAYS * 24 * HOUR;
  const state = blocks.length > 0 ? 'confirmed' : isLate ? 'abandoned' : file === null ? 'submitting' : 'pending';
  const askAt = {
    submitting: setback?.retryAt ?? nextUpgrade(before, now),
    pending: nextUpgrade(before, now),
    confirmed: null,
    abandoned: null,
  }[state];
  const problem =
    setback && state !== 'confirmed' ? { code: setback.code, detail: setback.detail, since: setback.since } : null;

  const data = { hash: before.hash, subjectId: before.subjectId };
  const events: NewEvent[] = [];
  if (before.file === null && file !== null) events.push({ type: 'proof.submitted', at: now, data });
  if (askAt === null)
    events.push({ type: `proof.${state}`, at: now, data: { ...data, blocks: blocks.map((block) => ({ ...block })) } });
  return { state: { ...before, revision: before.revision + 1, state, file, blocks, askAt, problem }, events };
}

export function pending({ askAt, state }: Proof, now: Instant): Pending<{ kind: 'ask' }> {
  if (askAt === null || askAt <= now) return { work: askAt === null ? [] : [{ kind: 'ask' }], deadline: null };
  return { work: [], deadline: { at: askAt, reason: state === 'pending' ? 'Ask for the block' : 'Submit it again' } };
}

const HEADLINES = {
  submitting: 'Waiting for a calendar to take it',
  pending: 'Waiting for a Bitcoin block',
  confirmed: 'In a Bitcoin block',
  abandoned: `No block within ${GIVE_UP_DAYS} days`,
};

export const describe = ({ organizationId, subjectId, state, askAt, problem }: Proof): OperatorView => ({
  organization: organizationId,
  reference: subjectId,
  state,
  deadline: askAt,
  waitingFor: [],
  details: `**${HEADLINES[state]}**${problem ? `\n\n**Problem** since ${problem.since}: ${escapeMarkdown(problem.detail)}` : ''}`,
});
