/** Amendments, releases, claims and the close, which all go the same way. */
import { z } from 'zod';
import { derivedId } from '../../domain/derived-id.js';
import { invalid } from '../../domain/errors.js';
import { actionAnswer } from '../../domain/guarantee/answers.js';
import { seesAction } from '../../domain/guarantee/audience.js';
import { COLLECTIONS } from '../../domain/guarantee/notifications.js';
import { PARTS } from '../../domain/guarantee/papers.js';
import {
  type AskRequest,
  askRequests,
  type GrantRequest,
  grantRequest,
  onBehalf,
  returnRequest,
} from '../../domain/guarantee/requests.js';
import { ASKERS } from '../../domain/guarantee/rules/actions.js';
import { type ActionKind, actionKinds, roles } from '../../domain/guarantee/state.js';
import { type Access, type Route, route } from '../http/route.js';
import { Acting } from './acting.js';
import { partRules } from './filing.js';
import { asAction, download, show, showAll } from './reading.js';
import { flattenIssuance, returnAnswer } from './request-routes.js';
import { guaranteeOf, linkSide, type Side, type Visitor } from './sides.js';

/** One kind of request, as one side reaches it. */
interface Collection {
  side: Side;
  kind: ActionKind;
  all: string;
  one: string;
  answer: z.ZodType<object>;
  named(
    this: void,
    verb: string,
    summary: string,
  ): { operationId: string; summary: string; access: Access<Visitor>; answer: z.ZodType<object> };
}

/** A release with no amount is a full one, so an amount that is blank or under another name must not be ignored. */
async function refuseStrayAmount(_context: unknown, json: unknown): Promise<unknown> {
  const given = Object(json) as Record<string, unknown>;
  const path = Object.keys(given).find((name) => /amount/i.test(name) && given[name] !== null);
  if (path === undefined || given.amount) return json;
  throw invalid([{ path, message: 'Send what is released as amount: {currency, amount}, or nothing to release all.' }]);
}

function readingRoutes({ side, kind, all, one, answer, named }: Collection): Route[] {
  return [
    route({
      ...named('List', `List the ${kind} requests, oldest first`),
      method: 'get',
      path: all,
      answer: z.object({ [`${kind}Requests`]: z.array(answer) }),
      async handle(call) {
        const guarantee = await guaranteeOf(call);
        const seen = guarantee.actions
          .filter((action) => action.ask.kind === kind && seesAction(guarantee, action, side.role))
          .map((action) => asAction(call, guarantee, action));
        return { [`${kind}Requests`]: await showAll(call, guarantee, seen) };
      },
    }),
    route({
      ...named('Get', `Read one ${kind} request`),
      method: 'get',
      path: one,
      handle: async (call) => show(call, (await Acting.on(call, kind)).resource()),
    }),
    route({
      ...named('GetFileOf', `Download a file of one ${kind} request`),
      method: 'get',
      path: `${one}/files/{fileId}`,
      answer: ['*/*'],
      handle: async (call) => download(call, (await Acting.on(call, kind)).resource()),
    }),
  ];
}

function askingRoutes({ side, kind, all, one, named }: Collection): Route[] {
  const body: z.ZodType<AskRequest> = askRequests[kind];
  const parts = partRules(PARTS[kind].asked);
  const expand = kind === 'release' ? refuseStrayAmount : undefined;
  return [
    route({
      ...named('Request', `Make one ${kind} request`),
      method: 'post',
      path: all,
      body,
      expand,
      parts,
      status: 201,
      async handle(call) {
        const acting = await Acting.on(call, kind);
        const [actionId, asked] = [derivedId(call.seed, kind), await acting.asked(call.body)];
        return (await acting.send({ type: 'ask', actionId, originator: side.role, issue: null, ...asked })).shown;
      },
    }),
    route({
      ...named('Resubmit', `Resubmit a returned ${kind} request, whole and with its files`),
      method: 'put',
      path: one,
      body,
      expand,
      parts,
      async handle(call) {
        const acting = await Acting.on(call, kind);
        const [actionId, asked] = [acting.action().id, await acting.asked(call.body)];
        return (await acting.send({ type: 'askAgain', actionId, ...asked })).shown;
      },
    }),
    route({
      ...named('Withdraw', `Withdraw one ${kind} request`),
      method: 'post',
      path: `${one}/withdraw`,
      async handle(call) {
        const acting = await Acting.on(call, kind);
        return (await acting.send({ type: 'withdraw', actionId: acting.action().id })).shown;
      },
    }),
  ];
}

