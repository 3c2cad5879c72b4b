import { z } from 'zod';
import { invite } from '../../commands/dossier/invite.js';
import { whenReady } from '../../commands/dossier/ready.js';
import { submit } from '../../commands/dossier/submit.js';
import { type InviteAnswer, inviteAnswer } from '../../domain/dossier/answers.js';
import { invitesRequest } from '../../domain/dossier/requests.js';
import type { Dossier } from '../../domain/dossier/state.js';
import { notFound } from '../../domain/errors.js';
import type { Caller } from '../../domain/organization/caller.js';
import { type Call, type Route, route } from '../http/route.js';
import { caller, dossierOf } from './access.js';
import { answerInvite, answerInvites } from './present.js';

function presentNamed(call: Call<Caller>, dossier: Dossier): Promise<InviteAnswer> {
  const named = dossier.invites.find(({ id }) => id === call.idOf('inviteId'));
  if (!named) throw notFound('invite in this round');
  return answerInvite(call, dossier, named);
}

const all = { path: '/sign/v1/dossiers/{dossierId}/invites', access: caller, answer: z.array(inviteAnswer) };
const one = { path: '/sign/v1/dossiers/{dossierId}/invites/{inviteId}', access: caller, answer: inviteAnswer };

export const inviteRoutes: Route[] = [
  route({
    ...all,
    method: 'post',
    operationId: 'invite',
    summary: 'Invite people to sign or review',
    description: 'An invite for a later position is held until its turn.',
    body: invitesRequest,
    status: 201,
    async handle(call) {
      const sent = await invite(call, await dossierOf(call), call.body);
      const dossier = await whenReady(call, sent.dossier);
      const invites = sent.invites.map((made) => dossier.invites.find(({ id }) => id === made.id) ?? made);
      return answerInvites(call, dossier, invites);
    },
  }),
  route({
    ...all,
    method: 'get',
    operationId: 'listInvites',
    summary: "List this round's invites",
    async handle(call) {
      const dossier = await dossierOf(call);
      return answerInvites(call, dossier, dossier.invites);
    },
  }),
  route({
    ...one,
    method: 'get',
    operationId: 'getInvite',
    summary: 'Read an invite',
    handle: async (call) => presentNamed(call, await dossierOf(call)),
  }),
  route({
    ...one,
    method: 'delete',
    operationId: 'revokeInvite',
    summary: 'Revoke an invite, so that its link stops working',
    async handle(call) {
      const command = { type: 'revoke', inviteId: call.idOf('inviteId'), keyId: call.who.keyId } as const;
      return presentNamed(call, await submit(call, await dossierOf(call), command));
    },
  }),
];
