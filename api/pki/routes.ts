/** What verifiers ask of the built-in CA, each in its own protocol. */
import { Readable } from 'node:stream';
import express, { type Request, Router } from 'express';
import type { AuthorityKey } from '../../backends/authority/hierarchy.js';
import { Refusal } from '../../domain/errors.js';
import { toPem } from '../../trust/index.js';
import { ocspFailure } from '../../trust/revocation/issue-ocsp.js';
import { timestampFailure } from '../../trust/timestamp/issue.js';
import type { Dependencies } from '../dependencies.js';
import { limitRate } from '../http/rate-limit.js';
import { type Access, anyone, type Call, Download, type Route, route } from '../http/route.js';
import { callerIn } from '../organization/access.js';

const TYPES = {
  pem: 'application/x-pem-file',
  crl: 'application/pkix-crl',
  certificate: 'application/pkix-cert',
  ocsp: 'application/ocsp-response',
  timestamp: 'application/timestamp-reply',
};
const NOTHING = new Uint8Array();

const download = (der: Uint8Array, type: string): Download =>
  new Download(Readable.from([der]), { type, size: der.length });

const readRaw = express.raw({ limit: 64 * 1024, type: () => true });

/** One that is too long or cannot be read is given as empty, which each protocol answers as malformed. */
async function bodyOf(request: Request): Promise<Uint8Array> {
  const { res: response } = request;
  const failure = response && (await new Promise((resolve) => readRaw(request, response, resolve)));
  return !failure && Buffer.isBuffer(request.body) ? request.body : NOTHING;
}

async function issuerOf({ authority, request }: Call<null>): Promise<AuthorityKey> {
  const issuer = await authority.issuerNamed(String(request.params.name));
  if (!issuer) throw new Refusal('not_found', 'There is no such issuer. Use the address that the certificate gives.');
  return issuer;
}

const answerOcsp = ({ authority, log }: Dependencies, request: Uint8Array): Promise<Uint8Array> =>
  authority.answerOcsp(request).catch((error: unknown) => {
    log.error({ err: error }, 'An OCSP request failed');
    return ocspFailure('tryLater');
  });

const keyHolder = callerIn('trust');

/** Some RFC 3161 clients send their password only once challenged. A token is not stored for a repeat. */
const timestampClient: Access<unknown> = {
  ...keyHolder,
  async identify(request, dependencies) {
    try {
      return { ...(await keyHolder.identify(request, dependencies)), scope: null };
    } catch (error) {
      request.res?.set('WWW-Authenticate', 'Basic realm="Countersign"');
      throw error;
    }
  },
};

export const pkiRoutes: Route[] = [
  route({
    method: 'get',
    path: '/pki/root.pem',
    operationId: 'getRootCertificate',
    summary: "Download the built-in CA's root certificates, the current one first",
    access: anyone,
    answer: [TYPES.pem],
    handle: async ({ authority }) => new Download((await authority.roots()).map(toPem).join(''), { type: TYPES.pem }),
  }),
  route({
    method: 'get',
    path: '/pki/{name}.crl',
    operationId: 'getCrl',
    summary: "Download an issuer's revocation list",
    description: 'The first issuers are named `root` and `issuing`, and the next `root-2` and `issuing-2`.',
    access: anyone,
    answer: [TYPES.crl],
    handle: async (call) => download(await call.authority.crlOf(await issuerOf(call)), TYPES.crl),
  }),
  route({
    method: 'get',
    path: '/pki/{name}.cer',
    operationId: 'getIssuerCertificate',
    summary: "Download an issuer's certificate",
    access: anyone,
    answer: [TYPES.certificate],
    handle: async (call) => download((await issuerOf(call)).certificate, TYPES.certificate),
  }),
  route({
    method: 'post',
    path: '/pki/ocsp',
    operationId: 'askOcsp',
    summary: "Ask for a certificate's status (RFC 6960)",
    description: 'The body is `application/ocsp-request`. Also as `GET /pki/ocsp/` followed by the request in base64.',
    access: anyone,
    answer: [TYPES.ocsp],
    handle: async (call) => download(await answerOcsp(call, await bodyOf(call.request)), TYPES.ocsp),
  }),
  route({
    method: 'post',
    path: '/pki/tsa',
    operationId: 'askTsa',
    summary: 'Get a timestamp (RFC 3161)',
    description: 'The body is `application/timestamp-query`.',
    access: timestampClient,
    answer: [TYPES.timestamp],
    async handle({ authority, request, log }) {
      const answer = await authority.answerTimestamp(await bodyOf(request)).catch((error: unknown) => {
        log.error({ err: error }, 'A timestamp request failed');
        return timestampFailure('systemFailure', 'The timestamp could not be made. Try again.');
      });
      return download(answer, TYPES.timestamp);
    },
  }),
];

/** Clients differ on which of base64's signs they escape, so Express must neither split this path nor decode it. */
export const ocspByGet = (dependencies: Dependencies): Router =>
  Router().get(/^\/pki\/ocsp(?:\/.*)?$/, async (request, response) => {
    await limitRate(dependencies, response, (await anyone.identify(request, dependencies)).rate);
    const base64 = request.path
      .replace(/^\/pki\/ocsp\/*/, '')
      .replaceAll('%20', '+')
      .replaceAll(/%([\da-f]{2})/gi, (_, hex: string) => Buffer.from(hex, 'hex').toString('latin1'));
    const answer = await answerOcsp(dependencies, Buffer.from(base64, 'base64'));
    response.type(TYPES.ocsp).send(Buffer.from(answer));
  });
