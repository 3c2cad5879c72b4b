import { z } from 'zod';
import { submitToEach } from '../../commands/signer/submit.js';
import { derivedId } from '../../domain/derived-id.js';
import type { Caller } from '../../domain/organization/caller.js';
import { pageOf } from '../../domain/paging.js';
import { id, instant } from '../../domain/schemas.js';
import {
  type Entry,
  entryOf,
  type Signer,
  signerAnswer,
  signerQuery,
  signerRequest,
} from '../../domain/signer/signer.js';
import { type Call, type Route, route } from '../http/route.js';
import { access, signerOf, subjectOf } from './reading.js';

const present = (signer: Signer): z.infer<typeof signerAnswer> => signerAnswer.parse(signer);

const entryIn = ({ who }: Call<Caller>, given: Parameters<typeof entryOf>[0]): Entry =>
  entryOf(given, who.organization.defaultCountry, new Date().toISOString());

async function change(call: Call<Caller>, edit: (entry: Entry) => Entry): Promise<z.infer<typeof signerAnswer>> {
  await call.records.signers.change(await signerOf(call), edit);
  const signer = await signerOf(call);
  const cancel = { type: 'cancel', cause: 'data_changed', keyId: call.who.keyId } as const;
  await submitToEach(call, signer, cancel, ({ edition }) => edition < signer.edition);
  return present(signer);
}

const all = { path: '/sign/v1/signers', access };
const one = { path: '/sign/v1/signers/{signerId}', access, answer: signerAnswer };
const ON_CHANGE = 'Another name, address, number or date of birth needs a new identification, and cancels an open one.';

export const directoryRoutes: Route[] = [
  route({
    ...all,
    method: 'post',
    operationId: 'createSigner',
    summary: 'Enter a signer in the directory',
    body: signerRequest,
    status: 201,
    answer: signerAnswer,
    async handle(call) {
      const subject = { id: derivedId(call.seed, 'signer'), organizationId: call.who.organization.id };
      await call.records.signers.create(subject, entryIn(call, call.body));
      return present(await signerOf(call, subject.id));
    },
  }),
  route({
    ...all,
    method: 'get',
    operationId: 'listSigners',
    summary: 'List or search signers, newest first',
    query: signerQuery,
    answer: z.object({ signers: z.array(signerAnswer), nextCursor: z.string().nullable() }),
    async handle({ records, who, query }) {
      const page = await pageOf(query, (count, after) =>
        records.signers.list(who.organization.id, query, count, after),
      );
      return { signers: page.items.map(present), nextCursor: page.nextCursor };
    },
  }),
  route({
    ...one,
    method: 'get',
    operationId: 'getSigner',
    summary: 'Read a signer',
    handle: async (call) => present(await signerOf(call)),
  }),
  route({
    ...one,
    method: 'patch',
    operationId: 'changeSigner',
    summary: "Change some of a signer's data",
    description: ON_CHANGE,
    body: signerRequest.partial(),
    handle: (call) => change(call, (entry) => entryIn(call, { ...entry, ...call.body })),
  }),
  route({
    ...one,
    method: 'put',
    operationId: 'replaceSigner',
    summary: "Replace a signer's data, dropping what is left out",
    description: ON_CHANGE,
    body: signerRequest,
    handle: (call) => change(call, () => entryIn(call, call.body)),
  }),
  route({
    ...one,
    method: 'delete',
    operationId: 'deleteSigner',
    summary: "Erase a signer's personal data and images",
    description: 'The events of their identifications stay, and dossiers keep their own copy.',
    answer: z.object({ id, erasedAt: instant }),
    async handle(call) {
      const subject = await subjectOf(call);
      const erasedAt = await call.records.signers.erase(subject);
      await submitToEach(call, subject, { type: 'erase' });
      return { id: subject.id, erasedAt: erasedAt.toISOString() };
    },
  }),
];
