import { z } from 'zod';
import { addInvitee } from '../../commands/dossier/course.js';
import { correctedCredential } from '../../commands/dossier/credentials.js';
import { checkSignerIds } from '../../commands/dossier/identified.js';
import { submit } from '../../commands/dossier/submit.js';
import { idSequence } from '../../domain/derived-id.js';
import { inviteAnswer, inviteeAnswer } from '../../domain/dossier/answers.js';
import { correctionRequest, inviteeRequest } from '../../domain/dossier/requests.js';
import { channels } from '../../domain/dossier/state.js';
import { invitesOf, isKept } from '../../domain/dossier/turn.js';
import { readPhoneNumber } from '../../domain/phone.js';
import { type Route, route } from '../http/route.js';
import { caller, dossierOf } from './access.js';
import { answerInvitee, answerInvites } from './present.js';

const ALL = '/sign/v1/dossiers/{dossierId}/invitees';

const action = (type: 'remind' | 'unblock', summary: string): Route =>
  route({
    method: 'post',
    path: `${ALL}/{inviteeId}/${type}`,
    operationId: type,
    summary,
    access: caller,
    answer: inviteeAnswer,
    async handle(call) {
      const [dossier, inviteeId] = [await dossierOf(call), call.idOf('inviteeId')];
      return answerInvitee(call, await submit(call, dossier, { type, inviteeId, keyId: call.who.keyId }), inviteeId);
    },
  });

export const inviteeRoutes: Route[] = [
  route({
    method: 'post',
    path: ALL,
    operationId: 'addInvitee',
    summary: 'Add an invitee',
    description: 'Invite them afterwards, as any other.',
    access: caller,
    body: inviteeRequest,
    status: 201,
    answer: inviteeAnswer,
    async handle(call) {
      const { dossier, inviteeId } = await addInvitee(call, await dossierOf(call), call.body);
      return answerInvitee(call, dossier, inviteeId);
    },
  }),
  route({
    method: 'patch',
    path: `${ALL}/{inviteeId}`,
    operationId: 'correctInvitee',
    summary: "Correct an invitee's name, address, number, locale, credential or signerId",
    description: 'A new address or number voids their links and codes, and invites them again as before.',
    access: caller,
    body: correctionRequest,
    answer: inviteeAnswer.extend({ invites: z.array(inviteAnswer) }),
    async handle(call) {
      const [before, inviteeId] = [await dossierOf(call), call.idOf('inviteeId')];
      const { credential, ...contact } = call.body;
      await checkSignerIds(call, [contact], () => '');
      const { phoneNumber } = contact;
      const changes = {
        ...contact,
        ...(phoneNumber && { phoneNumber: readPhoneNumber(phoneNumber, before.defaultCountry, 'phoneNumber') }),
      };
      const inviteIds = [...channels, null].map(idSequence(call.seed));
      const dossier = await submit(call, before, {
        type: 'correct',
        inviteeId,
        changes,
        credential: credential && (await correctedCredential(call, before, inviteeId, credential)),
        inviteIds,
        keyId: call.who.keyId,
      });
      const invites = await answerInvites(call, dossier, invitesOf(dossier, inviteeId).filter(isKept));
      return { ...(await answerInvitee(call, dossier, inviteeId)), invites };
    },
  }),
  action('remind', 'Remind an invitee now: three times at most, and once a day'),
  action('unblock', 'Let an invitee who is blocked for wrong codes or PINs try again'),
];
