import { z } from 'zod';
import { derivedId, idSequence } from '../../domain/derived-id.js';
import { type DossierAnswer, dossierAnswer, inviteAnswer } from '../../domain/dossier/answers.js';
import { castOf, checkRound, detailsOf } from '../../domain/dossier/draft.js';
import { carryFields, carryInvites } from '../../domain/dossier/next-round.js';
import { presentDossier } from '../../domain/dossier/present.js';
import { type DossierRequest, dossierRequest, listQuery, resubmitRequest } from '../../domain/dossier/requests.js';
import type { Details, Dossier, InviteeTerms } from '../../domain/dossier/state.js';
import { invalid } from '../../domain/errors.js';
import { id, instant } from '../../domain/schemas.js';
import { type Call, type Route, route } from '../http/route.js';
import { type Caller, caller } from '../organization/access.js';
import { type CallerCall, dossierOf, submit, wasApplied } from './commands.js';
import { presentInvites } from './invite-routes.js';
import { checkSeal, type PlannedRound, planRound } from './terms.js';

async function present({ records }: CallerCall, dossier: Dossier): Promise<DossierAnswer> {
  return presentDossier(dossier, await records.layouts.get(dossier.organizationId, dossier.round.layoutId));
}

async function planDraft(
  call: Call<Caller, unknown, DossierRequest>,
  invitees: InviteeTerms[],
): Promise<PlannedRound & { details: Details }> {
  const { body, who, seed } = call;
  const newId = idSequence(seed);
  const fileIds = body.files.map((file) => file.id);
  checkRound(fileIds, body.invitees);
  const round = await planRound(call, fileIds, castOf(body.invitees, invitees, body.locale, newId));
  return { ...round, details: detailsOf(body, who.organization.timeZone, newId) };
}

async function resubmit(
  call: Call<Caller, unknown, z.infer<typeof resubmitRequest>>,
  dossier: Dossier,
): Promise<Dossier> {
  const { body, who, records, seed } = call;
  const newId = idSequence(seed);
  const fileIds = (body.files ?? dossier.round.files).map((file) => file.id);
  checkRound(fileIds, body.invitees ?? []);
  const cast = body.invitees
    ? castOf(body.invitees, dossier.invitees, dossier.locale, newId)
    : {
        invitees: dossier.invitees.map(({ answer: _answer, viewedAt: _viewedAt, ...terms }) => terms),
        wanted: carryFields(dossier, await records.layouts.get(who.organization.id, dossier.round.layoutId), fileIds),
      };
  const { terms, store } = await planRound(call, fileIds, cast);
  await checkSeal(call);
  const invites = carryInvites(dossier, terms.invitees, newId);
  const [after, message] = [dossier.round.number, body.message || null];
  return submit(call, dossier, { type: 'resubmit', after, terms, invites, message, keyId: who.keyId }, store);
}

const cursorOf = (last: Dossier): string => Buffer.from(`${last.createdAt} ${last.id}`).toString('base64url');

function readCursor(cursor: string): Pick<Dossier, 'id' | 'createdAt'> {
  const { data } = z.tuple([instant, id]).safeParse(Buffer.from(cursor, 'base64url').toString().split(' '));
  if (!data) throw invalid([{ path: 'cursor', message: 'Must be the nextCursor of an earlier page.' }]);
  return { createdAt: data[0], id: data[1] };
}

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
    async handle(call) {
      const { details, terms, store } = await planDraft(call, []);
      const { organization, keyId } = call.who;
      const subject = { id: derivedId(call.seed, 'dossier'), organizationId: organization.id };
      return present(call, await submit(call, null, { type: 'create', ...subject, details, terms, keyId }, store));
    },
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
      const { cursor, limit, ...filter } = call.query;
      const after = cursor ? readCursor(cursor) : undefined;
      const found = await call.records.dossiers.list(call.who.organization.id, { ...filter, after, limit: limit + 1 });
      const page = found.slice(0, limit);
      const last = found.length > limit ? page.at(-1) : undefined;
      return {
        dossiers: await Promise.all(page.map((dossier) => present(call, dossier))),
        nextCursor: last ? cursorOf(last) : null,
      };
    },
  }),
  route({
    ...one,
    method: 'get',
    operationId: 'getDossier',
    summary: 'Read a dossier',
    handle: async (call) => present(call, await dossierOf(call)),
  }),
  route({
    ...one,
    method: 'put',
    operationId: 'replaceDraft',
    summary: 'Replace a draft',
    body: dossierRequest,
    async handle(call) {
      const dossier = await dossierOf(call);
      const { details, terms, store } = await planDraft(call, dossier.invitees);
      return present(
        call,
        await submit(call, dossier, { type: 'update', details, terms, keyId: call.who.keyId }, store),
      );
    },
  }),
  route({
    ...one,
    method: 'delete',
    operationId: 'cancelDossier',
    summary: 'Cancel a dossier',
    description: 'Its links stop working. Its record and events stay.',
    handle: async (call) =>
      present(call, await submit(call, await dossierOf(call), { type: 'cancel', keyId: call.who.keyId })),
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
      const before = await dossierOf(call);
      const dossier = (await wasApplied(call, before)) ? before : await resubmit(call, before);
      return { ...(await present(call, dossier)), invites: await presentInvites(call, dossier, dossier.invites) };
    },
  }),
];
