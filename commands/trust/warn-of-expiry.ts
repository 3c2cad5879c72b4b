import { derivedId } from '../../domain/derived-id.js';
import { sha256 } from '../../domain/sha256.js';
import type { Instant } from '../../domain/time.js';
import { warningFor } from '../../domain/trust/expiry.js';
import { trustLimits } from '../../domain/trust/limits.js';
import { SEAL } from '../../domain/trust/schemas.js';
import { describeCertificate } from '../../trust/index.js';
import type { Context } from '../context.js';
import { wakeWebhook } from '../webhook/wake.js';

interface Watched {
  id: string;
  organizationId: string;
  data: { keyId: string | null; name: string; seal: boolean; thumbprint: string; notAfter: Instant };
}

async function watched({ records }: Context, now: Date): Promise<Watched[]> {
  const horizon = new Date(now.getTime() + Math.max(...trustLimits.warningDays) * 86_400_000);
  const [keys, seals] = await Promise.all([
    records.enrolledKeys.expiringBy(horizon),
    records.expiryWarnings.ownSeals(),
  ]);
  return [
    ...keys.flatMap(({ id, organizationId, name, enabled, isSeal, current }) => {
      if (!enabled || !current) return [];
      const data = { keyId: id, name, seal: isSeal, thumbprint: current.thumbprints[0], notAfter: current.notAfter };
      return { id, organizationId, data };
    }),
    ...seals.map(({ id, organizationId, certificate }) => {
      const notAfter = describeCertificate(certificate).notAfter.toISOString();
      const data = { keyId: null, name: SEAL, seal: true, thumbprint: sha256(certificate), notAfter };
      return { id, organizationId, data };
    }),
  ];
}

/** Tells webhooks of each certificate that has passed a threshold, once. Gives the number of new warnings. */
export async function warnOfExpiry(context: Context, now: Date): Promise<number> {
  const at = now.toISOString();
  let count = 0;
  for (const { id, organizationId, data } of await watched(context, now)) {
    const warning = warningFor(data.notAfter, at);
    if (!warning) continue;
    const type = warning.threshold === 0 ? 'key.expired' : 'key.expiring';
    const toWake = await context.records.expiryWarnings.announceOnce(id, {
      key: derivedId(id, `${data.thumbprint}/${warning.threshold}`),
      organizationId,
      channel: 'sign',
      type,
      at,
      body: () => JSON.stringify({ type, timestamp: at, data: { ...data, daysLeft: warning.daysLeft } }),
    });
    if (toWake) count += 1;
    for (const webhook of toWake ?? []) wakeWebhook(context, webhook);
  }
  return count;
}
