import { z } from 'zod';
import { checkTemplate } from '../../commands/template/check.js';
import { Columns } from '../../domain/batch/columns.js';
import { BYTE_ORDER_MARK, csvLine } from '../../domain/batch/csv/write.js';
import { derivedId } from '../../domain/derived-id.js';
import { notFound } from '../../domain/errors.js';
import { safeName } from '../../domain/file-names.js';
import type { Caller } from '../../domain/organization/caller.js';
import { pageOf, pageQuery } from '../../domain/paging.js';
import { type Template, templateAnswer, templateRequest } from '../../domain/template/schemas.js';
import type { StoredTemplate } from '../../prisma/templates.js';
import { type Call, Download, type Route, route } from '../http/route.js';
import { callerIn } from '../organization/access.js';

const present = ({ id, terms, createdAt, updatedAt }: StoredTemplate): Template => ({
  id,
  ...terms,
  createdAt,
  updatedAt,
});

async function templateOf(call: Call<Caller>, id = call.idOf('templateId')): Promise<Template> {
  const template = await call.records.templates.find(call.who.organization.id, id);
  if (!template) throw notFound('template');
  return present(template);
}

const access = callerIn('templates');
const all = { path: '/sign/v1/templates', access };
const one = { path: '/sign/v1/templates/{templateId}', access, answer: templateAnswer };

export const templateRoutes: Route[] = [
  route({
    ...all,
    method: 'post',
    operationId: 'createTemplate',
    summary: 'Create a template',
    description: 'Use it with `templateId` in `POST /sign/v1/dossiers` or `POST /sign/v1/batches`.',
    body: templateRequest,
    status: 201,
    answer: templateAnswer,
    async handle(call) {
      const id = derivedId(call.seed, 'template');
      await checkTemplate(call, call.body);
      await call.records.templates.create(call.who.organization.id, id, call.body);
      return templateOf(call, id);
    },
  }),
  route({
    ...all,
    method: 'get',
    operationId: 'listTemplates',
    summary: 'List templates, newest first',
    query: pageQuery,
    answer: z.object({ templates: z.array(templateAnswer), nextCursor: z.string().nullable() }),
    async handle({ records, who, query }) {
      const page = await pageOf(query, (count, after) => records.templates.list(who.organization.id, count, after));
      return { templates: page.items.map(present), nextCursor: page.nextCursor };
    },
  }),
  route({ ...one, method: 'get', operationId: 'getTemplate', summary: 'Read a template', handle: templateOf }),
  route({
    ...one,
    method: 'put',
    operationId: 'replaceTemplate',
    summary: 'Replace a template',
    description: 'Dossiers and batches that were made from it stay as they are.',
    body: templateRequest,
    async handle(call) {
      const { id } = await templateOf(call);
      await checkTemplate(call, call.body);
      await call.records.templates.replace(call.who.organization.id, id, call.body);
      return templateOf(call);
    },
  }),
  route({
    ...one,
    method: 'delete',
    operationId: 'deleteTemplate',
    summary: 'Delete a template',
    description: 'Dossiers and batches that were made from it go on.',
    async handle(call) {
      const template = await templateOf(call);
      await call.records.templates.delete(call.who.organization.id, template.id);
      return template;
    },
  }),
  route({
    method: 'get',
    path: '/sign/v1/templates/{templateId}/csv',
    operationId: 'getTemplateCsv',
    summary: 'Get the CSV header to fill in for a batch',
    access,
    query: z.object({
      delimiter: z
        .enum(['comma', 'semicolon'])
        .default('comma')
        .describe('Excel wants semicolons where decimals have a comma.'),
    }),
    answer: ['text/csv'],
    async handle(call) {
      const template = await templateOf(call);
      const columns = new Columns(template, { channel: null, defaultCountry: null });
      const titles = columns.all.map((column) => columns.titleOf(column));
      const header = csvLine(titles, call.query.delimiter === 'comma' ? ',' : ';');
      return new Download(BYTE_ORDER_MARK + header, { type: 'text/csv', name: `${safeName(template.name)}.csv` });
    },
  }),
];
