/** The keys at an account's JWKS URL. The copy and the count of fetches are in Postgres, so all processes share them. */
import { type Assertion, isSignedBy } from '../../domain/oauth/assertion.js';
import { invalidClient } from '../../domain/oauth/errors.js';
import { oauthLimits } from '../../domain/oauth/limits.js';
import { readKeySet } from '../../domain/oauth/public-key.js';
import type { Jwk } from '../../domain/oauth/schemas.js';
import type { Client } from '../../prisma/oauth/service-accounts.js';
import type { Dependencies } from '../dependencies.js';

const { jwksBytes, jwksCacheSeconds, jwksFetchesPerMinute, jwksFetchSeconds, jwksKeys } = oauthLimits;

/** Requests that arrive together share one fetch. */
const underWay = new Map<string, Promise<Jwk[]>>();

async function fetchKeys({ http, records }: Dependencies, client: Client, url: string): Promise<Jwk[]> {
  // Anyone who knows a client_id can cause a fetch.
  const { count, secondsLeft } = await records.counters.hit(`jwks/${client.keyRevision}`, 60);
  if (count > jwksFetchesPerMinute) {
    const cause = `No known key fits the assertion, and the JWKS URL is read at most ${jwksFetchesPerMinute} times a minute.`;
    throw invalidClient(`${cause} Try again in ${secondsLeft} seconds.`);
  }
  const askedAt = new Date();
  const headers = { accept: 'application/jwk-set+json, application/json' };
  const answer = await http.send({ method: 'GET', url, headers, seconds: jwksFetchSeconds, answerBytes: jwksBytes });
  const failed = (cause: string): Error => invalidClient(`The JWKS URL could not be read: ${cause}.`);
  if ('fault' in answer) throw failed(answer.fault);
  if (answer.status !== 200) throw failed(`it answered ${answer.status}, and must answer 200 with no redirect`);
  if (!answer.isWhole) throw failed(`its answer broke off or is over ${jwksBytes} bytes`);
  const keys = readKeySet(new TextDecoder().decode(answer.body));
  if (!keys) throw failed('its answer is not JSON with an array named keys');
  await records.serviceAccounts.cacheKeys(client, keys, askedAt);
  return keys;
}

export async function assertSignedByPublishedKey(
  dependencies: Dependencies,
  client: Client,
  url: string,
  assertion: Assertion,
): Promise<void> {
  const named = (keys: Jwk[]): Jwk[] => keys.filter(({ kid }) => !kid || !assertion.kid || kid === assertion.kid);
  const isFresh = Date.now() - (client.keysFetchedAt?.getTime() ?? 0) < jwksCacheSeconds * 1000;
  if (isFresh && (await isSignedBy(assertion, named(client.keys)))) return;

  const { keyRevision } = client;
  const fetching =
    underWay.get(keyRevision) ?? fetchKeys(dependencies, client, url).finally(() => underWay.delete(keyRevision));
  underWay.set(keyRevision, fetching);
  const keys = named(await fetching);
  if (await isSignedBy(assertion, keys)) return;
  throw invalidClient(
    keys.length > 0
      ? "The assertion's signature fits no key at the JWKS URL. Check the key, its kid and its alg."
      : `The JWKS URL has no public signing key (RSA of 2048 to 8192 bits, or P-256) with the assertion's kid among its first ${jwksKeys} keys.`,
  );
}
