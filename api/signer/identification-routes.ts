import { z } from 'zod';
import { giveVerdict, startIdentification, submitEvidence } from '../../commands/signer/identify.js';
import { submit } from '../../commands/signer/submit.js';
import { derivedId } from '../../domain/derived-id.js';
import { Refusal } from '../../domain/errors.js';
import type { Caller } from '../../domain/organization/caller.js';
import { pageOf, pageQuery } from '../../domain/paging.js';
import { eventAnswer, instant } from '../../domain/schemas.js';
import { identificationAnswer } from '../../domain/signer/present.js';
import {
  identificationRequest,
  reviewLinkRequest,
  reviewRequest,
  submissionRequest,
} from '../../domain/signer/requests.js';
import { wrongState } from '../../domain/signer/review.js';
import { states } from '../../domain/signer/state.js';
import { type Call, type Route, route } from '../http/route.js';
import {
  access,
  answerWith,
  IMAGE_TYPES,
  identificationOf,
  imageOf,
  signerOf,
  subjectOf,
  withImages,
} from './reading.js';

const ALL = '/sign/v1/signers/{signerId}/identifications';
const ONE = `${ALL}/{identificationId}`;
const one = { access, answer: identificationAnswer };
const listing = {
  method: 'get',
  access,
  query: pageQuery.extend({ state: z.enum(states).optional() }),
  answer: z.object({ identifications: z.array(identificationAnswer), nextCursor: z.string().nullable() }),
} as const;

async function list(
  call: Call<Caller, z.infer<typeof listing.query>>,
  signerId?: string,
): Promise<z.infer<typeof listing.answer>> {
  const filter = { organizationId: call.who.organization.id, signerId, state: call.query.state };
  const { items, nextCursor } = await pageOf(call.query, (count, after) =>
    call.records.identifications.list(filter, count, after),
  );
  const identifications = [];
  for (const item of items) identifications.push(await answerWith(call, item));
  return { identifications, nextCursor };
}

export const identificationRoutes: Route[] = [
  route({
    ...one,
    ...withImages,
    method: 'post',
    path: ALL,
    operationId: 'startIdentification',
    summary: 'Start an identification',
    description:
      '`api` takes multipart with the images, `hosted` gives a page for the person, `vouched` is approved at once.',
    body: identificationRequest,
    status: 201,
    handle: async (call) =>
      answerWith(call, await startIdentification(call, await signerOf(call), call.body, call.parts)),
  }),
  route({
    ...listing,
    path: ALL,
    operationId: 'listSignerIdentifications',
    summary: "List a signer's identifications, newest first",
    handle: async (call) => list(call, (await subjectOf(call)).id),
  }),
  route({
    ...listing,
    path: '/sign/v1/identifications',
    operationId: 'listIdentifications',
    summary: 'List the identifications of all signers, newest first',
    description: 'With `state=submitted`, these are the ones that wait for a review.',
    handle: (call) => list(call),
  }),
  route({
    ...one,
    method: 'get',
    path: ONE,
    operationId: 'getIdentification',
    summary: "Read an identification, with its documents' details",
    handle: async (call) => answerWith(call, await identificationOf(call), true),
  }),
  route({
    ...one,
    method: 'delete',
    path: ONE,
    operationId: 'cancelIdentification',
    summary: 'Cancel an identification, or take back its approval',
    async handle(call) {
      const cancel = { type: 'cancel', cause: 'requested', keyId: call.who.keyId } as const;
      return answerWith(call, await submit(call, await identificationOf(call), cancel));
    },
  }),
  route({
    ...one,
    ...withImages,
    method: 'post',
    path: `${ONE}/submissions`,
    operationId: 'correctIdentification',
    summary: 'Send new images and details after a return',
    body: submissionRequest,
    async handle(call) {
      const identification = await identificationOf(call);
      if (identification.method === 'hosted')
        throw new Refusal('wrong_state', 'The person submits this one on their page. Send them its url.');
      const offered = { given: call.body, files: call.parts };
      return answerWith(call, await submitEvidence(call, identification, call.who.keyId, offered));
    },
  }),
  route({
    method: 'get',
    path: `${ONE}/submissions/{number}/images/{image}`,
    operationId: 'getIdentificationImage',
    summary: 'Download an image',
    access,
    answer: IMAGE_TYPES,
    async handle(call) {
      const { number, image } = call.request.params;
      return imageOf(call, await identificationOf(call), Number(number), image);
    },
  }),
  route({
    ...one,
    method: 'post',
    path: `${ONE}/review`,
    operationId: 'reviewIdentification',
    summary: 'Approve, return or reject a submission',
    body: reviewRequest,
    secrets: ['note'],
    async handle(call) {
      const by = { via: 'api', name: call.body.reviewer, keyId: call.who.keyId } as const;
      return answerWith(call, await giveVerdict(call, await identificationOf(call), by, call.body));
    },
  }),
  route({
    method: 'post',
    path: `${ONE}/review-links`,
    operationId: 'createReviewLink',
    summary: 'Make a short-lived link on which one of your staff reviews the submission',
    access,
    body: reviewLinkRequest,
    status: 201,
    answer: z.object({ url: z.string(), expiresAt: instant }),
    async handle(call) {
      const { reviewer, locale = null, expiresIn } = call.body;
      const link = { id: derivedId(call.seed, 'review link'), reviewer, locale, keyId: call.who.keyId };
      const identification = await submit(call, await identificationOf(call), { type: 'openReview', link, expiresIn });
      const made = identification.reviewLinks.find(({ id }) => id === link.id);
      if (!made) throw wrongState(identification, 'That link has ended. Ask for a new one.');
      const path = await call.records.links.pathOf(identification, 'review', link.id);
      return { url: call.publicUrl + path, expiresAt: made.expiresAt };
    },
  }),
  route({
    method: 'get',
    path: `${ONE}/events`,
    operationId: 'listIdentificationEvents',
    summary: "Read an identification's chain of events",
    access,
    answer: z.array(eventAnswer),
    async handle(call) {
      const { id: organizationId } = call.who.organization;
      const erasure = await call.records.erasures.find({ id: call.idOf('identificationId'), organizationId });
      return call.records.events.of(erasure?.kind === 'identification' ? erasure : await identificationOf(call));
    },
  }),
];
