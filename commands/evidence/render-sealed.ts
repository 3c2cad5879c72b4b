import type { Instant } from '../../domain/time.js';
import { assertUsable } from '../../trust/index.js';
import type { Report } from '../../trust/report/types.js';
import type { Context } from '../context.js';
import { longTermFor } from '../sign-stored.js';

/** Lays a report out, and signs it with the organization's seal at B-LTA. */
export async function renderSealed(
  context: Pick<Context, 'keys' | 'pdf' | 'trust'>,
  organization: { id: string; name: string },
  report: Report,
  reason: string,
  time: Date,
): Promise<{ bytes: Uint8Array; protectedUntil: Instant | null }> {
  const { keys, pdf } = context;
  const { signer } = await keys.sealOf(organization);
  assertUsable(signer.chain, time);
  const [bytes, { options, sources }] = await Promise.all([pdf.render(report), longTermFor(context, organization.id)]);
  const input = { bytes, uploadSize: 0, format: 'pades', level: 'LTA', name: organization.name, reason, time } as const;
  const { tail, protectedUntil } = await pdf.run('sign', { ...input, ...options }, { ...sources, signer });
  return { bytes: tail, protectedUntil };
}
