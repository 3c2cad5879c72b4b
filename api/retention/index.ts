import { z } from 'zod';
import { resumeErasures, wakeErasure } from '../../commands/retention/wake.js';
import { derivedId } from '../../domain/derived-id.js';
import { notFound } from '../../domain/errors.js';
import { pageOf } from '../../domain/paging.js';
import { type Erasure, erasureWorkflowId } from '../../domain/retention/rules.js';
import {
  erasureAnswer,
  erasureRequest,
  holdAnswer,
  holdQuery,
  holdRequest,
  policyAnswer,
  policyRequest,
} from '../../domain/retention/schemas.js';
import type { Records } from '../../prisma/records.js';
import { type Route, route } from '../http/route.js';
import { callerIn } from '../organization/access.js';

const access = callerIn('retention');

async function present(records: Records, erasure: Erasure): Promise<z.infer<typeof erasureAnswer>> {
  const { id, kind, state, problem, createdAt, erasedAt, completedAt } = erasure;
  return {
    kind,
    recordId: id,
    state,
    waitingFor: await records.erasures.keepersOf(erasure),
    problems: problem ? [problem] : [],
    workflowId: erasureWorkflowId(id),
    createdAt,
    erasedAt,
    completedAt,
  };
}

export const retentionRoutes: Route[] = [
  route({
    method: 'get',
    path: '/sign/v1/retention',
    operationId: 'getRetention',
    summary: 'Read how long records and unused uploads are kept',
    access,
    answer: policyAnswer,
    handle: ({ records, who }) => records.retentionPolicies.of(who.organization.id),
  }),
  route({
    method: 'put',
    path: '/sign/v1/retention',
    operationId: 'setRetention',
    summary: 'Set how long records and unused uploads are kept',
    description: 'It applies to what is there already: from the next hourly upkeep, all that is older is erased.',
    access,
    body: policyRequest,
    answer: policyAnswer,
    async handle({ records, who, body: { periodSeconds = null, unusedUploadSeconds = null } }) {
      const policy = { periodSeconds, unusedUploadSeconds };
      await records.retentionPolicies.set(who.organization.id, policy);
      return policy;
    },
  }),
  route({
    method: 'post',
    path: '/sign/v1/holds',
    operationId: 'placeHold',
    summary: 'Place a legal hold on a record or on the whole organization',
    description: 'Once this has answered, nothing that the hold covers is deleted.',
    access,
    body: holdRequest,
    status: 201,
    answer: holdAnswer,
    handle({ records, who, seed, body: { reason, kind = null, recordId = null } }) {
      const hold = { id: derivedId(seed, 'hold'), kind, recordId, reason, placedBy: who.keyId };
      return records.holds.place(who.organization.id, hold);
    },
  }),
  route({
    method: 'get',
    path: '/sign/v1/holds',
    operationId: 'listHolds',
    summary: 'List legal holds, newest first',
    access,
    query: holdQuery,
    answer: z.object({ holds: z.array(holdAnswer), nextCursor: z.string().nullable() }),
    async handle({ records, who, query }) {
      const page = await pageOf(query, (count, after) => records.holds.list(who.organization.id, query, count, after));
      return { holds: page.items, nextCursor: page.nextCursor };
    },
  }),
  route({
    method: 'delete',
    path: '/sign/v1/holds/{holdId}',
    operationId: 'liftHold',
    summary: 'Lift a legal hold',
    description: 'An erasure that it had stopped goes on.',
    access,
    answer: holdAnswer,
    async handle(call) {
      const { organization, keyId } = call.who;
      const hold = await call.records.holds.lift(organization.id, call.idOf('holdId'), keyId);
      if (!hold) throw notFound('hold');
      await resumeErasures(call, organization.id);
      return hold;
    },
  }),
  route({
    method: 'post',
    path: '/sign/v1/erasures',
    operationId: 'erase',
    summary: 'Erase a record that has ended, for good',
    description: 'Its chain of events stays, without their data. A guarantee waits for each of its parties.',
    access,
    body: erasureRequest,
    status: 202,
    answer: erasureAnswer,
    async handle(call) {
      const { records, who, body } = call;
      const target = { kind: body.kind, id: body.recordId, organizationId: who.organization.id };
      const erasure = await records.erasures.ask(target, who.keyId);
      const answer = await present(records, erasure);
      if (erasure.state !== 'erased') await wakeErasure(call, erasure);
      return answer;
    },
  }),
  route({
    method: 'get',
    path: '/sign/v1/erasures/{recordId}',
    operationId: 'getErasure',
    summary: "Read how far a record's erasure has come",
    access,
    answer: erasureAnswer,
    async handle({ records, who, idOf }) {
      const erasure = await records.erasures.of({ id: idOf('recordId'), organizationId: who.organization.id });
      if (!erasure) throw notFound('erasure');
      return present(records, erasure);
    },
  }),
];
