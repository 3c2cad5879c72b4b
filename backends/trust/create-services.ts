/** Joins the built-in CA, the operator's trust roots and each organization's timestamp authorities. */
import { BUILT_IN_TSA, type Tsa } from '../../domain/pki/timestamp-authority.js';
import { TrustError } from '../../trust/errors.js';
import { createRecent } from '../../trust/recent.js';
import type { TrustAnchor } from '../../trust/types.js';
import type { Authority } from '../authority/authority.js';
import type { HttpClient } from '../http/client.js';
import { type Candidate, withFailover } from './failover.js';
import { outsideRevocation, outsideTimestamper } from './outside.js';
import type { TrustServices } from './services.js';

interface Parts {
  authority: Authority;
  http: HttpClient;
  /** The operator's. */
  anchors: () => TrustAnchor[];
  /** By priority. */
  tsas: { list(organizationId: string): Promise<Tsa[]> };
}

type Choice = Pick<Tsa, 'id' | 'name' | 'url' | 'policy' | 'credentials' | 'enabled'>;

const BUILT_IN: Choice = { id: '', name: BUILT_IN_TSA, url: null, policy: null, credentials: null, enabled: true };
const FOR_TIMESTAMPS = [{ from: new Date(0), until: null, kind: 'tsa', qualified: false } as const];
const MAX_CANDIDATES = 1000;

function choose(listed: Tsa[], names: string[] = []): Choice[] {
  const known = [...listed, BUILT_IN];
  const named = names.map((name) => known.find((tsa) => tsa.name === name));
  const wanted = names.length > 0 ? named.filter((tsa) => tsa !== undefined) : listed.length > 0 ? listed : [BUILT_IN];
  const enabled = wanted.filter((tsa) => tsa.enabled);
  if (enabled.length > 0) return enabled;
  const causes = [
    ...wanted.map(({ name }) => `"${name}" is disabled.`),
    ...names.filter((_, index) => !named[index]).map((name) => `"${name}" does not exist.`),
  ];
  throw new TrustError(
    'timestamp_unavailable',
    `No timestamp authority can be asked. ${causes.join(' ')} Set one up at /trust/v1/timestamp-authorities.`,
  );
}

export function createTrustServices({ authority, http, anchors, tsas }: Parts): TrustServices {
  const candidates = createRecent<Candidate>(MAX_CANDIDATES);
  const lookUps = new Map<string, Promise<Tsa[]>>();

  /** Those who ask in one breath share the query. */
  function tsasOf(organizationId: string): Promise<Tsa[]> {
    const lookUp = lookUps.get(organizationId) ?? tsas.list(organizationId);
    lookUps.set(organizationId, lookUp);
    setImmediate(() => lookUps.delete(organizationId));
    return lookUp;
  }

  /** A change to its settings makes a new one, which is not taken to be down. */
  function candidateOf({ id, name, url, policy, credentials }: Choice): Candidate {
    const key = JSON.stringify([id, name, url, policy, credentials]);
    const known = candidates.get(key);
    if (known) return known;
    const timestamper = url === null ? authority.timestamper : outsideTimestamper(http, { url, policy, credentials });
    const candidate = { name, timestamper, downUntil: 0, largestToken: 0 };
    candidates.set(key, candidate, 1);
    return candidate;
  }

  return {
    async trustAnchors(organizationId) {
      const [roots, listed] = await Promise.all([authority.roots(), organizationId ? tsasOf(organizationId) : []]);
      const tsaRoots = listed.flatMap(({ root }) => (root ? [{ certificate: root, terms: FOR_TIMESTAMPS }] : []));
      return [...roots, ...anchors(), ...tsaRoots];
    },
    revocation: authority.revocationBefore(outsideRevocation(http)),
    async timestamperOf(organizationId, names) {
      const listed = await tsasOf(organizationId);
      // Chosen only when one is needed: a signature at level B does without.
      const chosen = () => withFailover(choose(listed, names).map(candidateOf));
      return {
        stamp: async (hash, digest) => chosen().stamp(hash, digest),
        tokenSize: async () => chosen().tokenSize(),
      };
    },
  };
}
