import { z } from 'zod';
import { wakeWebhook } from '../../commands/webhook/wake.js';
import { invalid, notFound } from '../../domain/errors.js';
import { partyAnswer } from '../../domain/guarantee/answers.js';
import { type Connection, connectionAnswer } from '../../domain/guarantee/connections.js';
import { paging, registered } from '../../domain/guarantee/requests.js';
import type { Role } from '../../domain/guarantee/state.js';
import { id, line } from '../../domain/schemas.js';
import { connectionIdOf, type Connections } from '../../prisma/guarantee/connections.js';
import { type Call, type Route, route } from '../http/route.js';
import { type Member, memberIn } from './sides.js';

type Change = Parameters<Connections['change']>;

async function connectionOf({ records, who }: Call<Member>, connectionId: string): Promise<Connection> {
  const [connection] = await records.connections.list(who, connectionId);
  if (!connection) throw notFound('connection');
  return connection;
}

async function change(call: Call<Member>, pair: Change[0], next: Change[1]): Promise<Connection> {
  for (const webhook of await call.records.connections.change(pair, next, call.publicUrl)) wakeWebhook(call, webhook);
  return connectionOf(call, connectionIdOf(pair));
}

async function answerWith(
  call: Call<Member>,
  status: Connection['status'],
  customerId: string | null,
): Promise<Connection> {
  const { applicant, guarantor } = await connectionOf(call, call.idOf('connectionId'));
  return change(call, { applicantId: applicant.uuid, guarantorId: guarantor.uuid }, (present) =>
    present?.status === status && present.customerId === customerId ? null : { status, customerId },
  );
}

function readingRoutes(role: Role): Route[] {
  const reading = { method: 'get', access: memberIn(role, 'guarantee-request') } as const;
  return [
    route({
      ...reading,
      path: `/${role}/v0/connections`,
      operationId: `${role}ListConnections`,
      summary: 'List the connections',
      answer: z.object({ connections: z.array(connectionAnswer) }),
      handle: async ({ records, who }) => ({ connections: await records.connections.list(who) }),
    }),
    route({
      ...reading,
      path: `/${role}/v0/connections/{connectionId}`,
      operationId: `${role}GetConnection`,
      summary: 'Read a connection',
      answer: connectionAnswer,
      handle: (call) => connectionOf(call, call.idOf('connectionId')),
    }),
    route({
      ...reading,
      path: `/${role}/v0/address-book`,
      operationId: `${role}ListAddressBook`,
      summary: 'List the unregistered beneficiaries that you have named',
      query: paging,
      answer: z.object({ beneficiaries: z.array(partyAnswer) }),
      handle: async ({ records, who, query }) => ({
        beneficiaries: (await records.addressBook.page(who.partyId, query)).map(
          ({ locale: _locale, ...party }) => party,
        ),
      }),
    }),
  ];
}

export const applicantConnectionRoutes: Route[] = [
  route({
    method: 'post',
    path: '/applicant/v0/connections',
    operationId: 'applicantConnect',
    summary: 'Ask a guarantor for a connection',
    access: memberIn('applicant', 'guarantee-request'),
    body: z.object({ guarantor: z.union([registered, id], "Must be {uuid}, with the guarantor's organization id.") }),
    status: 201,
    answer: connectionAnswer,
    async handle(call) {
      const { guarantor } = call.body;
      const pair = {
        applicantId: call.who.partyId,
        guarantorId: typeof guarantor === 'string' ? guarantor : guarantor.uuid,
      };
      if (pair.guarantorId === pair.applicantId || !(await call.records.organizations.find(pair.guarantorId))) {
        throw invalid([{ path: 'guarantor.uuid', message: 'Must be the id of another organization on this service.' }]);
      }
      // Asking again changes nothing, so a guarantor that said no is not asked for ever.
      return change(call, pair, (present) => (present ? null : { status: 'REQUESTED', customerId: null }));
    },
  }),
  ...readingRoutes('applicant'),
];

const answering = {
  method: 'post',
  access: memberIn('guarantor', 'guarantee-request'),
  answer: connectionAnswer,
} as const;

export const guarantorConnectionRoutes: Route[] = [
  ...readingRoutes('guarantor'),
  route({
    ...answering,
    path: '/guarantor/v0/connections/{connectionId}/accept',
    operationId: 'guarantorAcceptConnection',
    summary: 'Accept a connection, or change its customer id',
    body: z.object({ customerId: line(140) }),
    handle: (call) => answerWith(call, 'ACCEPTED', call.body.customerId),
  }),
  route({
    ...answering,
    path: '/guarantor/v0/connections/{connectionId}/reject',
    operationId: 'guarantorRejectConnection',
    summary: 'Refuse or end a connection',
    description: 'No new request can be made. Those that exist go on.',
    handle: (call) => answerWith(call, 'REJECTED', null),
  }),
];
