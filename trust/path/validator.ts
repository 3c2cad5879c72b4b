// Whether a certificate holds at a time: a path to a trust anchor on which nothing is revoked.
import { types } from 'node:util';
import { TrustError } from '../errors.js';
import { keyOf, once } from '../recent.js';
import { type Claim, earliest, isCurrent, isIssuedAfter, latest } from '../revocation/claim.js';
import { Claims } from '../revocation/claims.js';
import { acceptorFor, type Vetting } from '../revocation/signers.js';
import { sourcesOf } from '../revocation/sources.js';
import { type Revocation, revocationFault, type Strictness } from '../revocation/status.js';
import { type Question, weigh, type Weighed } from '../revocation/weigh.js';
import type { TrustOptions, ValidationData } from '../types.js';
import type { ParsedCertificate } from '../x509/certificate.js';
import { buildPaths, type Fault, type Path, topOf } from './build-paths.js';
import { pathFault } from './check-path.js';
import { Issuers } from './issuers.js';
import { nameKey } from './name-key.js';
import { weaknessesOf } from './weaknesses.js';

export interface ValidationOptions extends TrustOptions {
  /** The time of validation; now, by default. */
  at?: Date | undefined;
  /** A certificate that names no CRL or OCSP responder needs an answer too. */
  requireRevocation?: boolean | undefined;
}

export function timeOf({ at = new Date() }: ValidationOptions): Date {
  // An invalid date is neither before nor after any other, and would pass half of the checks.
  if (types.isDate(at) && !Number.isNaN(at.getTime())) return at;
  throw new TrustError('option_invalid', 'The time of validation is not a valid date. Give a Date, or leave it out.');
}

interface Settings extends TrustOptions, Strictness {
  /** Otherwise OCSP is asked first. */
  prefersCrl?: (certificate: ParsedCertificate) => boolean;
}

export interface Inquiry extends Omit<Question, 'clock'> {
  /** When the certificates must be in force. */
  at: Date;
  allowsTsa: boolean;
  /**
   * When the source is asked although the data at hand would do: unless that is current at one time and, for the
   * certificate itself, was issued after another.
   */
  ask: 'never' | 'always' | { currentAt: Date; after: Date | undefined };
}

export interface Standing {
  fault: Fault | undefined;
  /** The one that holds, or else the one that came nearest. */
  path: Path | undefined;
  /** Of those certificates on it that were checked. */
  revocations: Revocation[];
}

/** While a certificate is checked, so are those that sign its revocation data, and so on. */
interface Nesting {
  waiting: ParsedCertificate[];
  anchor?: ParsedCertificate;
}

const MAX_NESTING = 4;

/** A fault that is found later says more. */
const nearness = ({ fault, revocations }: Standing) =>
  fault?.status.endsWith('REVOKED') ? 3 : revocations.length > 0 ? 2 : Number(fault?.status !== 'INVALID_PATH');

/** For one file or request. It asks the source about each certificate once. */
export class Validator {
  readonly issuers: Issuers;
  readonly #claims: Claims;
  readonly #paths = new Map<string, ReturnType<typeof buildPaths>>();
  readonly #asked = new Map<string, Promise<string | undefined>>();
  readonly #fetched = new Set<string>();

  constructor(
    private readonly options: Settings,
    data: ValidationData,
    readonly now: Date,
  ) {
    this.issuers = new Issuers(options.trustAnchors, [...data.certificates, ...(options.intermediates ?? [])]);
    this.#claims = new Claims(this.issuers).add(data);
  }

  async check(leaf: ParsedCertificate, inquiry: Inquiry, nesting: Nesting = { waiting: [] }): Promise<Standing> {
    const { paths, fault } = this.#pathsOf(leaf);
    const { anchor } = nesting;
    let best: Standing | undefined;
    for (const path of paths) {
      if (anchor && nameKey(topOf(path).subject) !== nameKey(anchor.subject)) continue;
      const standing = await this.#checkPath(path, inquiry, nesting.waiting);
      if (!standing.fault) return standing;
      if (!best || nearness(standing) > nearness(best)) best = standing;
    }
    return best ?? { fault, path: undefined, revocations: [] };
  }

