/** The register of the built-in CA: an organization sees and revokes its own certificates, and the operator any. */
import { z } from 'zod';
import type { AuthorityKey } from '../../backends/authority/hierarchy.js';
import { invalid, Refusal } from '../../domain/errors.js';
import type { Caller } from '../../domain/organization/caller.js';
import { pageOf } from '../../domain/paging.js';
import type { Revocation } from '../../domain/pki/register.js';
import {
  authorityKeyAnswer,
  certificateAnswer,
  certificateQuery,
  type Described,
  renewalRequest,
  revocationRequest,
} from '../../domain/pki/schemas.js';
import type { Registered } from '../../prisma/pki/issued-certificates.js';
import { describeCertificate, toPem } from '../../trust/index.js';
import { type Access, type Call, type Route, route } from '../http/route.js';
import { callerIn, operator } from '../organization/access.js';

function describe({ certificate, revocation }: { certificate: Uint8Array; revocation: Revocation | null }): Described {
  const { serialNumber, subject, issuer, notBefore, notAfter, fingerprint } = describeCertificate(certificate);
  return {
    serialNumber,
    subject,
    issuer,
    notBefore: notBefore.toISOString(),
    notAfter: notAfter.toISOString(),
    fingerprint,
    status: revocation ? 'revoked' : notAfter < new Date() ? 'expired' : 'good',
    revokedAt: revocation?.at.toISOString() ?? null,
    reason: revocation?.reason ?? null,
    certificate: toPem(certificate),
  };
}

function present(found: Registered): z.infer<typeof certificateAnswer> {
  const { kind, organizationId, serial: serialNumber, certificate, revocation } = found;
  if (certificate.length > 0) return { kind, organizationId, ...describe(found) };
  const standing = { revokedAt: revocation?.at.toISOString() ?? null, reason: revocation?.reason ?? null };
  return { kind, organizationId, serialNumber, status: revocation ? 'revoked' : 'erased', ...standing };
}

const presentKey = (key: AuthorityKey): z.infer<typeof authorityKeyAnswer> => ({
  name: key.name,
  role: key.role,
  keyStore: key.store,
  ...describe(key),
});

async function certificateOf({ records, request, who }: Call<Caller | null>): Promise<Registered> {
  // OpenSSL prints a serial number in capitals, and with colons.
  const serial = String(request.params.serialNumber).replaceAll(':', '').toLowerCase();
  const found = /^[\da-f]{1,40}$/.test(serial) && (await records.issuedCertificates.find(serial, who?.organization.id));
  if (!found) throw new Refusal('not_found', 'There is no such certificate. Give its serial number, in hex.');
  return found;
}

const registerRoutes = (path: string, access: Access<Caller | null>, name: string, whose: string): Route[] => [
  route({
    method: 'get',
    path,
    operationId: `list${name}s`,
    summary: `List the certificates that the built-in CA has issued to ${whose}, newest first`,
    access,
    query: certificateQuery,
    answer: z.object({ certificates: z.array(certificateAnswer), nextCursor: z.string().nullable() }),
    async handle({ records, who, query }) {
      const filter = { ...query, organizationId: who?.organization.id };
      const page = await pageOf(query, (count, after) => records.issuedCertificates.list(filter, count, after));
      return { certificates: page.items.map(present), nextCursor: page.nextCursor };
    },
  }),
  route({
    method: 'get',
    path: `${path}/{serialNumber}`,
    operationId: `get${name}`,
    summary: 'Read one of those certificates',
    access,
    answer: certificateAnswer,
    handle: async (call) => present(await certificateOf(call)),
  }),
  route({
    method: 'post',
    path: `${path}/{serialNumber}/revoke`,
    operationId: `revoke${name}`,
    summary: 'Revoke one of those certificates, for good',
    description: 'A seal, an issuing CA or a TSA that is revoked is replaced when it is next needed.',
    access,
    body: revocationRequest,
    answer: certificateAnswer,
    async handle(call) {
      const { reason } = call.body;
      if (reason === 'cACompromise' && call.who)
        throw invalid([
          { path: 'reason', message: 'Is for the operator alone. Use keyCompromise for a key of yours.' },
        ]);
      await call.authority.revoke((await certificateOf(call)).serial, reason);
      const revoked = present(await certificateOf(call));
      if (revoked.reason !== reason) {
        const first = `on ${revoked.revokedAt} for the reason ${revoked.reason}`;
        throw new Refusal('wrong_state', `This certificate was revoked ${first}, and that cannot be changed.`);
      }
      return revoked;
    },
  }),
];

export const issuedCertificateRoutes = registerRoutes(
  '/trust/v1/issued-certificates',
  callerIn('trust-settings'),
  'IssuedCertificate',
  'the organization',
);

export const authorityAdminRoutes: Route[] = [
  ...registerRoutes('/admin/v1/issued-certificates', operator, 'AnyCertificate', 'anyone'),
  route({
    method: 'get',
    path: '/admin/v1/ca',
    operationId: 'listAuthorityKeys',
    summary: "List the built-in CA's own certificates",
    access: operator,
    answer: z.array(authorityKeyAnswer),
    handle: async ({ authority }) => (await authority.keys()).map(presentKey),
  }),
  route({
    method: 'post',
    path: '/admin/v1/ca/renew',
    operationId: 'renewAuthorityKey',
    summary: 'Replace the root, the issuing CA or the TSA before its time',
    access: operator,
    body: renewalRequest,
    status: 201,
    answer: authorityKeyAnswer,
    handle: async ({ authority, body }) => presentKey(await authority.renew(body.role)),
  }),
];
