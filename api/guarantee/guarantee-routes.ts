/** Reading issued guarantees, one or many. */
import { Readable } from 'node:stream';
import { z } from 'zod';
import { submit } from '../../commands/guarantee/submit.js';
import { BYTE_ORDER_MARK, csvLine } from '../../domain/batch/csv/write.js';
import { guaranteeAnswer, versionAnswer } from '../../domain/guarantee/answers.js';
import { eventsFor } from '../../domain/guarantee/audience.js';
import { presentGuarantee, presentVersions, type Reading } from '../../domain/guarantee/present.js';
import { guaranteeFilter, paging } from '../../domain/guarantee/requests.js';
import type { Role } from '../../domain/guarantee/state.js';
import { EXPORT_COLUMNS, outstandingAnswer, outstandingOf } from '../../domain/guarantee/totals.js';
import { eventAnswer } from '../../domain/schemas.js';
import { Download, type Route, route } from '../http/route.js';
import { asGuarantee, download, show } from './reading.js';
import { guaranteeOf, memberIn, type Side } from './sides.js';

const answer: z.ZodType<object> = guaranteeAnswer;

export function guaranteeRoutes({ name, guarantee: path, ...side }: Side): Route[] {
  const reading = { method: 'get', access: side.access('guarantee') } as const;
  return [
    route({
      ...reading,
      path,
      operationId: `${name}GetGuarantee`,
      summary: 'Read a guarantee, with its present terms',
      answer,
      handle: async (call) => show(call, asGuarantee(call, await guaranteeOf(call))),
    }),
    route({
      ...reading,
      path: `${path}/files/{fileId}`,
      operationId: `${name}GetGuaranteeFile`,
      summary: "Download one of a guarantee's files",
      answer: ['*/*'],
      async handle(call) {
        const present = (seen: Reading): object => [presentGuarantee(seen), presentVersions(seen)];
        return download(call, { ...asGuarantee(call, await guaranteeOf(call)), present });
      },
    }),
    route({
      ...reading,
      path: `${path}/versions`,
      operationId: `${name}ListVersions`,
      summary: 'Read every version of the terms, oldest first',
      answer: z.object({ versions: z.array(versionAnswer) }) as z.ZodType<object>,
      async handle(call) {
        const present = (seen: Reading): object => ({ versions: presentVersions(seen) });
        return show(call, { ...asGuarantee(call, await guaranteeOf(call)), present });
      },
    }),
  ];
}

export function commandRoute(role: Role, type: 'deliver' | 'unblock'): Route {
  return route({
    method: 'post',
    path: `/${role}/v0/guarantees/{guaranteeId}/${type}`,
    operationId: `${role}${type === 'deliver' ? 'Deliver' : 'Unblock'}`,
    summary:
      type === 'deliver'
        ? 'Make the guarantee available to its beneficiary'
        : 'Let a beneficiary who entered five wrong codes try again',
    access: memberIn(role, 'guarantee'),
    answer,
    handle: async (call) =>
      show(
        call,
        asGuarantee(call, await submit(call, await guaranteeOf(call), { type, by: call.who.by, seed: call.seed })),
      ),
  });
}

export function registerRoutes(role: Role): Route[] {
  const reading = { method: 'get', access: memberIn(role, 'guarantee') } as const;
  const root = `/${role}/v0`;
  // A filter on what a party is not shown would tell it all the same.
  const filter: z.ZodObject<Omit<typeof guaranteeFilter.shape, 'applicantRef'>> =
    role === 'beneficiary' ? guaranteeFilter.omit({ applicantRef: true }) : guaranteeFilter;
  return [
    route({
      ...reading,
      path: `${root}/guarantees`,
      operationId: `${role}ListGuarantees`,
      summary: 'List guarantees, newest first',
      query: filter.extend(paging.shape),
      answer: z.object({ guarantees: z.array(answer), total: z.int() }),
      async handle(call) {
        const { found, total } = await call.records.guarantees.page(call.who, 'guarantees', call.query);
        return { guarantees: await Promise.all(found.map((each) => show(call, asGuarantee(call, each)))), total };
      },
    }),
    route({
      ...reading,
      path: `${root}/guarantees/{guaranteeId}/events`,
      operationId: `${role}ListGuaranteeEvents`,
      summary: "Read the guarantee's events",
      description:
        'The guarantor reads the whole chain. Another party reads those that it was notified of, without their data.',
      answer: z.array(eventAnswer),
      async handle(call) {
        const { partyId } = call.who;
        const erased = await call.records.erasures.find({ id: call.idOf('guaranteeId'), organizationId: partyId });
        const events = await call.records.events.of(
          erased?.parties[role] === partyId ? erased : await guaranteeOf(call),
        );
        return eventsFor(events, call.who);
      },
    }),
    route({
      ...reading,
      path: `${root}/reports/outstanding`,
      operationId: `${role}GetOutstanding`,
      summary: 'Sum what may yet be paid, by currency and by counterparty',
      query: filter,
      answer: outstandingAnswer,
      handle: ({ records, who, query }) => outstandingOf(records.guarantees.all(who, query), role),
    }),
    route({
      ...reading,
      path: `${root}/reports/guarantees.csv`,
      operationId: `${role}ExportGuarantees`,
      summary: 'Export guarantees for a spreadsheet',
      query: filter,
      answer: ['text/csv'],
      async handle({ records, who, query }) {
        async function* rows(): AsyncGenerator<string> {
          yield BYTE_ORDER_MARK + csvLine(Object.keys(EXPORT_COLUMNS), ',');
          for await (const guarantee of records.guarantees.all(who, query)) {
            yield csvLine(
              Object.values(EXPORT_COLUMNS).map((cell) => cell(guarantee, role) ?? ''),
              ',',
            );
          }
        }
        return new Download(Readable.from(rows()), { type: 'text/csv', name: 'guarantees.csv' });
      },
    }),
  ];
}