function creatingRoute({ kind, all, named }: Collection): Route {
  const direct = askRequests[kind].extend(kind === 'close' ? { ...onBehalf, ref: onBehalf.ref.optional() } : onBehalf);
  return route({
    ...named('CreateAndIssue', kind === 'close' ? 'Close the guarantee' : `Create and issue one ${kind}`),
    method: 'post',
    path: all,
    body: direct as z.ZodType<AskRequest & Partial<GrantRequest> & { originator?: string }>,
    expand: async (context, json) =>
      flattenIssuance(context, kind === 'release' ? await refuseStrayAmount(context, json) : json),
    parts: partRules(PARTS[kind].asked, PARTS[kind].issued),
    status: kind === 'close' ? undefined : 201,
    async handle(call) {
      const acting = await Acting.on(call, kind);
      const { ref = acting.guarantee.request.issuance?.ref ?? '', date, originator: given, ...request } = call.body;
      const originator =
        roles.find((role) => role.toUpperCase() === given) ?? (kind === 'claim' ? 'beneficiary' : 'guarantor');
      if (kind === 'claim' && originator !== 'beneficiary') {
        throw invalid([{ path: 'originator', message: "A claim is the BENEFICIARY's." }]);
      }
      const [asked, issue] = [await acting.asked(request), await acting.decided({ ref, date })];
      const actionId = derivedId(call.seed, kind);
      return (await acting.send({ type: 'ask', actionId, originator, issue, ...asked })).shown;
    },
  });
}

function answeringRoutes({ kind, one, answer, named }: Collection): Route[] {
  return [
    route({
      ...named('Issue', kind === 'claim' ? 'Record a claim as paid' : `Issue a requested ${kind}`),
      method: 'post',
      path: `${one}/issue`,
      body: grantRequest,
      parts: partRules(PARTS[kind].issued),
      async handle(call) {
        const acting = await Acting.on(call, kind);
        const action = acting.action();
        const { submission = action.submission } = call.body;
        const issue = await acting.decided(call.body);
        return (await acting.send({ type: 'grant', actionId: action.id, submission, issue })).shown;
      },
    }),
    route({
      ...named('Return', `Return one ${kind} request, with a reason`),
      method: 'post',
      path: `${one}/return`,
      body: returnRequest,
      answer: z.intersection(answer, returnAnswer),
      async handle(call) {
        const acting = await Acting.on(call, kind);
        const before = acting.action();
        const { reason, submission = before.submission } = call.body;
        const paper = acting.filing.paper({ reason });
        const { action, shown } = await acting.send({ type: 'return', actionId: before.id, submission, reason, paper });
        return { ...shown, date: action.returned?.at ?? action.sentAt, reason };
      },
    }),
  ];
}

function routesOf(side: Side, kind: ActionKind): Route[] {
  const all = `${side.guarantee}/${COLLECTIONS[kind]}`;
  const answer = actionAnswer(kind);
  const access = side.access(kind === 'close' ? 'guarantee' : kind);
  const noun = kind.replace(/^./, (first) => first.toUpperCase());
  const named: Collection['named'] = (verb, summary) => ({
    operationId: side.name + verb + noun,
    summary,
    access,
    answer,
  });
  const collection = { side, kind, all, one: `${all}/{requestId}`, answer, named };
  const reading = readingRoutes(collection);
  if (side.role === 'guarantor') {
    return [...reading, creatingRoute(collection), ...(kind === 'close' ? [] : answeringRoutes(collection))];
  }
  const mayAsk = ASKERS[kind].includes(side.role) && !(side === linkSide && kind === 'amendment');
  return [...reading, ...(mayAsk ? askingRoutes(collection) : [])];
}

export const actionRoutes = (side: Side): Route[] => actionKinds.flatMap((kind) => routesOf(side, kind));
