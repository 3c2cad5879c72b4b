import type { z } from 'zod';
import type { Seal } from '../../backends/keys/keys.js';
import { limits } from '../../domain/limits.js';
import { sealAnswer } from '../../domain/organization/schemas.js';
import { passwordPart } from '../../domain/schemas.js';
import { assertUsable, describeCertificate, toPem } from '../../trust/index.js';
import { type Route, route } from '../http/route.js';
import { callerIn } from './access.js';

function presentSeal({ source, signer: { chain } }: Seal): z.infer<typeof sealAnswer> {
  const { commonName: _name, notBefore, notAfter, ...facts } = describeCertificate(chain[0] ?? new Uint8Array());
  const validity = { notBefore: notBefore.toISOString(), notAfter: notAfter.toISOString() };
  return { source, ...facts, ...validity, chain: chain.map((certificate) => toPem(certificate)) };
}

const seal = { path: '/sign/v1/seal', access: callerIn('seal'), answer: sealAnswer };

export const sealRoutes: Route[] = [
  route({
    ...seal,
    method: 'get',
    operationId: 'getSeal',
    summary: "Show the certificate that signs the organization's dossiers",
    handle: async ({ keys, who }) => presentSeal(await keys.sealOf(who.organization)),
  }),
  route({
    ...seal,
    method: 'put',
    operationId: 'setSeal',
    summary: "Sign with the organization's own PKCS#12 file",
    fileBytes: limits.pkcs12Bytes,
    body: passwordPart,
    async handle({ keys, pdf, who, form, body }) {
      const credential = await pdf.run('readPkcs12', { file: await form.bytes(), password: body.password ?? '' });
      assertUsable(credential.chain, new Date());
      await keys.setOwnSeal(who.organization.id, credential);
      return presentSeal(await keys.sealOf(who.organization));
    },
  }),
  route({
    ...seal,
    method: 'delete',
    operationId: 'resetSeal',
    summary: 'Forget that key, and go back to a seal from the built-in CA',
    async handle({ keys, who }) {
      await keys.setOwnSeal(who.organization.id, null);
      return presentSeal(await keys.sealOf(who.organization));
    },
  }),
];
