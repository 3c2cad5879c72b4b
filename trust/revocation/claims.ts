import { attempt, COST, type Issuers } from '../path/issuers.js';
import { keyOf, once } from '../recent.js';
import type { ValidationData } from '../types.js';
import type { ParsedCertificate } from '../x509/certificate.js';
import type { Claim } from './claim.js';
import { type Crl, crlClaim, pointsOf, readCrl, reasonsCovered, serialKey, updates } from './crl.js';
import { isAbout, type OcspAnswer, readOcsp } from './ocsp.js';

/** The revocation data at hand, to be looked up by certificate. What cannot be read is left out. */
export class Claims {
  readonly #known = new Set<string>();
  readonly #crls = new Map<string, Crl[]>();
  readonly #answers = new Map<string, OcspAnswer[]>();
  readonly #found = new Map<string, Claim[]>();

  constructor(private readonly issuers: Issuers) {}

  add({ crls = [], ocsps = [] }: Partial<ValidationData>): this {
    for (const der of crls.filter((one) => this.#isNew(one))) {
      const crl = attempt(() => readCrl(der));
      if (crl) once(this.#crls, crl.signer, () => []).push(crl);
    }
    for (const der of ocsps.filter((one) => this.#isNew(one))) {
      for (const answer of attempt(() => readOcsp(der).answers) ?? []) {
        once(this.#answers, answer.serial, () => []).push(answer);
      }
    }
    return this;
  }

  /** Newest first. */
  about(certificate: ParsedCertificate, issuer: ParsedCertificate | undefined): Claim[] {
    const claims = once(this.#found, `${certificate.fingerprint} ${issuer?.fingerprint}`, () => {
      const answers = this.#answers.get(serialKey(certificate.serial)) ?? [];
      this.issuers.spend(answers.length);
      const signers = new Set(pointsOf(certificate).map(({ signer }) => signer));
      return [
        ...answers.filter((answer) => isAbout(answer, certificate, issuer)).map(({ claim }) => claim),
        ...[...signers].flatMap((signer) => this.#listing(certificate, this.#crls.get(signer) ?? [])),
      ].toSorted((a, b) => b.thisUpdate.getTime() - a.thisUpdate.getTime());
    });
    this.issuers.spend(COST.glance * claims.length);
    return claims;
  }

  #listing(certificate: ParsedCertificate, crls: Crl[]): Claim[] {
    const deltas = crls.filter(({ base }) => base !== undefined);
    this.issuers.spend(crls.length * (1 + deltas.length));
    return crls.flatMap((crl) => {
      const reasons = crl.base === undefined ? reasonsCovered(crl, certificate) : 0;
      if (!reasons) return [];
      const updating = deltas.filter((delta) => updates(delta, crl));
      return [...updating, undefined].map((delta) => crlClaim(certificate, reasons, crl, delta));
    });
  }

  #isNew(der: Uint8Array): boolean {
    const key = keyOf(der);
    if (this.#known.has(key)) return false;
    this.#known.add(key);
    this.#found.clear();
    return true;
  }
}
