import { setTimeout as pause } from 'node:timers/promises';
import { streamFile } from '../../backends/files/file-store.js';
import { paperOf } from '../../commands/consent/papers.js';
import { agree, submit } from '../../commands/consent/submit.js';
import { closedLink } from '../../domain/consent/rules.js';
import { agreeRequest, consentView, declineRequest } from '../../domain/consent/schemas.js';
import { stateAt } from '../../domain/consent/state.js';
import { Download, type Route, route } from '../http/route.js';
import { visitorOf } from '../link-access.js';
import { recordDownload } from './downloads.js';
import { holderOfLink, isShown, viewOf } from './link.js';

const access = holderOfLink('consent');

export const linkRoutes: Route[] = [
  route({
    method: 'get',
    path: '/consent/{token}/consent',
    operationId: 'getConsentView',
    summary: 'Read what the signer is asked to agree to',
    access,
    answer: consentView,
    handle: (call) => viewOf(call, call.who),
  }),
  route({
    method: 'post',
    path: '/consent/{token}/sign',
    operationId: 'giveConsent',
    summary: 'Agree',
    description:
      'Answers once the act is recorded; the seal follows. A repeat changes nothing, and other values get 409.',
    access,
    body: agreeRequest,
    answer: consentView,
    async handle(call) {
      const consent = await agree(call, call.who.consent, call.body.values, visitorOf(call.request));
      return viewOf(call, { ...call.who, consent });
    },
  }),
  route({
    method: 'post',
    path: '/consent/{token}/decline',
    operationId: 'declineConsent',
    summary: 'Decline',
    access,
    body: declineRequest,
    answer: consentView,
    async handle(call) {
      const command = { type: 'decline', visitor: visitorOf(call.request), reason: call.body.reason || null } as const;
      return viewOf(call, { ...call.who, consent: await submit(call, call.who.consent, command) });
    },
  }),
  route({
    method: 'get',
    path: '/consent/{token}/record',
    operationId: 'downloadOwnConsent',
    summary: "Download the signer's copy of the sealed record",
    access,
    answer: ['application/pdf'],
    handle: (call) => recordDownload(call, call.who.consent),
  }),
  route({
    method: 'get',
    path: '/shown/{token}',
    operationId: 'getShownDocument',
    summary: 'Read the document, sandboxed',
    description: 'The first fetch is recorded as `consent.viewed`.',
    access: holderOfLink('shown'),
    answer: ['text/html'],
    async handle(call) {
      const {
        files,
        request,
        who: { consent },
      } = call;
      const state = stateAt(consent, new Date().toISOString());
      if (!isShown(state)) throw closedLink(state);
      if (request.method === 'GET') {
        // Reading must not depend on a worker. A command that gets no answer is logged where it is sent.
        const noted = submit(call, consent, { type: 'view', visitor: visitorOf(request) }).catch(() => {});
        await Promise.race([noted, pause(1000, undefined, { ref: false })]);
      }
      // As a header, the sandbox holds when this address is opened outside our frame, too.
      const more = { 'Content-Security-Policy': `sandbox allow-scripts; ${(await paperOf(files, consent)).policy}` };
      return new Download(streamFile(files, consent.shown), { type: 'text/html', size: consent.shown.size, more });
    },
  }),
];
