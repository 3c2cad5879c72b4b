import { z } from 'zod';
import { endpointAnswer, endpointRequest } from '../../domain/approval/schemas.js';
import { notFound } from '../../domain/errors.js';
import type { Caller } from '../../domain/organization/caller.js';
import { rotationRequest } from '../../domain/organization/schemas.js';
import { showSecret } from '../../domain/webhook/signature.js';
import type { ApprovalEndpoint } from '../../prisma/approval/index.js';
import { type Call, type Route, route } from '../http/route.js';
import { callerIn } from '../organization/access.js';
import { assertAllowed } from '../webhook/routes.js';

const PATH = '/sign/v1/approval-endpoint';

const access = callerIn('webhooks');

const secretAnswer = endpointAnswer.extend({
  secret: z.string().nullable().describe('Shown only when it is new.'),
});

async function endpointOf({ records, who }: Call<Caller>): Promise<ApprovalEndpoint> {
  const endpoint = await records.approvalEndpoints.find(who.organization.id);
  if (!endpoint) throw notFound('approval endpoint');
  return endpoint;
}

async function withSecret(call: Call<Caller>): Promise<z.infer<typeof secretAnswer>> {
  const { facts, keys, secretId } = await endpointOf(call);
  return { ...facts, secret: secretId === call.seed ? showSecret(keys[0]) : null };
}

export const approvalRoutes: Route[] = [
  route({
    method: 'put',
    path: PATH,
    operationId: 'setApprovalEndpoint',
    summary: 'Set the endpoint that allows or denies each signature',
    description: 'The first call gives the `secret` that requests are signed with. A new address keeps it.',
    access,
    body: endpointRequest,
    answer: secretAnswer,
    async handle(call) {
      const { records, who, seed, body } = call;
      await assertAllowed(call, body.url);
      await records.approvalEndpoints.set(who.organization.id, body.url, seed);
      return withSecret(call);
    },
  }),
  route({
    method: 'get',
    path: PATH,
    operationId: 'getApprovalEndpoint',
    summary: 'Read the approval endpoint, without its secret',
    access,
    answer: endpointAnswer,
    handle: async (call) => (await endpointOf(call)).facts,
  }),
  route({
    method: 'delete',
    path: PATH,
    operationId: 'deleteApprovalEndpoint',
    summary: 'Remove the approval endpoint',
    description: 'The signatures that wait for it go ahead, and their events say that nobody was asked.',
    access,
    answer: endpointAnswer,
    async handle(call) {
      const { facts } = await endpointOf(call);
      await call.records.approvalEndpoints.delete(call.who.organization.id);
      return facts;
    },
  }),
  route({
    method: 'post',
    path: `${PATH}/rotate`,
    operationId: 'rotateApprovalSecret',
    summary: 'Give the approval endpoint a new secret',
    description: 'For `graceSeconds`, each request carries a signature with the old secret too.',
    access,
    body: rotationRequest,
    answer: secretAnswer,
    async handle(call) {
      const { records, who, seed, body } = call;
      await records.approvalEndpoints.rotate(who.organization.id, seed, body.graceSeconds);
      return withSecret(call);
    },
  }),
];
