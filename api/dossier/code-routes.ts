import { z } from 'zod';
import { assertCanSend } from '../../commands/dossier/checks.js';
import { submit } from '../../commands/dossier/submit.js';
import { derivedId } from '../../domain/derived-id.js';
import { coveredBy, sharedWith } from '../../domain/dossier/coverage.js';
import { admit, holderOf, linkStatus, nextMethod, reachable } from '../../domain/dossier/link.js';
import { codeRequest } from '../../domain/dossier/requests.js';
import { bindingOf, codeToSend } from '../../domain/dossier/rules/codes.js';
import { signerView, type WaitingAnswer, waitingAnswer } from '../../domain/dossier/signer-view.js';
import type { Invitee } from '../../domain/dossier/state.js';
import { inviteeNamed } from '../../domain/dossier/turn.js';
import { Refusal, wait } from '../../domain/errors.js';
import { limits } from '../../domain/limits.js';
import { authenticationMethods, type Covered, isBlocked, passedBy, type Session } from '../../domain/one-time-code.js';
import { instant } from '../../domain/schemas.js';
import { sha256 } from '../../domain/sha256.js';
import { type Route, route } from '../http/route.js';
import { confirmCode } from '../link-access.js';
import { act, type LinkCall, linkHolder, signerOf } from './link-view.js';
import { stepUpRoutes } from './step-up-routes.js';

const now = (): string => new Date().toISOString();

/** Counted across dossiers, or a flood would only need more links. A request that is refused sent nothing. */
async function countingSms<T>(
  { records, who }: LinkCall,
  { phoneNumber }: Invitee,
  send: (count: () => Promise<void>) => Promise<T>,
): Promise<T> {
  const name = `sms-codes/${who.dossier.organizationId}/${phoneNumber}`;
  let isCounted = false;
  try {
    return await send(async () => {
      const { count, secondsLeft } = await records.counters.hit(name, 3600);
      isCounted = true;
      if (count <= limits.smsPerHour) return;
      const message = `This number has had ${limits.smsPerHour} codes in an hour. Try again in ${Math.ceil(secondsLeft / 60)} minutes.`;
      throw wait('too_many_sms', message, secondsLeft);
    });
  } catch (error) {
    if (isCounted && error instanceof Refusal && error.code !== 'unavailable') await records.counters.refund(name);
    throw error;
  }
}

/** Lets the session into one dossier that its code covered, and says how that one stands. */
async function enter(
  call: LinkCall,
  from: Invitee,
  session: Session,
  { dossierId, inviteId }: Covered,
): Promise<WaitingAnswer> {
  const { id: fromDossierId, organizationId } = call.who.dossier;
  const found = await call.records.dossiers.find({ id: dossierId, organizationId });
  const invitee = found && holderOf(found, inviteId);
  if (!found || !invitee || isBlocked(invitee)) return [];
  const dossier = await submit(call, found, {
    type: 'shareSession',
    shared: sharedWith(session, from, invitee),
    fromDossierId,
    ...signerOf(call),
    inviteId,
  });
  return [
    {
      name: dossier.name,
      status: linkStatus(dossier, inviteId, now()),
      url: await call.records.links.pathOf(dossier, 'invite', inviteId),
      current: dossierId === fromDossierId,
      readOnly: invitee.readOnly,
      files: dossier.round.files.length,
      expiresAt: dossier.invites.find(({ id }) => id === inviteId)?.expiresAt ?? dossier.expiresAt,
    },
  ];
}

export const codeRoutes: Route[] = [
  ...stepUpRoutes,
  route({
    method: 'post',
    path: '/s/{token}/otp',
    operationId: 'sendCode',
    summary: 'Send a one-time code',
    access: linkHolder,
    query: z.object({ method: z.enum(authenticationMethods).optional().describe('Where there is a choice.') }),
    answer: signerView,
    async handle(call) {
      const { dossier } = call.who;
      const signer = signerOf(call);
      const invitee = reachable(dossier, signer.inviteId, now());
      const others = await call.records.dossiers.awaiting(dossier.organizationId, invitee, 5 * limits.dossiersPerCode);
      const method = codeToSend(invitee, { ...signer, ...call.query }, now());
      const covers = coveredBy(dossier, signer.inviteId, others, now(), method).slice(0, limits.dossiersPerCode);
      if (method === 'otp_sms' && !invitee.authenticationMethods.includes(method)) assertCanSend(call, 'sms');
      const command = { type: 'sendCode', codeId: derivedId(call.seed, 'code'), covers, method, ...signer } as const;
      return method === 'otp_sms'
        ? countingSms(call, invitee, (count) => act(call, command, count))
        : act(call, command);
    },
  }),
  route({
    method: 'post',
    path: '/s/{token}/otp/verify',
    operationId: 'verifyCode',
    summary: 'Confirm a one-time code, and get a session',
    description:
      'Send the session as `Authorization: Bearer` from then on, also for the `next` method if there is one. That is `level` where the signer may choose.',
    access: linkHolder,
    body: codeRequest,
    answer: z.object({ session: z.string(), expiresAt: instant, next: z.string().nullable() }),
    async handle(call) {
      const { dossier } = call.who;
      const signer = signerOf(call);
      const invitee = reachable(dossier, signer.inviteId, now());
      const { holder, ...started } = await confirmCode(
        call,
        invitee,
        bindingOf(dossier, invitee.id),
        call.body.code,
        async (attempt) =>
          inviteeNamed(await submit(call, dossier, { type: 'tryCode', ...attempt, ...signer }), invitee.id),
      );
      return { ...started, next: nextMethod(holder, sha256(started.session), now()) ?? null };
    },
  }),
  route({
    method: 'post',
    path: '/s/{token}/waiting',
    operationId: 'openWaiting',
    summary: 'List the dossiers that the same code covered, and let its session into them',
    access: linkHolder,
    answer: waitingAnswer,
    async handle(call) {
      const signer = signerOf(call);
      const invitee = admit(call.who.dossier, signer, now());
      const { session } = invitee;
      if (!session || passedBy(invitee, signer.session, now()).length === 0) return [];
      return (await Promise.all(session.covers.map((covered) => enter(call, invitee, session, covered)))).flat();
    },
  }),
];
