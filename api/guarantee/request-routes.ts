/** The request for a guarantee, up to its issue. */
import { z } from 'zod';
import { submit } from '../../commands/guarantee/submit.js';
import { wasApplied } from '../../commands/submit.js';
import { invalid } from '../../domain/errors.js';
import { guaranteeAnswer, requestAnswer } from '../../domain/guarantee/answers.js';
import { DOCUMENT_PART, PARTS } from '../../domain/guarantee/papers.js';
import {
  directIssueRequest,
  guaranteeRequest,
  issueRequest,
  requestListQuery,
  returnRequest,
} from '../../domain/guarantee/requests.js';
import { checkRestated } from '../../domain/guarantee/restated.js';
import type { Role } from '../../domain/guarantee/state.js';
import { instant } from '../../domain/schemas.js';
import { type Route, route } from '../http/route.js';
import { Filing, partRules } from './filing.js';
import { applicationOf, firstIssueOf, onceUnderWay, open } from './issuing.js';
import { asGuarantee, asRequest, download, show } from './reading.js';
import { memberIn, requestOf } from './sides.js';

const answer: z.ZodType<object> = requestAnswer;
const issued: z.ZodType<object> = guaranteeAnswer;

/** What a return adds to its request. */
export const returnAnswer = z.object({ date: instant, reason: z.string() });

/** The reference nests `ref` and `date` under `issuance` in some calls, so every issue takes that form too. */
export async function flattenIssuance(_context: unknown, json: unknown): Promise<unknown> {
  const { issuance, ...rest } = Object(json) as Record<string, unknown>;
  const given = Object.entries(rest).filter(([, value]) => value !== null);
  return typeof issuance === 'object' && issuance !== null ? { ...issuance, ...Object.fromEntries(given) } : json;
}

const pathsOf = (role: Role): { all: string; one: string } => ({
  all: `/${role}/v0/guarantee-requests`,
  one: `/${role}/v0/guarantee-requests/{guaranteeRequestId}`,
});

function readingRoutes(role: Role): Route[] {
  const [access, { all, one }] = [memberIn(role, 'guarantee-request'), pathsOf(role)];
  return [
    route({
      method: 'get',
      path: all,
      operationId: `${role}ListRequests`,
      summary: 'List guarantee requests, newest first',
      description:
        role === 'beneficiary' ? 'Always empty: a request is between the applicant and the guarantor.' : undefined,
      access,
      query: requestListQuery,
      answer: z.object({ guaranteeRequests: z.array(answer), total: z.int() }),
      async handle(call) {
        if (role === 'beneficiary') return { guaranteeRequests: [], total: 0 };
        const { found, total } = await call.records.guarantees.page(call.who, 'requests', call.query);
        return { guaranteeRequests: await Promise.all(found.map((each) => show(call, asRequest(call, each)))), total };
      },
    }),
    route({
      method: 'get',
      path: one,
      operationId: `${role}GetRequest`,
      summary: 'Read a guarantee request',
      access,
      answer,
      handle: async (call) => show(call, asRequest(call, await requestOf(call))),
    }),
  ];
}

function ownRoutes(role: Role): Route[] {
  const [access, { one }] = [memberIn(role, 'guarantee-request'), pathsOf(role)];
  return [
    route({
      method: 'get',
      path: `${one}/files/{fileId}`,
      operationId: `${role}GetRequestFile`,
      summary: "Download one of a request's files",
      access,
      answer: ['*/*'],
      handle: async (call) => download(call, asRequest(call, await requestOf(call))),
    }),
    route({
      method: 'post',
      path: `${one}/withdraw`,
      operationId: `${role}WithdrawRequest`,
      summary: role === 'applicant' ? 'Withdraw a request' : 'Give up a direct issue that its signatories did not sign',
      access,
      answer,
      async handle(call) {
        const command = { type: 'withdraw', actionId: null, by: call.who.by, seed: call.seed } as const;
        return show(call, asRequest(call, await submit(call, await requestOf(call), command)));
      },
    }),
  ];
}

const applying = {
  access: memberIn('applicant', 'guarantee-request'),
  body: guaranteeRequest,
  parts: partRules(PARTS.request.asked),
  answer,
};

