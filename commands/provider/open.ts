import { type Csc, openCsc } from '../../backends/keys/csc.js';
import type { Provider } from '../../domain/provider/schemas.js';
import type { Context } from '../context.js';

const MOST_KEPT = 200;
const kept = new WeakMap<Context['http'], Map<string, Csc>>();

/** One client for each version of a provider's settings, so that its login is used again. */
export function clientOf({ http }: Pick<Context, 'http'>, provider: Provider): Csc {
  const clients = kept.get(http) ?? new Map<string, Csc>();
  if (clients.size >= MOST_KEPT) clients.clear();
  const key = `${provider.id}/${provider.updatedAt}`;
  const client = clients.get(key) ?? openCsc(http, provider);
  kept.set(http, clients.set(key, client));
  return client;
}

/** Null when the organization has no provider of that name or id. */
export async function openProvider(
  context: Pick<Context, 'http' | 'records'>,
  organizationId: string,
  nameOrId: string,
): Promise<{ provider: Provider; csc: Csc } | null> {
  const provider = await context.records.providers.find(organizationId, nameOrId);
  return provider && { provider, csc: clientOf(context, provider) };
}
