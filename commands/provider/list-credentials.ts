import type { Csc } from '../../backends/keys/csc.js';
import { providerLimits } from '../../domain/provider/limits.js';
import type { CredentialAnswer } from '../../domain/provider/schemas.js';
import type { CallerAttempt } from '../context.js';
import { longTermProblems } from '../trust/long-term-problems.js';
import { certificateFactsOf, reasonOf, whyNotQualified } from './qualify.js';

const AT_ONCE = 5;

/** A few at a time, to be quick without flooding a provider. The results are in the order of the items. */
export async function fewAtATime<Item, Result>(
  items: Item[],
  work: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  for (let at = 0; at < items.length; at += AT_ONCE) {
    results.push(...(await Promise.all(items.slice(at, at + AT_ONCE).map(work))));
  }
  return results;
}

async function describe(call: CallerAttempt, csc: Csc, id: string): Promise<CredentialAnswer> {
  try {
    const credential = await csc.credential(id);
    const reason = whyNotQualified(credential);
    const { demands, multisign } = credential;
    const problems = reason === null ? await longTermProblems(call, credential.chain) : [];
    return {
      id,
      qualified: reason === null,
      reason,
      certificate: certificateFactsOf(credential),
      demands,
      multisign,
      problems,
    };
  } catch (error) {
    return {
      id,
      qualified: false,
      reason: reasonOf(error),
      certificate: null,
      demands: null,
      multisign: null,
      problems: [],
    };
  }
}

/** One that cannot be used is listed with the reason. */
export async function listCredentials(
  call: CallerAttempt,
  csc: Csc,
  userId: string | undefined,
): Promise<{ credentials: CredentialAnswer[]; hasMore: boolean }> {
  const ids = await csc.credentialsOf(userId);
  const shown = ids.slice(0, providerLimits.credentialsListed);
  return { credentials: await fewAtATime(shown, (id) => describe(call, csc, id)), hasMore: ids.length > shown.length };
}
