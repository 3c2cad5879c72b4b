import { z } from 'zod';
import { idSequence } from '../../domain/derived-id.js';
import { type InviteAnswer, inviteAnswer } from '../../domain/dossier/answers.js';
import { presentInvite } from '../../domain/dossier/present.js';
import { invitesRequest } from '../../domain/dossier/requests.js';
import type { Dossier, Invite } from '../../domain/dossier/state.js';
import { notFound } from '../../domain/errors.js';
import { type Route, route } from '../http/route.js';
import { caller } from '../organization/access.js';
import { type CallerCall, dossierOf, submit } from './commands.js';
import { checkSeal } from './terms.js';

/** A mailed link is shown to nobody else: that only its invitee has it is what the signature rests on. */
async function present({ records, publicUrl }: CallerCall, dossier: Dossier, invite: Invite): Promise<InviteAnswer> {
  const uri = invite.channel === null ? `${publicUrl}/s/${await records.links.tokenOf(dossier, invite)}` : null;
  return presentInvite(dossier, invite, uri);
}

export const presentInvites = (call: CallerCall, dossier: Dossier, invites: Invite[]): Promise<InviteAnswer[]> =>
  Promise.all(invites.map((invite) => present(call, dossier, invite)));

function presentNamed(call: CallerCall, dossier: Dossier): Promise<InviteAnswer> {
  const invite = dossier.invites.find(({ id }) => id === call.idOf('inviteId'));
  if (!invite) throw notFound('invite in this round');
  return present(call, dossier, invite);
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
      const newId = idSequence(call.seed);
      const invites = call.body.map(({ inviteeId, channel, emailConfig, expiresIn }) => ({
        id: newId(),
        inviteeId,
        channel: channel ?? null,
        message: emailConfig?.message || null,
        expiresIn,
      }));
      const command = { type: 'invite', invites, keyId: call.who.keyId } as const;
      const dossier = await submit(call, await dossierOf(call), command, () => checkSeal(call));
      const made = dossier.invites.filter(({ id }) => invites.some((invite) => invite.id === id));
      return presentInvites(call, dossier, made);
    },
  }),
  route({
    ...all,
    method: 'get',
    operationId: 'listInvites',
    summary: "List this round's invites",
    async handle(call) {
      const dossier = await dossierOf(call);
      return presentInvites(call, dossier, dossier.invites);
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
