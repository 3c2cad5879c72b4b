import { z } from 'zod';
import { resubmit } from '../../commands/dossier/course.js';
import { createDossier, replaceDraft } from '../../commands/dossier/drafts.js';
import { whenReady } from '../../commands/dossier/ready.js';
import { submit } from '../../commands/dossier/submit.js';
import { expandTemplate } from '../../commands/template/expand.js';
import { dossierAnswer, inviteAnswer } from '../../domain/dossier/answers.js';
import { dossierRequest, extensionRequest, listQuery, resubmitRequest } from '../../domain/dossier/requests.js';
import { pageOf } from '../../domain/paging.js';
import { dossierFromTemplateRequest } from '../../domain/template/schemas.js';
import { type Route, route } from '../http/route.js';
import { caller, dossierOf } from './access.js';
import { answerDossier, answerInvites } from './present.js';

const one = { path: '/sign/v1/dossiers/{dossierId}', access: caller, answer: dossierAnswer };

export const dossierRoutes: Route[] = [
  route({
    method: 'post',
    path: '/sign/v1/dossiers',
    operationId: 'createDossier',
    summary: 'Create a dossier, as a draft',
    access: caller,
    body: dossierRequest,
    status: 201,
    answer: dossierAnswer,
    expand: expandTemplate,
    shortBody: dossierFromTemplateRequest,
    handle: async (call) => answerDossier(call, await createDossier(call, call.body)),
  }),
  route({
    method: 'get',
    path: '/sign/v1/dossiers',
    operationId: 'listDossiers',
    summary: 'List dossiers, newest first',
    access: caller,
    query: listQuery,
    answer: z.object({ dossiers: z.array(dossierAnswer), nextCursor: z.string().nullable() }),
    async handle(call) {
      const { records, who, query } = call;
      const { items, nextCursor } = await pageOf(query, (limit, after) =>
        records.dossiers.list(who.organization.id, { ...query, after, limit }),
      );
      return { dossiers: await Promise.all(items.map((dossier) => answerDossier(call, dossier))), nextCursor };
    },
  }),
  route({
    ...one,
    method: 'get',
    operationId: 'getDossier',
    summary: 'Read a dossier',
    handle: async (call) => answerDossier(call, await dossierOf(call)),
  }),
  route({
    ...one,
    method: 'put',
    operationId: 'replaceDraft',
    summary: 'Replace a draft',
    body: dossierRequest,
    // A dossier that was read back names its template too, and is whole already.
    expand: async (context, json) =>
      dossierAnswer.pick({ workflowId: true }).safeParse(json).success ? json : expandTemplate(context, json),
    shortBody: dossierFromTemplateRequest,
    handle: async (call) => answerDossier(call, await replaceDraft(call, await dossierOf(call), call.body)),
  }),
  route({
    ...one,
    method: 'delete',
    operationId: 'cancelDossier',
    summary: 'Cancel a dossier',
    description: 'Its links stop working. Its record and events stay.',
    handle: async (call) =>
      answerDossier(call, await submit(call, await dossierOf(call), { type: 'cancel', keyId: call.who.keyId })),
  }),
  route({
    method: 'post',
    path: '/sign/v1/dossiers/{dossierId}/resubmit',
    operationId: 'resubmitDossier',
    summary: 'Open a new round of a returned dossier',
    description: 'Everyone is invited again as they were before, with a new link, and signs again.',
    access: caller,
    body: resubmitRequest,
    answer: dossierAnswer.extend({ invites: z.array(inviteAnswer) }),
    async handle(call) {
      const dossier = await whenReady(call, await resubmit(call, await dossierOf(call), call.body));
      return { ...(await answerDossier(call, dossier)), invites: await answerInvites(call, dossier, dossier.invites) };
    },
  }),
  route({
    ...one,
    method: 'post',
    path: '/sign/v1/dossiers/{dossierId}/extend',
    operationId: 'extendDossier',
    summary: 'Move the deadline later',
    description: 'Links that would have lasted to the old deadline last to the new one.',
    body: extensionRequest,
    async handle(call) {
      const { expiresAt: given, expiresIn = 0 } = call.body;
      const expiresAt = new Date(given ?? Date.now() + expiresIn * 1000).toISOString();
      return answerDossier(
        call,
        await submit(call, await dossierOf(call), { type: 'extend', expiresAt, keyId: call.who.keyId }),
      );
    },
  }),
];
