import { setTimeout as pause } from 'node:timers/promises';
import { z } from 'zod';
import { encodeValues } from '../../backends/files/values.js';
import { assertStillIdentified } from '../../commands/dossier/identified.js';
import { checkDelegate } from '../../commands/dossier/assurance.js';
import { submit } from '../../commands/dossier/submit.js';
import { derivedId } from '../../domain/derived-id.js';
import { admit, holderOf } from '../../domain/dossier/link.js';
import { delegationRequest, reasonRequest, signRequest } from '../../domain/dossier/requests.js';
import { signerView } from '../../domain/dossier/signer-view.js';
import { hasWaitingConsent } from '../../domain/dossier/turn.js';
import { notFound } from '../../domain/errors.js';
import { limits } from '../../domain/limits.js';
import { readPhoneNumber } from '../../domain/phone.js';
import { type Route, route } from '../http/route.js';
import { checkedValues } from './check-values.js';
import { fileDownload } from './downloads.js';
import { authorizationOf, providerCodeRoute } from './link-provider.js';
import { act, linkHolder, signerOf, viewOf } from './link-view.js';

const link = { access: linkHolder, answer: signerView };

const turnDown = (type: 'decline' | 'return', summary: string): Route =>
  route({
    ...link,
    method: 'post',
    path: `/s/{token}/${type}`,
    operationId: type,
    summary,
    body: reasonRequest,
    handle: (call) => act(call, { type, reason: call.body.reason, ...signerOf(call) }),
  });

export const linkRoutes: Route[] = [
  route({
    ...link,
    method: 'get',
    path: '/s/{token}/dossier',
    operationId: 'getSignerView',
    summary: 'Read what this invitee is asked to do',
    handle: viewOf,
  }),
  route({
    method: 'get',
    path: '/s/{token}/files/{fileId}',
    operationId: 'getSignerFile',
    summary: 'Read a file, with the signatures so far',
    description:
      'The first one read is recorded as `invitee.viewed`. A file that is no PDF comes as it was uploaded, but for the download of a completed dossier.',
    access: linkHolder,
    query: z.object({ download: z.string().optional().describe('Given, the file is sent as an attachment.') }),
    answer: ['application/pdf', '*/*'],
    async handle(call) {
      const { dossier } = call.who;
      admit(dossier, signerOf(call), new Date().toISOString());
      const file = dossier.round.files.find(({ id }) => id === call.idOf('fileId'));
      if (!file) throw notFound('file');
      if (call.request.method === 'GET') {
        // Reading must not depend on a worker. A command that gets no answer is logged where it is sent.
        const noted = submit(call, dossier, { type: 'view', ...signerOf(call) }).catch(() => {});
        await Promise.race([noted, pause(1000, undefined, { ref: false })]);
      }
      const isToRead = call.query.download === undefined;
      // Nobody can read a file inside its CAdES wrapper, or among XML signatures, and a signer downloads it to read it.
      const isBare = file.format && (isToRead || dossier.state !== 'completed');
      const shown = isBare ? { ...file, signed: null, renewals: [] } : file;
      return fileDownload(call.files, shown, isToRead);
    },
  }),
  route({
    ...link,
    method: 'post',
    path: '/s/{token}/sign',
    operationId: 'sign',
    summary: 'Sign, or as a reviewer approve',
    description:
      'Answers once the act is recorded; the signature follows. A repeat changes nothing. At `qes`, or where the organization approves each signature, the status is then `signing`, and becomes `open` again if either refuses.',
    body: signRequest,
    secrets: ['authorization'],
    bodyBytes: limits.signBodyBytes,
    async handle(call) {
      const { dossier } = call.who;
      const signer = signerOf(call);
      const consents = Object.keys(call.body.consents).filter((id) => call.body.consents[id]);
      const holder = holderOf(dossier, signer.inviteId);
      // An organization can reword the page, so its words are kept with the consent.
      const { confirm } = (await call.looks.wordingOf(dossier.organizationId, holder?.locale)).signing;
      const approval = {
        type: 'approve',
        statement: confirm[holder?.readOnly ? 'approve' : 'sign'].consent,
        consents,
        ...signer,
      } as const;
      // Never sent on: were the consent denied meanwhile, this would be a new one that nobody checks or allows.
      if (holder && hasWaitingConsent(dossier, holder)) return viewOf(call);
      // The rules see a repeat or refuse. Either way no value is used.
      if (holder?.answer) return act(call, { ...approval, values: '' });
      const invitee = admit(dossier, signer, new Date().toISOString());
      const { hash, bytes } = encodeValues(await checkedValues(call, invitee));
      const secrets = authorizationOf(call, invitee);
      await assertStillIdentified(call, dossier, invitee);
      const endpoint = await call.records.approvalEndpoints.find(dossier.organizationId);
      const approvalId = endpoint ? derivedId(call.seed, 'approval') : undefined;
      return act(call, { ...approval, values: hash, authorization: secrets?.authorization, approvalId }, async () => {
        await secrets?.keep();
        await call.files.put([bytes]);
      });
    },
  }),
  providerCodeRoute,
  route({
    ...link,
    method: 'post',
    path: '/s/{token}/delegate',
    operationId: 'delegate',
    summary: 'Pass the request on to someone else, where the owner allows it',
    body: delegationRequest,
    handle(call) {
      const { name, email, phoneNumber: typed, reason } = call.body;
      const phoneNumber =
        typed === undefined ? null : readPhoneNumber(typed, call.who.dossier.defaultCountry, 'phoneNumber');
      const delegation = {
        to: { name, email, phoneNumber },
        reason: reason || null,
        newInviteId: derivedId(call.seed, 'invite'),
      };
      return act(call, { type: 'delegate', ...delegation, ...signerOf(call) }, () =>
        checkDelegate(call, call.who.dossier, call.who.id, delegation.to),
      );
    },
  }),
  turnDown('decline', 'Decline, which ends the dossier'),
  turnDown('return', 'Return the dossier to its owner for changes'),
];
