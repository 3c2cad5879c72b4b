// Makes complete certificate revocation lists (RFC 5280, section 5).
import type { Signer } from '../signer.js';
import { context, integer, sequence, tagged, time } from '../x509/der.js';
import { extension, generalizedTime, issuerOf, signedParts } from '../x509/issue-certificate.js';

/** A hold is left out: a revocation here is for good. */
const REASON_CODES = {
  unspecified: 0,
  keyCompromise: 1,
  cACompromise: 2,
  affiliationChanged: 3,
  superseded: 4,
  cessationOfOperation: 5,
  privilegeWithdrawn: 9,
};

export interface Revocation {
  at: Date;
  reason: keyof typeof REASON_CODES;
}

/** The standard wants an unspecified reason left out. */
export const reasonCodeOf = ({ reason }: Revocation): Uint8Array | null =>
  reason === 'unspecified' ? null : tagged(0x0a, Uint8Array.of(REASON_CODES[reason]));

export interface CrlContent {
  /** Higher than that of each CRL before it. */
  number: number;
  thisUpdate: Date;
  nextUpdate: Date;
  /** Every one, expired or not. A serial is the hex of its DER integer's content. */
  revoked: { serial: string; revocation: Revocation }[];
}

function entryOf({ serial, revocation }: CrlContent['revoked'][number]): Uint8Array {
  const code = reasonCodeOf(revocation);
  const extensions = code ? [sequence(extension('2.5.29.21', code))] : [];
  return sequence(tagged(0x02, Buffer.from(serial, 'hex')), time(revocation.at), ...extensions);
}

export async function issueCrl(signer: Signer, content: CrlContent): Promise<Uint8Array> {
  const { number, thisUpdate, nextUpdate, revoked } = content;
  const issuer = issuerOf(signer);
  const extensions = [
    ...issuer.extensions,
    extension('2.5.29.20', integer(number)),
    // X.509's expiredCertsOnCRL: an entry stays after its certificate has expired.
    extension('2.5.29.60', generalizedTime(issuer.certificate.notBefore)),
  ];
  const entries = revoked.length > 0 ? [sequence(Buffer.concat(revoked.map(entryOf)))] : [];
  const parts = await signedParts(issuer, (algorithm) =>
    sequence(
      integer(1),
      algorithm,
      issuer.certificate.subject,
      time(thisUpdate),
      time(nextUpdate),
      ...entries,
      context(0, sequence(...extensions)),
    ),
  );
  return sequence(...parts);
}
