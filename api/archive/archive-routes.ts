import { z } from 'zod';
import { streamFile } from '../../backends/files/file-store.js';
import { requestArchive } from '../../commands/archive/create.js';
import type { Context } from '../../commands/context.js';
import { missedIn, problemsOf, stateOf } from '../../domain/archive/rules.js';
import { archiveAnswer, archiveRequest } from '../../domain/archive/schemas.js';
import { type Archive, archiveWorkflowId, type Part, partsIn } from '../../domain/archive/state.js';
import { notFound, Refusal } from '../../domain/errors.js';
import type { Caller } from '../../domain/organization/caller.js';
import { pageOf, pageQuery } from '../../domain/paging.js';
import { eventAnswer } from '../../domain/schemas.js';
import { type Call, Download, type Route, route } from '../http/route.js';
import { callerIn } from '../organization/access.js';

const access = callerIn('archives');
const ALL = '/sign/v1/archives';
const ONE = `${ALL}/{archiveId}`;

async function archiveOf({ records, who, idOf }: Call<Caller>): Promise<Archive> {
  const archive = await records.archives.find({ id: idOf('archiveId'), organizationId: who.organization.id });
  if (!archive) throw notFound('archive');
  return archive;
}

/** Until the last is stored, the others may yet be made again. */
const partsOf = async ({ records }: Context, archive: Archive): Promise<Part[]> =>
  archive.endedAt === null ? [] : partsIn(await records.events.of(archive));

async function present(context: Context, archive: Archive): Promise<z.infer<typeof archiveAnswer>> {
  const { id, from, to, keyId, partBytes, plan, createdAt, endedAt } = archive;
  const parts = (await partsOf(context, archive)).map(({ number, size, hash, records, protectedUntil }) => ({
    number,
    url: `${context.publicUrl}${ALL}/${id}/parts/${number}`,
    size,
    hash,
    records,
    protectedUntil,
  }));
  return {
    id,
    state: stateOf(archive),
    from,
    to,
    scheduled: keyId === null,
    partBytes,
    records: plan?.records ?? null,
    parts,
    problems: problemsOf(archive),
    workflowId: archiveWorkflowId(id),
    createdAt,
    completedAt: endedAt,
  };
}

export const routesOfArchives: Route[] = [
  route({
    method: 'post',
    path: ALL,
    operationId: 'createArchive',
    summary: 'Archive what ended in a period',
    description:
      'Its `parts` are there once its `state` is `completed`, of which the webhook `archive.completed` tells.',
    access,
    body: archiveRequest,
    status: 201,
    answer: archiveAnswer,
    handle: async (call) => present(call, await requestArchive(call, call.body)),
  }),
  route({
    method: 'get',
    path: ALL,
    operationId: 'listArchives',
    summary: 'List archives, newest first',
    access,
    query: pageQuery,
    answer: z.object({ archives: z.array(archiveAnswer), nextCursor: z.string().nullable() }),
    async handle(call) {
      const { records, who, query } = call;
      const page = await pageOf(query, (count, after) => records.archives.list(who.organization.id, count, after));
      return {
        archives: await Promise.all(page.items.map((each) => present(call, each))),
        nextCursor: page.nextCursor,
      };
    },
  }),
  route({
    method: 'get',
    path: ONE,
    operationId: 'getArchive',
    summary: 'Read an archive',
    access,
    answer: archiveAnswer,
    async handle(call) {
      const archive = await archiveOf(call);
      const answer = await present(call, archive);
      if (archive.endedAt === null) return answer;
      return { ...answer, problems: missedIn(archive, await call.records.archiveItems.count(archive)) };
    },
  }),
  route({
    method: 'get',
    path: `${ONE}/parts/{number}`,
    operationId: 'getArchivePart',
    summary: 'Download a part: a ZIP that `countersign verify` checks',
    access,
    answer: ['application/zip'],
    async handle(call) {
      const archive = await archiveOf(call);
      if (archive.endedAt === null)
        throw new Refusal('wrong_state', 'The archive is being made. Ask again once it is completed.');
      const parts = await partsOf(call, archive);
      const part = parts.find(({ number }) => String(number) === call.request.params.number);
      if (!part) throw new Refusal('not_found', `There is no such part. They are numbered from 1 to ${parts.length}.`);
      const name = `archive-${archive.from.slice(0, 10)}-${archive.id.slice(0, 8)}-part-${part.number}-of-${parts.length}.zip`;
      return new Download(streamFile(call.files, part), { type: 'application/zip', name, size: part.size });
    },
  }),
  route({
    method: 'get',
    path: `${ONE}/events`,
    operationId: 'listArchiveEvents',
    summary: "Read an archive's events",
    access,
    answer: z.array(eventAnswer),
    async handle(call) {
      const erased = await call.records.erasures.find({
        id: call.idOf('archiveId'),
        organizationId: call.who.organization.id,
      });
      return call.records.events.of(erased?.kind === 'archive' ? erased : await archiveOf(call));
    },
  }),
];
