/** OCSP answers, to requests from outside and to this process's own signatures. */
import type { Standing } from '../../domain/pki/register.js';
import {
  certificateIdsOf,
  issueOcsp,
  issuerKeysOf,
  type OcspContent,
  ocspFailure,
  readOcspRequest,
  type Status,
} from '../../trust/revocation/issue-ocsp.js';
import { parseCertificate } from '../../trust/x509/certificate.js';
import {
  type AuthorityKey,
  entryOf,
  hasPointers,
  type Hierarchy,
  keyWith,
  serialOf,
  type Snapshot,
  thisSecond,
} from './hierarchy.js';
import type { AuthorityRecords } from './records.js';

const VALID_MS = 24 * 3_600_000;

const respond = (issuer: AuthorityKey, content: Omit<OcspContent, 'nextUpdate'>): Promise<Uint8Array> =>
  issueOcsp(issuer.signer, { ...content, nextUpdate: new Date(content.thisUpdate.getTime() + VALID_MS) });

function statusAmong(standings: Standing[], issuer: AuthorityKey | undefined, serial: string): Status {
  const found = standings.find((one) => one.serial === serial && one.issuerId === issuer?.id);
  return found ? (found.revocation ?? 'good') : 'unknown';
}

/** Every certificate since the register began points to a CRL. Signers' from before were kept nowhere. */
const predatesRegister = (certificate: Uint8Array, issuer: AuthorityKey): boolean =>
  !hasPointers(certificate) &&
  parseCertificate(certificate).x509.verify(parseCertificate(issuer.certificate).publicKey);

export class Responder {
  private readonly names = new Map<string, { keys: string[]; idOf: (serial: string) => Uint8Array }>();
  /** Every signature asks about the same issuing CA and TSA. */
  private readonly ownAnswers = new WeakMap<AuthorityKey, Uint8Array>();

  constructor(
    private readonly hierarchy: Hierarchy,
    private readonly register: AuthorityRecords['issuedCertificates'],
  ) {}

  private namesOf({ id, certificate }: AuthorityKey): { keys: string[]; idOf: (serial: string) => Uint8Array } {
    const names = this.names.get(id) ?? { keys: issuerKeysOf(certificate), idOf: certificateIdsOf(certificate) };
    this.names.set(id, names);
    return names;
  }

  /** Gives an OCSPResponse for any bytes. */
  async answer(der: Uint8Array): Promise<Uint8Array> {
    const request = readOcspRequest(der);
    if (!request) return ocspFailure('malformedRequest');
    const { questions, nonce } = request;
    const [{ keys }, standings] = await Promise.all([
      this.hierarchy.reread(),
      this.register.standingOf(questions.map(({ serial }) => serial)),
    ]);
    const issuers = questions.map(({ issuerKey }) =>
      keys.find((key) => key.role !== 'tsa' && this.namesOf(key).keys.includes(issuerKey)),
    );
    // One key signs the answer, and speaks only for the certificates that it has issued.
    const signer = issuers.find((issuer) => issuer !== undefined);
    if (!signer) return ocspFailure('unauthorized');
    const answers = questions.map(({ id, serial }, index) => ({
      id,
      status: statusAmong(standings, issuers[index] === signer ? signer : undefined, serial),
    }));
    return respond(signer, { answers, nonce, thisUpdate: thisSecond() });
  }

  async statusOf(certificate: Uint8Array, issuer: AuthorityKey): Promise<Status> {
    const serialNumber = serialOf(certificate);
    const status = statusAmong(await this.register.standingOf([serialNumber]), issuer, serialNumber);
    if (status !== 'unknown' || !predatesRegister(certificate, issuer)) return status;
    await this.register.add(entryOf(certificate, issuer, { kind: 'signer', organizationId: null }));
    return 'good';
  }

  /** The answer that a request about this certificate would get now. */
  async answerFor(certificate: Uint8Array, issuer: AuthorityKey, { at, keys }: Snapshot): Promise<Uint8Array> {
    const own = keyWith(keys, certificate);
    const known = own && this.ownAnswers.get(own);
    if (known) return known;
    const id = this.namesOf(issuer).idOf(serialOf(certificate));
    const status = own ? (own.revocation ?? 'good') : await this.statusOf(certificate, issuer);
    const answer = await respond(issuer, { answers: [{ id, status }], thisUpdate: own ? at : thisSecond() });
    if (own) this.ownAnswers.set(own, answer);
    return answer;
  }
}
