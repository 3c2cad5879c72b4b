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
  askInputs,
  type GrantRequest,
  grantRequest,
  onBehalf,
  onPaper,
  returnRequest,
} from '../../domain/guarantee/requests.js';
import { checkRestated } from '../../domain/guarantee/restated.js';
import { ASKERS } from '../../domain/guarantee/rules/actions.js';
import { type ActionKind, actionKinds, roles } from '../../domain/guarantee/state.js';
import type { Parts } from '../http/read-parts.js';
import { type Access, type Route, route } from '../http/route.js';
import { Acting } from './acting.js';
import { partRules } from './filing.js';
import { asAction, download, show, showAll } from './reading.js';
import { flattenIssuance, returnAnswer } from './request-routes.js';
import { guaranteeOf, linkSide, type Side, type Visitor } from './sides.js';
import { refuseStrayAmount, refuseStrays } from './stray-amounts.js';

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
  const body: z.ZodType<AskRequest> = askInputs[kind];
  const parts = partRules(PARTS[kind].asked);
  const expand = async (_context: unknown, json: unknown): Promise<unknown> => refuseStrays(kind, body, json);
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
        const asking = { type: 'ask', originator: side.role, issue: null } as const;
        const make = async () => ({ ...asking, ...(await acting.asked(call.body)) });
        return (await acting.send(derivedId(call.seed, kind), make)).shown;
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
        const make = async () => ({ type: 'askAgain', ...(await acting.asked(call.body)) }) as const;
        return (await acting.send(acting.action().id, make)).shown;
      },
    }),
    route({
      ...named('Withdraw', `Withdraw one ${kind} request`),
      method: 'post',
      path: `${one}/withdraw`,
      async handle(call) {
        const acting = await Acting.on(call, kind);
        return (await acting.send(acting.action().id, async () => ({ type: 'withdraw' }))).shown;
      },
    }),
  ];
}

type Direct = AskRequest &
  Pick<Partial<GrantRequest>, 'ref' | 'date'> & { originator?: string; lodge?: boolean; presentedOn?: string };

const OWN_FIELDS = { amendment: {}, release: {}, claim: onPaper, close: { ref: onBehalf.ref.optional() } };

/** A claim is paid at once or lodged, and never one when the other was meant. */
function checkClaim({ ref, date, lodge, originator = 'BENEFICIARY' }: Direct, parts: Parts): void {
  if (originator !== 'BENEFICIARY') throw invalid([{ path: 'originator', message: "A claim is the BENEFICIARY's." }]);
  if (!lodge && !ref) {
    throw invalid([{ path: 'ref', message: 'Is required to pay the claim. To enter it unpaid, send lodge: true.' }]);
  }
  const path = (ref && 'ref') ?? (date && 'date') ?? PARTS.claim.issued.find((part) => parts[part]?.length);
  if (lodge && path) throw invalid([{ path, message: 'Belongs to the payment. Leave it out when you lodge a claim.' }]);
}

function creatingRoute({ kind, all, named }: Collection): Route {
  const body = askInputs[kind].extend({ ...onBehalf, ...OWN_FIELDS[kind] }) as z.ZodType<Direct>;
  const summaries = { close: 'Close the guarantee', claim: 'Enter a claim that came on paper, as paid or as open' };
  return route({
    ...named('CreateAndIssue', kind === 'close' || kind === 'claim' ? summaries[kind] : `Create and issue one ${kind}`),
    method: 'post',
    path: all,
    body,
    expand: async (context, json) => refuseStrays(kind, body, await flattenIssuance(context, json)),
    parts: partRules(PARTS[kind].asked, PARTS[kind].issued),
    status: kind === 'close' ? undefined : 201,
    async handle(call) {
      const acting = await Acting.on(call, kind);
      const {
        ref = acting.guarantee.request.issuance?.ref ?? '',
        date,
        originator: given,
        lodge,
        presentedOn,
        ...request
      } = call.body;
      const originator =
        roles.find((role) => role.toUpperCase() === given) ?? (kind === 'claim' ? 'beneficiary' : 'guarantor');
      if (kind === 'claim') checkClaim(call.body, call.parts);
      const { shown } = await acting.send(derivedId(call.seed, kind), async () => {
        const [asked, issue] = [await acting.asked(request), lodge ? null : await acting.decided({ ref, date })];
        return { type: 'ask', originator, issue, presentedOn, ...asked };
      });
      return shown;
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
      expand: async (context, json) => refuseStrayAmount(kind, await flattenIssuance(context, json)),
      parts: partRules(PARTS[kind].issued),
      async handle(call) {
        const acting = await Acting.on(call, kind);
        const action = acting.action();
        const { guarantee } = acting;
        const { submission = action.submission, amount } = call.body;
        const { shown } = await acting.send(action.id, async () => {
          if (submission === action.submission)
            checkRestated(guarantee, await call.records.guarantees.papersOf(guarantee), call.body, action);
          return { type: 'grant', submission, amount, issue: await acting.decided(call.body) };
        });
        return shown;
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
        const { action, shown } = await acting.send(before.id, async () => ({
          type: 'return',
          submission,
          reason,
          paper,
        }));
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
