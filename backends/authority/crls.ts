/** Each issuer's CRL. It is stored, so that every process serves the same one under the same number. */
import { issueCrl } from '../../trust/revocation/issue-crl.js';
import { type AuthorityKey, thisSecond } from './hierarchy.js';
import type { AuthorityRecords } from './records.js';

const HOUR_MS = 3_600_000;
const VALID_MS = 48 * HOUR_MS;
const REPLACE_AFTER_MS = 12 * HOUR_MS;

/** One that names every revocation so far, and is no older than `after`. It is made now if the stored one will not do. */
export async function crlOf(
  { revocationLists, issuedCertificates }: AuthorityRecords,
  issuer: AuthorityKey,
  { now = new Date(), after }: { now?: Date; after?: Date | undefined } = {},
): Promise<Uint8Array> {
  const wanted = Math.max(now.getTime() - REPLACE_AFTER_MS, after?.getTime() ?? 0);
  // None can be newer than the present.
  const oldest = Math.min(wanted, thisSecond().getTime());
  for (;;) {
    const stored = await revocationLists.newest(issuer.id);
    if (stored?.isComplete && stored.thisUpdate.getTime() >= oldest) return stored.der;

    const revoked = (await issuedCertificates.revokedBy(issuer.id)).flatMap(({ serial, revocation }) =>
      revocation ? [{ serial, revocation }] : [],
    );
    const [number, thisUpdate] = [(stored?.number ?? 0) + 1, thisSecond()];
    const nextUpdate = new Date(thisUpdate.getTime() + VALID_MS);
    const der = await issueCrl(issuer.signer, { number, thisUpdate, nextUpdate, revoked });
    if (await revocationLists.publish(issuer.id, { number, entries: revoked.length, thisUpdate, der })) return der;
  }
}
