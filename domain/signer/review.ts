/** From a submission to its verdict. */
import { Refusal } from '../errors.js';
import { plusSeconds } from '../time.js';
import type { Change } from './change.js';
import type { CommandOf } from './commands.js';
import { identificationLimits as limits } from './limits.js';
import { type Identification, returnsLeft } from './state.js';

export const wrongState = ({ state }: Identification, cure: string): Refusal =>
  new Refusal('wrong_state', `This identification is ${state}. ${cure}`);

export function submit(change: Change, { evidence, keyId }: Omit<CommandOf<'submit'>, 'type'>): void {
  const { identification, now } = change;
  const { state, submissions, review } = identification;
  if (state === 'expired') throw new Refusal('link_expired', 'This identification has expired. Start a new one.');
  if (state !== 'pending' && state !== 'returned')
    throw wrongState(identification, 'It takes a submission only while it is pending or returned.');
  submissions.push({ ...evidence, at: now, verdict: null });
  change.enter('submitted', limits.reviewSeconds);
  if (review === 'provider') identification.chores.refer = { at: now, setback: null };
  change.record('submitted', { submission: submissions.length, images: evidence.images, keyId });
}

export function openReview(change: Change, { link, expiresIn }: CommandOf<'openReview'>): void {
  const { identification, now } = change;
  if (identification.reviewLinks.some(({ id }) => id === link.id)) return;
  if (identification.state !== 'submitted') throw wrongState(identification, 'Only a submitted one is reviewed.');
  const submission = identification.submissions.length;
  const live = identification.reviewLinks.filter((other) => other.expiresAt > now && other.submission === submission);
  if (live.length >= limits.reviewLinks)
    throw new Refusal('too_many', `A submission has at most ${limits.reviewLinks} review links at a time. Use one.`);
  const expiresAt = plusSeconds(now, expiresIn);
  identification.reviewLinks = [...live, { ...link, submission, expiresAt }];
  change.record('reviewLinkCreated', { submission, reviewer: link.reviewer, expiresAt, keyId: link.keyId });
}

const OUTCOMES = { approve: 'approved', return: 'returned', reject: 'rejected' } as const;

/** A verdict names its submission, so that none falls on images that its reviewer has not seen. */
export function judge(change: Change, { submission, verdict }: CommandOf<'judge'>): void {
  const { identification, now } = change;
  const { decision, reasons, by } = verdict;
  const latest = identification.submissions.at(-1);
  if (by.via === 'provider' && identification.review !== 'provider')
    throw new Refusal('forbidden', "This identification is for the organization's staff to review.");
  if (!latest || identification.state !== 'submitted')
    throw wrongState(identification, 'Only a submitted one takes a verdict.');
  if (submission !== identification.submissions.length) {
    const message = `The submission under review is number ${identification.submissions.length}, not ${submission}. Review that one.`;
    throw new Refusal('request_changed', message);
  }
  if (decision === 'return' && returnsLeft(identification) === 0)
    throw new Refusal('too_many_returns', `It has been returned ${limits.returns} times. Approve or reject it.`);
  latest.verdict = { ...verdict, at: now };
  change.enter(OUTCOMES[decision], decision === 'return' ? identification.expiresIn : undefined);
  change.record(OUTCOMES[decision], { submission, reasons, by });
}
