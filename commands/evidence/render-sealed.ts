import { assertUsable } from '../../trust/index.js';
import type { Report } from '../../trust/report/types.js';
import type { Context } from '../context.js';

/** Lays a report out, and signs it with the organization's seal. */
export async function renderSealed(
  { keys, pdf }: Pick<Context, 'keys' | 'pdf'>,
  organization: { id: string; name: string },
  report: Report,
  reason: string,
  time: Date,
): Promise<Uint8Array> {
  const { signer } = await keys.sealOf(organization);
  assertUsable(signer.chain, time);
  const bytes = await pdf.render(report);
  const { tail } = await pdf.sign({ bytes, prepare: [], uploadSize: 0, name: organization.name, reason, time }, signer);
  return tail;
}