  #pathsOf(leaf: ParsedCertificate) {
    return once(this.#paths, leaf.fingerprint, () => {
      const { paths, fault } = buildPaths(leaf, this.issuers);
      const isWeak = (path: Path) => Number(weaknessesOf(path, this.issuers).length > 0);
      return { paths: paths.toSorted((a, b) => isWeak(a) - isWeak(b)), fault };
    });
  }

  async #checkPath(path: Path, inquiry: Inquiry, waiting: ParsedCertificate[]): Promise<Standing> {
    this.issuers.spend();
    let fault = pathFault(path, this.issuers, { ...inquiry, now: this.now });
    const revocations: Revocation[] = [];
    if (fault) return { fault, path, revocations };
    // From the top, so that no address is followed that a revoked issuer wrote.
    for (let index = path.length - 2; index >= 0; index--) {
      const { ask } = inquiry;
      const forIssuer = { excuses: undefined, ask: typeof ask === 'string' ? ask : { ...ask, after: undefined } };
      const own = index === 0 ? inquiry : { ...inquiry, ...forIssuer };
      const revocation = await this.#revocationOf(path.slice(index) as Path, own, waiting);
      revocations.unshift(revocation);
      const found = revocationFault(revocation, this.options);
      if (revocation.outcome === 'revoked') return { fault: found, path, revocations };
      fault = found ?? fault;
    }
    return { fault, path, revocations };
  }

  async #revocationOf(path: Path, inquiry: Inquiry, waiting: ParsedCertificate[]): Promise<Revocation> {
    const [certificate, issuer = certificate, ...rest] = path;
    const above: Path = [issuer, ...rest];
    const accept = acceptorFor(above, this.issuers, this.#vetting(above, inquiry, [...waiting, certificate]));
    const question = { ...inquiry, clock: latest(this.now, new Date()) };
    const decide = () => weigh(certificate, this.#claims.about(certificate, issuer), question, accept);

    const failures: Revocation['failures'] = [];
    let weighed = await decide();
    for (const source of this.#sourcesFor(certificate)) {
      if (!this.options.revocation || this.#isSettled(weighed, inquiry)) break;
      const after = typeof inquiry.ask === 'object' ? inquiry.ask.after : undefined;
      const key = `${source} ${certificate.fingerprint} ${issuer.fingerprint} ${after?.getTime()}`;
      const message = await once(this.#asked, key, () => this.#fetch(source, certificate, issuer, after));
      if (message) failures.push({ source, message });
      else weighed = await decide();
    }
    return { ...weighed, certificate, failures, isSettled: this.#isSettled(weighed, inquiry) };
  }

  #sourcesFor(certificate: ParsedCertificate): Claim['source'][] {
    if (sourcesOf(certificate).isExempt) return [];
    return this.options.prefersCrl?.(certificate) ? ['crl', 'ocsp'] : ['ocsp', 'crl'];
  }

  #isSettled({ outcome, used, revoked }: Weighed, { ask }: Inquiry): boolean {
    if (ask === 'never' || (outcome === 'revoked' && revoked?.reason !== 'certificateHold')) return true;
    const isEnough = (claim: Claim) =>
      (ask !== 'always' && isCurrent(claim, ask.currentAt) && (!ask.after || isIssuedAfter(claim, ask.after))) ||
      claim.documents.some(({ der }) => this.#fetched.has(keyOf(der)));
    return outcome !== 'undecided' && used.every(({ claim }) => isEnough(claim));
  }

  /** Gives why there was no answer, if there was none. */
  async #fetch(source: Claim['source'], { der }: ParsedCertificate, issuer: ParsedCertificate, after?: Date) {
    const { revocation } = this.options;
    try {
      const answer = await (source === 'ocsp'
        ? revocation?.ocsp(der, issuer.der, after)
        : revocation?.crls(der, issuer.der, after));
      const documents = [answer ?? []].flat();
      for (const document of documents) this.#fetched.add(keyOf(document));
      this.#claims.add(source === 'ocsp' ? { ocsps: documents } : { crls: documents });
      return undefined;
    } catch (error) {
      if (error instanceof TrustError) return error.message;
      throw error;
    }
  }

  #vetting(above: Path, { freshFor, ask, allowsTsa }: Inquiry, waiting: ParsedCertificate[]): Vetting {
    // No key vouches for itself.
    const mayAsk = ({ fingerprint }: ParsedCertificate) =>
      waiting.length <= MAX_NESTING && !waiting.some((other) => other.fingerprint === fingerprint);
    // Whoever stole such a key can write any date with it, so a revocation counts whenever it came.
    const inquiryAt = (at: Date): Inquiry => ({
      at,
      revokedBy: undefined,
      freshFor: earliest(at, freshFor),
      ask,
      allowsTsa,
    });
    return {
      responder: async (signer, at) => {
        if (!mayAsk(signer)) return undefined;
        const revocation = await this.#revocationOf([signer, ...above], inquiryAt(at), waiting);
        if (revocationFault(revocation, this.options)) return undefined;
        return { certificates: [signer], grounds: revocation.used };
      },
      crlSigner: async (signer, at) => {
        if (!mayAsk(signer)) return undefined;
        const { fault, path, revocations } = await this.check(signer, inquiryAt(at), { waiting, anchor: topOf(above) });
        return fault ? undefined : { certificates: path ?? [], grounds: revocations.flatMap(({ used }) => used) };
      },
    };
  }
}
