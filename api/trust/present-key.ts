import { chainOf } from '../../backends/keys/enrolled-seal.js';
import type { Context } from '../../commands/context.js';
import type { Problem } from '../../domain/lifecycle.js';
import { type Instant, plusSeconds } from '../../domain/time.js';
import { warningFor } from '../../domain/trust/expiry.js';
import { isLocked } from '../../domain/trust/guards.js';
import type { SigningKeyAnswer } from '../../domain/trust/key-schemas.js';
import type { Certified, EnrolledKey } from '../../domain/trust/key.js';
import type { StoredKey } from '../../prisma/trust/enrolled-keys.js';
import { describeCertificate, toPem } from '../../trust/index.js';
import { leafOf } from '../../trust/x509/certificate.js';

function stateOf(key: EnrolledKey, isRevoked: boolean, now: Instant): SigningKeyAnswer['state'] {
  if (key.deletedAt) return 'deleted';
  if (!key.enabled) return 'disabled';
  if (isRevoked) return 'revoked';
  if (isLocked(key)) return 'locked';
  if (!key.current) return 'pending';
  return key.current.notAfter < now ? 'expired' : 'active';
}

function expiryOf({ notAfter }: Certified, now: Instant): Problem | null {
  const warning = warningFor(notAfter, now);
  if (!warning) return null;
  const [code, verb] =
    warning.threshold === 0 ? ['certificate_expired', 'expired'] : ['certificate_expiring', 'expires'];
  const since = plusSeconds(notAfter, -warning.threshold * 86_400);
  return { code, detail: `The certificate ${verb} on ${notAfter.slice(0, 10)}. Renew the key.`, since };
}

function problemsOf(
  { current, code, codeProblem, discarded }: EnrolledKey,
  revoked: Problem | null,
  now: Instant,
): Problem[] {
  const left = discarded.map(({ since }) => ({
    code: 'pair_not_destroyed',
    detail: 'A pair that signs no more is still in the HSM. Once that is back, any PATCH or DELETE here destroys it.',
    since,
  }));
  return [revoked ?? (current && expiryOf(current, now)), code && codeProblem, ...left].flatMap(
    (problem) => problem ?? [],
  );
}

function certificateOf(pair: Certified): SigningKeyAnswer['certificate'] {
  const chain = chainOf(pair);
  const { subject, issuer, serialNumber, algorithm, notBefore } = describeCertificate(leafOf(chain));
  const validity = { notBefore: notBefore.toISOString(), notAfter: pair.notAfter };
  return { subject, issuer, serialNumber, algorithm, ...validity, chain: chain.map((der) => toPem(der)) };
}

const asPem = (csr: string): string =>
  `-----BEGIN CERTIFICATE REQUEST-----\n${csr.replaceAll(/.{1,64}/g, '$&\n')}-----END CERTIFICATE REQUEST-----\n`;

export async function presentKey({ authority }: Context, key: StoredKey): Promise<SigningKeyAnswer> {
  const { id, name, enabled, current, request, uses, lastUsedAt, createdAt } = key;
  const { pinHash, reason, code } = key.guards;
  const now = new Date().toISOString();
  const revocation = current && (await authority.revocationOf(chainOf(current)));
  const revoked = revocation && {
    code: 'certificate_revoked',
    detail: revocation.detail,
    since: revocation.at.toISOString(),
  };
  return {
    id,
    name,
    state: stateOf(key, revoked !== null, now),
    enabled,
    seal: key.isSeal,
    store: (current ?? request)?.store ?? null,
    thumbprint: current?.thumbprints[0] ?? null,
    certificate: current && certificateOf(current),
    csr: request && asPem(request.csr),
    guards: { pin: pinHash !== null, reason, code: code && { method: code.method, address: code.address } },
    uses,
    lastUsedAt,
    problems: problemsOf(key, revoked, now),
    createdAt,
  };
}
