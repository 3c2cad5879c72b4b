import type { z } from 'zod';
import { chainOf } from '../../backends/keys/enrolled-seal.js';
import type { Seal } from '../../backends/keys/keys.js';
import type { CallerAttempt } from '../../commands/context.js';
import { longTermProblems } from '../../commands/trust/long-term-problems.js';
import { limits } from '../../domain/limits.js';
import { sealAnswer } from '../../domain/organization/schemas.js';
import { passwordPart } from '../../domain/schemas.js';
import { assertUsable, describeCertificate, toPem } from '../../trust/index.js';
import { type Route, route } from '../http/route.js';
import { callerIn } from './access.js';

/** An enrolled key is shown even when it is revoked, and so would be refused as a signer. */
async function sealInUse({ keys, records, who }: CallerAttempt): Promise<[Seal['source'], readonly Uint8Array[]]> {
  const enrolled = await records.enrolledKeys.sealOf(who.organization.id);
  if (enrolled?.current) return ['own', chainOf(enrolled.current)];
  const { source, signer } = await keys.sealOf(who.organization);
  return [source, signer.chain];
}

async function presentSeal(call: CallerAttempt): Promise<z.infer<typeof sealAnswer>> {
  const [source, chain] = await sealInUse(call);
  const problems = source === 'own' ? await longTermProblems(call, chain) : [];
  const { commonName: _name, notBefore, notAfter, ...facts } = describeCertificate(chain[0] ?? new Uint8Array());
  const validity = { notBefore: notBefore.toISOString(), notAfter: notAfter.toISOString() };
  return { source, ...facts, ...validity, chain: chain.map((certificate) => toPem(certificate)), problems };
}

const seal = { path: '/sign/v1/seal', access: callerIn('seal'), answer: sealAnswer };

export const sealRoutes: Route[] = [
  route({
    ...seal,
    method: 'get',
    operationId: 'getSeal',
    summary: "Show the certificate that signs the organization's dossiers",
    handle: presentSeal,
  }),
  route({
    ...seal,
    method: 'put',
    operationId: 'setSeal',
    summary: "Sign with the organization's own PKCS#12 file",
    fileBytes: limits.pkcs12Bytes,
    body: passwordPart,
    async handle(call) {
      const { keys, pdf, who, form, body } = call;
      const credential = await pdf.run('readPkcs12', { file: await form.bytes(), password: body.password ?? '' });
      assertUsable(credential.chain, new Date());
      await keys.setOwnSeal(who.organization.id, credential);
      return presentSeal(call);
    },
  }),
  route({
    ...seal,
    method: 'delete',
    operationId: 'resetSeal',
    summary: 'Forget that key, and go back to a seal from the built-in CA',
    async handle(call) {
      await call.keys.setOwnSeal(call.who.organization.id, null);
      return presentSeal(call);
    },
  }),
];
