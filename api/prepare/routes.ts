import { z } from 'zod';
import { notFound } from '../../domain/errors.js';
import { assertOpen } from '../../domain/prepare/link.js';
import { prepareRequest, prepareView } from '../../domain/prepare/schemas.js';
import { fileDownload } from '../dossier/downloads.js';
import { type Route, route } from '../http/route.js';
import { saveFields } from './save.js';
import { preparer, prepareViewOf, statusOf } from './view.js';

export const prepareRoutes: Route[] = [
  route({
    method: 'get',
    path: '/p/{token}/dossier',
    operationId: 'getPrepareView',
    summary: 'Read the draft whose fields are to be placed',
    access: preparer,
    answer: prepareView,
    handle: (call) => prepareViewOf(call, call.who),
  }),
  route({
    method: 'get',
    path: '/p/{token}/files/{fileId}',
    operationId: 'getPrepareFile',
    summary: 'Read a file of the draft, while the link is open',
    access: preparer,
    query: z.object({ download: z.string().optional().describe('Given, the file is sent as an attachment.') }),
    answer: ['application/pdf'],
    async handle({ who, files, query, idOf }) {
      assertOpen(statusOf(who));
      const file = who.dossier.round.files.find(({ id }) => id === idOf('fileId'));
      if (!file) throw notFound('file');
      return fileDownload(files, file, query.download === undefined);
    },
  }),
  route({
    method: 'post',
    path: '/p/{token}/fields',
    operationId: 'savePreparedFields',
    summary: 'Save the fields, which uses the link up',
    description: 'A repeat of the save that went through gets the same answer.',
    access: preparer,
    body: prepareRequest,
    answer: prepareView,
    handle: async (call) => prepareViewOf(call, { ...call.who, dossier: await saveFields(call) }),
  }),
];
