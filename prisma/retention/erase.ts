/** The one transaction in which a record goes, and the erasure joins its chain. */
import { noticesOf } from '../../domain/guarantee/notifications.js';
import type { NewEvent } from '../../domain/lifecycle.js';
import { type Erasure, keepersOf, type Stance } from '../../domain/retention/rules.js';
import type { Instant } from '../../domain/time.js';
import { appendEvents } from '../events.js';
import type { Prisma } from '../generated/client.js';
import { notify } from '../guarantee/notifications.js';
import { type Addressee, queueDeliveries } from '../webhook/queue.js';
import { holdersAmong } from './holds.js';
import { policyOf } from './policies.js';
import { scrub } from './scrub.js';
import { partsOf, type Standing } from './standing.js';

type AskedBy = Erasure['askedBy'];

export async function keepersNow(
  tx: Prisma.TransactionClient,
  standing: Standing,
  askedBy: AskedBy,
  now: Instant,
): Promise<string[]> {
  const { id, parties, endedAt } = standing;
  const holders = await holdersAmong(tx, Object.values(parties), [id, ...(await partsOf(tx, standing))]);
  const stances: Stance[] = [];
  for (const [role, party] of Object.entries(parties)) {
    const { periodSeconds } = await policyOf(tx, party);
    stances.push({ role, periodSeconds, hasAsked: party in askedBy, holds: holders.includes(party) });
  }
  return keepersOf(stances, endedAt, now);
}

/** Call it with the record's row locked. Gives the webhooks to wake after the commit. */
export async function erase(
  tx: Prisma.TransactionClient,
  standing: Standing,
  askedBy: AskedBy,
  publicUrl: string,
): Promise<Addressee[]> {
  const { id, kind, organizationId, parties, guaranteeId } = standing;
  const at = new Date().toISOString();
  await scrub(tx, standing, Object.values(parties));
  const progress = { state: 'erasing', parties, erasedAt: at, dueAt: at };
  await tx.erasure.upsert({
    where: { id },
    create: { id, organizationId, kind, askedBy, ...progress },
    update: progress,
  });

  const causeOf = (party: string): NewEvent['data'] => {
    const keyId = askedBy[party];
    if (guaranteeId) return { cause: 'guarantee', guaranteeId };
    return keyId ? { cause: 'request', keyId } : { cause: 'period' };
  };
  const type = `${kind}.erased`;
  if (kind === 'guarantee') {
    const causes = Object.fromEntries(Object.entries(parties).map(([role, party]) => [role, causeOf(party)]));
    const events = [{ type, at, data: { requestId: null, audience: parties, by: null, causes } }];
    await appendEvents(tx, standing, events);
    return notify(tx, id, noticesOf(id, events), publicUrl);
  }
  const events = await appendEvents(tx, standing, [{ type, at, data: causeOf(organizationId) }]);
  const news = events.map(({ hash: key, sequence, data }) => {
    const body = (): string => JSON.stringify({ type, timestamp: at, data: { [`${kind}Id`]: id, sequence, ...data } });
    return { key, organizationId, channel: 'sign', type, at, body };
  });
  return queueDeliveries(tx, id, news);
}
