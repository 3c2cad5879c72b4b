/**
 * What a certificate of authenticity may say. It is read as the beneficiary reads, whoever asks. That still holds what
 * the beneficiary told only the guarantor, so no more is taken from it than what the guarantor issued to both.
 */
import { z } from 'zod';
import type { ChainedEvent } from '../event-chain.js';
import type { Papers } from '../guarantee/papers.js';
import { presentAction, presentGuarantee, presentVersions, type Reading } from '../guarantee/present.js';
import type { Action, ActionKind, Guarantee } from '../guarantee/state.js';
import type { Money } from '../money.js';
import type { Instant } from '../time.js';
import { asOf, type Particulars, particularsOf } from './guarantee-verification.js';

const files = z.array(z.object({ name: z.string(), hash: z.string() })).default([]);
const issuance = z.object({ ref: z.string(), date: z.string(), files, additionalAttachments: files });
const details = z.union([z.string(), z.record(z.string(), z.union([z.string(), z.boolean()]))]).nullish();
const issued = z.object({ issuance, details, guaranteeFiles: files });

export type CertifiedTerms = Record<string, unknown>;

export interface Issue extends z.infer<typeof issuance> {
  kind: ActionKind | 'guarantee';
  at: Instant;
  /** What it took off the guarantee. */
  amount: Money | null;
  /** The version of the terms that it made. */
  version: number | null;
  details: z.infer<typeof details>;
}

export interface Certified
  extends Particulars, Pick<Guarantee, 'id' | 'timeZone' | 'verificationCode' | 'expiresAt' | 'endedAt'> {
  guarantor: string;
  /** Oldest first. */
  versions: CertifiedTerms[];
  first: Issue;
  /** In the order of their issue. */
  later: Issue[];
  head: Pick<ChainedEvent, 'sequence' | 'hash'>;
  madeAt: Instant;
}

function issueOf(reading: Reading, action: Action, at: Instant): Issue {
  const { issuance, details, guaranteeFiles } = issued.parse(presentAction(reading, action));
  const place = reading.guarantee.amendments.indexOf(action.id);
  const version = place < 0 ? null : place + 2;
  return {
    ...issuance,
    files: [...guaranteeFiles, ...issuance.files],
    kind: action.ask.kind,
    at,
    amount: action.settled,
    version,
    details,
  };
}

/** `events` are read after the guarantee, and may go further than it does. */
export function certify(stored: Guarantee, papers: Papers, events: ChainedEvent[], now: Instant): Certified {
  const guarantee = asOf(stored, now);
  const { id, timeZone, verificationCode, expiresAt, endedAt, actions } = guarantee;
  const reading: Reading = { guarantee, papers, role: 'beneficiary', urlOf: () => '' };
  const granted = new Map(actions.filter(({ status }) => status === 'ISSUED').map((action) => [action.id, action]));
  const grants = events.flatMap((event) => {
    const action = typeof event.data.requestId === 'string' && granted.get(event.data.requestId);
    return action && event.type === `${action.ask.kind}.issued` ? [{ event, action }] : [];
  });
  const opening = events.find(({ type }) => type === 'guarantee.issued');
  if (!opening) throw new Error(`The issue of guarantee ${id} is not on record`);
  const ending = events.findLast(
    ({ type, at }) => at === stored.endedAt && type === `guarantee.${stored.status?.toLowerCase()}`,
  );
  // A later event may be one party's own affair, and the others could not compare its hash.
  const { sequence, hash } = [grants.at(-1)?.event, ending].reduce<ChainedEvent>(
    (last, event) => (event && event.sequence > last.sequence ? event : last),
    opening,
  );
  const first = issued.parse(presentGuarantee(reading)).issuance;
  return {
    ...particularsOf(guarantee),
    id,
    timeZone,
    verificationCode,
    expiresAt,
    endedAt,
    guarantor: guarantee.guarantor.name,
    versions: presentVersions(reading),
    first: { ...first, kind: 'guarantee', at: opening.at, amount: null, version: 1, details: null },
    later: grants.map(({ action, event }) => issueOf(reading, action, event.at)),
    head: { sequence, hash },
    madeAt: now,
  };
}
