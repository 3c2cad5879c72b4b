// The certificates that one validation may build paths from, and the bound on its work.
import { checkSignature } from '../algorithms.js';
import { TrustError } from '../errors.js';
import { distinct, once, rememberFor } from '../recent.js';
import type { ServiceTerm, TrustAnchor } from '../types.js';
import { EXTENSIONS, orDamaged, parseCertificate, type ParsedCertificate, subjectOf } from '../x509/certificate.js';
import { itemsOf, sameBytes } from '../x509/ber.js';
import { type Extensions, type Signed, valueOf, withTag } from '../x509/parts.js';
import { nameKey } from './name-key.js';

/** In steps: about 4,000 signature checks. A file of 250 long-term signatures takes a quarter of it. */
const MAX_WORK = 100_000;
export const COST = { glance: 0.02, step: 1, parse: 10, verify: 25 };

type Check = ReturnType<typeof checkSignature>;

/** Undefined where `read` throws: what others left in a file may be damaged, and is then of no use. */
export function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

export const isSelfIssued = ({ issuer, subject }: ParsedCertificate) => nameKey(issuer) === nameKey(subject);

/** Whether the key identifiers say that another key signed. They are a hint, and never a reason to trust. */
export function namesOtherKey(extensions: Extensions, signer: ParsedCertificate): boolean {
  const differs = () => {
    const named = withTag(itemsOf(valueOf(extensions, EXTENSIONS.authorityKeyIdentifier)), 0x80);
    return !!named && !!signer.keyId && !named.content.equals(signer.keyId);
  };
  return attempt(differs) ?? false;
}

const checksOf = rememberFor((_signed: Signed) => new WeakMap<ParsedCertificate, Check>());

export class Issuers {
  readonly hasAnchors: boolean;
  /** By the key of their subject. Few of a trusted list's thousands are ever parsed. */
  readonly #anchors = new Map<string, TrustAnchor[]>();
  readonly #pool = new Map<string, Uint8Array[]>();
  readonly #parsed = new Map<string, ParsedCertificate[]>();
  readonly #paid = rememberFor((_signed: Signed) => new Set<string>());
  #work = 0;

  constructor(anchors: readonly TrustAnchor[] = [], pool: readonly Uint8Array[] = []) {
    this.hasAnchors = anchors.length > 0;
    for (const anchor of anchors) {
      const name = orDamaged(() => nameKey(subjectOf(derOf(anchor))));
      once(this.#anchors, name, () => []).push(anchor);
    }
    for (const der of distinct(pool)) {
      const name = attempt(() => nameKey(subjectOf(der)));
      if (name !== undefined) once(this.#pool, name, () => []).push(der);
    }
  }

  spend(work = COST.step): void {
    this.#work += work;
    if (this.#work <= MAX_WORK) return;
    throw new TrustError(
      'file_too_complex',
      'There are too many certificates or revocation answers to check. Leave out those that are not needed.',
    );
  }

  /** Without those that cannot be read. */
  parse(certificates: Uint8Array[]): ParsedCertificate[] {
    this.spend(COST.parse * certificates.length);
    return certificates.flatMap((der) => attempt(() => parseCertificate(der)) ?? []);
  }

  /** The certificates whose subject has this key, trust anchors first. */
  named(name: string): ParsedCertificate[] {
    return once(this.#parsed, name, () => {
      const all = [...(this.#anchors.get(name) ?? []).map(derOf), ...(this.#pool.get(name) ?? [])];
      return this.parse(distinct(all));
    });
  }

  all(): ParsedCertificate[] {
    const all = [...this.#pool.keys()].flatMap((name) => this.named(name));
    this.spend(COST.glance * all.length);
    return all;
  }

  /** How far it is trusted: not as an anchor (undefined), always, or in a trusted list's terms. */
  trustOf({ subject, der }: ParsedCertificate): { always: boolean; terms: ServiceTerm[] } | undefined {
    const found = this.#anchors.get(nameKey(subject))?.filter((anchor) => sameBytes(derOf(anchor), der));
    if (!found?.length) return undefined;
    return {
      always: found.some((anchor) => !('terms' in anchor)),
      terms: found.flatMap((anchor) => ('terms' in anchor ? anchor.terms : [])),
    };
  }

  /** Charged even when the result is remembered, so that a verdict never depends on what was validated before. */
  verify(signed: Signed, signer: ParsedCertificate): Check {
    const paid = this.#paid(signed);
    this.spend(paid.has(signer.fingerprint) ? COST.step : COST.verify + (signed.body.bytes.length >> 14));
    paid.add(signer.fingerprint);
    const { algorithm: identifier, body, signature } = signed;
    const check =
      checksOf(signed).get(signer) ??
      checkSignature({ identifier, publicKey: signer.publicKey, data: [body.bytes], signature });
    checksOf(signed).set(signer, check);
    return check;
  }
}

const derOf = (anchor: TrustAnchor) => ('terms' in anchor ? anchor.certificate : anchor);