export const applicantRequestRoutes: Route[] = [
  route({
    ...applying,
    method: 'post',
    path: pathsOf('applicant').all,
    operationId: 'applicantRequest',
    summary: 'Request a guarantee',
    status: 201,
    async handle(call) {
      const { guarantor, ...request } = call.body;
      return show(call, asRequest(call, await open(call, guarantor.uuid, request, null)));
    },
  }),
  route({
    ...applying,
    method: 'put',
    path: pathsOf('applicant').one,
    operationId: 'applicantResubmitRequest',
    summary: 'Resubmit a returned request, whole and with its files',
    async handle(call) {
      const { guarantor, ...request } = call.body;
      const guarantee = await requestOf(call);
      if (guarantor.uuid !== guarantee.guarantor.uuid) {
        throw invalid([
          { path: 'guarantor.uuid', message: 'Cannot be changed. Withdraw this request, and make a new one.' },
        ]);
      }
      const filing = new Filing(call, guarantee.id);
      const command = {
        type: 'resubmit',
        by: call.who.by,
        seed: call.seed,
        ...(await applicationOf(filing, request)),
      } as const;
      return show(call, asRequest(call, await submit(call, guarantee, command, filing.store)));
    },
  }),
  ...readingRoutes('applicant'),
  ...ownRoutes('applicant'),
];

export const guarantorRequestRoutes: Route[] = [
  ...readingRoutes('guarantor'),
  ...ownRoutes('guarantor'),
  route({
    method: 'post',
    path: `${pathsOf('guarantor').one}/return`,
    operationId: 'guarantorReturnRequest',
    summary: 'Return a request to its applicant, with a reason',
    access: memberIn('guarantor', 'guarantee-request'),
    body: returnRequest,
    answer: z.intersection(answer, returnAnswer),
    async handle(call) {
      const { body, who, seed } = call;
      const before = await requestOf(call);
      const filing = new Filing(call, before.id);
      const { reason, submission = before.request.submission } = body;
      const paper = filing.paper({ reason });
      const command = { type: 'return', actionId: null, submission, reason, paper, by: who.by, seed } as const;
      const guarantee = await submit(call, before, command, filing.store);
      return {
        ...(await show(call, asRequest(call, guarantee))),
        date: guarantee.request.returned?.at ?? guarantee.updatedAt,
        reason,
      };
    },
  }),
  route({
    method: 'post',
    path: `${pathsOf('guarantor').one}/issue`,
    operationId: 'guarantorIssueRequest',
    summary: 'Issue the guarantee that a request asks for',
    description: 'With `signatories` it is `SIGNING` until they have signed. Otherwise it is sealed at once.',
    access: memberIn('guarantor', 'guarantee-request'),
    body: issueRequest,
    expand: flattenIssuance,
    parts: partRules([DOCUMENT_PART], PARTS.request.issued),
    answer: issued,
    async handle(call) {
      let guarantee = await requestOf(call);
      if (!(await wasApplied(call, guarantee))) {
        const filing = new Filing(call, guarantee.id);
        const { submission = guarantee.request.submission, ref, date, signatories, signingExpiresIn } = call.body;
        if (submission === guarantee.request.submission)
          checkRestated(guarantee, await call.records.guarantees.papersOf(guarantee), call.body);
        const issue = await firstIssueOf(call, filing, { ref, date, signatories, signingExpiresIn });
        guarantee = await submit(
          call,
          guarantee,
          { type: 'issue', submission, issue, by: call.who.by, seed: call.seed },
          filing.store,
        );
      }
      return show(call, asGuarantee(call, await onceUnderWay(call, guarantee)));
    },
  }),
  route({
    method: 'post',
    path: '/guarantor/v0/guarantees',
    operationId: 'guarantorIssue',
    summary: 'Issue a guarantee with no request',
    access: memberIn('guarantor', 'guarantee'),
    body: directIssueRequest,
    expand: flattenIssuance,
    parts: partRules([DOCUMENT_PART], PARTS.request.issued, PARTS.request.asked),
    status: 201,
    answer: issued,
    async handle(call) {
      const { applicant, ref, date, signatories, signingExpiresIn, ...request } = call.body;
      const guarantee = await open(call, applicant.uuid, request, { ref, date, signatories, signingExpiresIn });
      return show(call, asGuarantee(call, await onceUnderWay(call, guarantee)));
    },
  }),
];

export const beneficiaryRequestRoutes: Route[] = readingRoutes('beneficiary');
