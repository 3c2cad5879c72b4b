/** What the person's page and the reviewer's page call. */
import { z } from 'zod';
import { giveVerdict, submitEvidence } from '../../commands/signer/identify.js';
import { Refusal } from '../../domain/errors.js';
import type { Organization } from '../../domain/organization/schemas.js';
import type { Particulars } from '../../domain/signer/present.js';
import { hostedSubmission, verdictRequest } from '../../domain/signer/requests.js';
import { type Identification, isUnderReview, type ReviewLink, states } from '../../domain/signer/state.js';
import { fill, type Wording } from '../../domain/wording/index.js';
import type { Link } from '../../prisma/links.js';
import type { Records } from '../../prisma/records.js';
import { type Route, route } from '../http/route.js';
import { holderOf, visitorOf } from '../link-access.js';
import { IMAGE_TYPES, imageOf, withImages } from './reading.js';

export interface Visit {
  identification: Identification;
  particulars: Particulars;
  organization: Organization;
  link: Link;
}

async function open(records: Records, link: Link): Promise<Visit | null> {
  const identification = await records.identifications.find(link.subject);
  const particulars = identification && (await records.identificationParts.particularsOf(identification));
  const organization = await records.organizations.find(link.subject.organizationId);
  return identification && particulars && organization && { identification, particulars, organization, link };
}

export const person = holderOf('identification', open);
export const reviewer = holderOf('review', open);

/** Null once its time is up. */
export const reviewLinkOf = ({ identification, link }: Visit, now: string): ReviewLink | null =>
  identification.reviewLinks.find(({ id, expiresAt }) => id === link.id && expiresAt > now) ?? null;

function liveLinkOf(visit: Visit): ReviewLink {
  const link = reviewLinkOf(visit, new Date().toISOString());
  if (!link) throw new Refusal('link_expired', 'This review link has expired. Ask for a new one.');
  return link;
}

export const consentIn = (wording: Wording, { name }: Organization): string =>
  fill(wording.identification.consent, { organization: name });

const answer = z.object({ state: z.enum(states) });

export const linkRoutes: Route[] = [
  route({
    ...withImages,
    method: 'post',
    path: '/i/{token}/submit',
    operationId: 'submitOwnIdentification',
    summary: 'The person sends their photos',
    access: person,
    body: hostedSubmission,
    answer,
    async handle(call) {
      const { identification, particulars, organization } = call.who;
      const wording = await call.looks.wordingOf(organization.id, particulars.locale ?? undefined);
      const consent = { text: consentIn(wording, organization), ...visitorOf(call.request) };
      const { state } = await submitEvidence(call, identification, null, {
        given: call.body,
        files: call.parts,
        consent,
      });
      return { state };
    },
  }),
  route({
    method: 'get',
    path: '/r/{token}/images/{image}',
    operationId: 'getImageToReview',
    summary: 'The reviewer looks at an image',
    access: reviewer,
    answer: IMAGE_TYPES,
    async handle(call) {
      const { submission } = liveLinkOf(call.who);
      if (!isUnderReview(call.who.identification, submission, new Date().toISOString()))
        throw new Refusal('link_expired', 'This submission is no longer under review.');
      return imageOf(call, call.who.identification, submission, call.request.params.image);
    },
  }),
  route({
    method: 'post',
    path: '/r/{token}/verdict',
    operationId: 'giveVerdict',
    summary: 'The reviewer approves, returns or rejects',
    access: reviewer,
    body: verdictRequest,
    secrets: ['note'],
    answer,
    async handle(call) {
      const { reviewer: name, keyId, submission } = liveLinkOf(call.who);
      const by = { via: 'page', name, keyId } as const;
      const { state } = await giveVerdict(call, call.who.identification, by, { ...call.body, submission });
      return { state };
    },
  }),
];
