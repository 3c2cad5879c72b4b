import { z } from 'zod';
import { createConsent } from '../../commands/consent/create.js';
import { paperOf, valuesOf } from '../../commands/consent/papers.js';
import { submit } from '../../commands/consent/submit.js';
import { presentConsent } from '../../domain/consent/present.js';
import {
  consentAnswer,
  consentDownloadQuery,
  consentRequest,
  consentsQuery,
  consentSummary,
} from '../../domain/consent/schemas.js';
import type { Consent } from '../../domain/consent/state.js';
import { notFound } from '../../domain/errors.js';
import type { Subject } from '../../domain/lifecycle.js';
import type { Caller } from '../../domain/organization/caller.js';
import { allows } from '../../domain/organization/scopes.js';
import { pageOf } from '../../domain/paging.js';
import { eventAnswer } from '../../domain/schemas.js';
import { type Call, type Route, route } from '../http/route.js';
import { callerIn } from '../organization/access.js';
import { partDownload, recordDownload } from './downloads.js';

const access = callerIn('consents');
const ALL = '/sign/v1/consents';
const ONE = `${ALL}/{consentId}`;

const subjectOf = ({ idOf, who }: Call<Caller>): Subject => ({
  id: idOf('consentId'),
  organizationId: who.organization.id,
});

async function consentOf(call: Call<Caller>): Promise<Consent> {
  const consent = await call.records.consents.find(subjectOf(call));
  if (!consent) throw notFound('consent');
  return consent;
}

/** Whoever has the link can answer, so a key that may only read gets none. */
async function summaryOf(
  { records, publicUrl, who }: Call<Caller>,
  consent: Consent,
): Promise<z.infer<typeof consentSummary>> {
  const url = allows(who.scopes, 'consents:write')
    ? publicUrl + (await records.links.pathOf(consent, 'consent', consent.id))
    : null;
  return presentConsent(consent, url, new Date().toISOString());
}

async function inFull(call: Call<Caller>, consent: Consent): Promise<z.infer<typeof consentAnswer>> {
  const { notShown, fields } = await paperOf(call.files, consent);
  return { ...(await summaryOf(call, consent)), notShown, fields, values: await valuesOf(call.files, consent) };
}

export const callerRoutes: Route[] = [
  route({
    method: 'post',
    path: ALL,
    operationId: 'createConsent',
    summary: 'Ask for consent to a page of HTML or to a JSON payload',
    description: 'Send the signer to `url`. `notShown` says what was taken out of the HTML.',
    access,
    body: consentRequest,
    status: 201,
    answer: consentAnswer,
    handle: async (call) => inFull(call, await createConsent(call, call.body)),
  }),
  route({
    method: 'get',
    path: ALL,
    operationId: 'listConsents',
    summary: 'List consents, newest first',
    access,
    query: consentsQuery,
    answer: z.object({ consents: z.array(consentSummary), nextCursor: z.string().nullable() }),
    async handle(call) {
      const { records, who, query } = call;
      const page = await pageOf(query, (take, after) => records.consents.list(who.organization.id, query, take, after));
      return {
        consents: await Promise.all(page.items.map((one) => summaryOf(call, one))),
        nextCursor: page.nextCursor,
      };
    },
  }),
  route({
    method: 'get',
    path: ONE,
    operationId: 'getConsent',
    summary: 'Read a consent, with what was submitted',
    access,
    answer: consentAnswer,
    handle: async (call) => inFull(call, await consentOf(call)),
  }),
  route({
    method: 'delete',
    path: ONE,
    operationId: 'cancelConsent',
    summary: 'Cancel a pending consent',
    description: 'Its link stops working. Its record and events stay.',
    access,
    answer: consentAnswer,
    handle: async (call) =>
      inFull(call, await submit(call, await consentOf(call), { type: 'cancel', keyId: call.who.keyId })),
  }),
  route({
    method: 'get',
    path: `${ONE}/events`,
    operationId: 'listConsentEvents',
    summary: "Read the consent's chain of events",
    access,
    answer: z.array(eventAnswer),
    async handle(call) {
      const erased = await call.records.erasures.find(subjectOf(call));
      return call.records.events.of(erased?.kind === 'consent' ? erased : await consentOf(call));
    },
  }),
  route({
    method: 'get',
    path: `${ONE}/download`,
    operationId: 'downloadConsent',
    summary: 'Download the sealed record, or one of the files in it',
    access,
    query: consentDownloadQuery,
    answer: ['application/pdf', 'text/html', 'application/json'],
    async handle(call) {
      const [{ type }, consent] = [call.query, await consentOf(call)];
      return type === 'record' ? recordDownload(call, consent) : partDownload(call, consent, type);
    },
  }),
];
