import { wait } from '../../domain/errors.js';
import { providerLimits } from '../../domain/provider/limits.js';
import type { Context } from '../context.js';

/** Counted for the credential, across dossiers and keys. */
export async function countUse(
  { records }: Pick<Context, 'records'>,
  credential: { provider: string; id: string } | null | undefined,
  what: 'codes' | 'tries',
): Promise<void> {
  const most = providerLimits[`${what}PerHour`];
  const hit = await records.counters.hit(`provider-${what}/${credential?.provider}/${credential?.id}`, 3600);
  if (hit.count <= most) return;
  const message = `This credential has had ${most} ${what} in an hour. Try again in ${Math.ceil(hit.secondsLeft / 60)} minutes.`;
  throw wait('too_many_tries', message, hit.secondsLeft);
}
