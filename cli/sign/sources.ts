// The TSAs and revocation services that a command line names.
import { createHttpClient } from '../../backends/http/client.js';
import { withFailover } from '../../backends/trust/failover.js';
import { outsideRevocation, outsideTimestamper } from '../../backends/trust/outside.js';
import type { TsaCredentials } from '../../domain/pki/timestamp-authority.js';
import type { LevelOptions } from '../../trust/index.js';
import { UsageError } from '../errors.js';
import { readTrustFiles } from '../settings/trust.js';

export interface SourceFlags {
  tsa?: string[] | undefined;
  trust?: string[] | undefined;
}

/** The variable is for the first TSA alone: a spare is someone else's, and must not be sent its secret. */
function credentialsOf({ username, password }: URL, isFirst: boolean): TsaCredentials | null {
  if (username) return { username: decodeURIComponent(username), password: decodeURIComponent(password) };
  const given = isFirst ? process.env.COUNTERSIGN_TSA_AUTH : undefined;
  if (!given) return null;
  const colon = given.indexOf(':');
  return colon === -1 ? { token: given } : { username: given.slice(0, colon), password: given.slice(colon + 1) };
}

export async function withSources<Result>(
  { tsa = [], trust = [] }: SourceFlags,
  work: (sources: LevelOptions) => Promise<Result>,
): Promise<Result> {
  if (tsa.length === 0 && trust.length === 0) return work({});
  const trustAnchors = readTrustFiles(trust);
  // The user chose these TSAs and roots, so their addresses may be private ones.
  const http = createHttpClient(() => true);
  try {
    const candidates = tsa.map((text, index) => {
      const url = URL.canParse(text) ? new URL(text) : undefined;
      const bare = url ? url.origin + url.pathname + url.search : '';
      if (!url || !/^https?:$/.test(url.protocol)) throw new UsageError('--tsa takes an http or https URL.');
      const credentials = credentialsOf(url, index === 0);
      const timestamper = outsideTimestamper(http, { url: bare, policy: null, credentials });
      return { name: url.host, timestamper, downUntil: 0, largestToken: 0 };
    });
    const timestamper = candidates.length > 0 ? withFailover(candidates) : undefined;
    return await work({ trustAnchors, timestamper, revocation: outsideRevocation(http) });
  } finally {
    await http.close();
  }
}
