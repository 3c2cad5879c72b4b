import { OpenApiGeneratorV31, OpenAPIRegistry, type RouteConfig } from '@asteasolutions/zod-to-openapi';
import { z } from 'zod';
import { inMegabytes } from '../../domain/limits.js';
import { IMPERSONATE, userId } from '../../domain/platform/accounts.js';
import { id, problemAnswer } from '../../domain/schemas.js';
import type { Route } from './route.js';

const BINARY = { type: 'string', format: 'binary' } as const;

const DESCRIPTION = `Upload a PDF, create a dossier, invite its signers, and download the signed file.

An API key is \`<keyId>.<secret>\`. \`null\` means absent. Any POST takes an \`Idempotency-Key\`.`;

export function openApiDocument(routes: Record<string, Route[]>, version: string): object {
  const registry = new OpenAPIRegistry();
  const schemes = {
    bearer: {
      type: 'http',
      scheme: 'bearer',
      description: 'The API key, an HS256 token with the key id in `kid`, or an access token from `/oauth/token`.',
    },
    header: { type: 'apiKey', in: 'header', name: 'X-API-Key' },
    basic: { type: 'http', scheme: 'basic', description: 'The key id and the secret.' },
    operator: { type: 'http', scheme: 'bearer', description: 'The operator key.' },
  } as const;
  for (const [name, scheme] of Object.entries(schemes)) registry.registerComponent('securitySchemes', name, scheme);
  for (const [tag, group] of Object.entries(routes)) {
    for (const route of group) registry.registerPath(operationOf(route, tag));
  }
  return new OpenApiGeneratorV31(registry.definitions).generateDocument({
    openapi: '3.1.0',
    info: { title: 'Countersign', version, description: DESCRIPTION },
    tags: Object.keys(routes).map((name) => ({ name })),
  });
}

function operationOf(route: Route, tag: string): RouteConfig {
  const { method, path, operationId, summary, description, access, query, answer } = route;
  const names = [...path.matchAll(/\{(\w+)\}/g)].map(([, name = '']) => name);
  const params = z.object(Object.fromEntries(names.map((name) => [name, name.endsWith('Id') ? id : z.string()])));
  const headers = z.object({
    ...(method === 'post' && { 'Idempotency-Key': z.string().max(255).optional() }),
    ...(access.security.includes('header') && { [IMPERSONATE]: userId.optional().describe('For a platform.') }),
  });
  const content = Array.isArray(answer)
    ? Object.fromEntries(answer.map((type) => [type, { schema: BINARY }]))
    : { 'application/json': { schema: answer } };
  return {
    method,
    path,
    operationId,
    summary,
    description,
    tags: [tag],
    security: access.security.map((name) => ({ [name]: [] })),
    request: { params, query, headers, body: bodyOf(route) },
    responses: {
      [route.status ?? 200]: { description: 'Done.', content },
      default: { description: 'A problem.', content: { 'application/problem+json': { schema: problemAnswer } } },
    },
  };
}

function bodyOf({
  body,
  shortBody,
  fileBytes,
  fileInJson,
  otherFiles = {},
  parts,
}: Route): NonNullable<RouteConfig['request']>['body'] {
  if (body && parts) {
    const files = z.array(z.string().meta(BINARY)).max(parts.filesPerPart).optional();
    const schema = z.object({ data: body, ...Object.fromEntries(parts.names.map((name) => [name, files])) });
    return { required: true, content: { 'application/json': { schema: body }, 'multipart/form-data': { schema } } };
  }
  if (fileBytes === undefined)
    return (
      body && {
        required: true,
        content: { 'application/json': { schema: shortBody ? z.union([body, shortBody]) : body } },
      }
    );
  const file = z.string().meta({ ...BINARY, description: `At most ${inMegabytes(fileBytes)}.` });
  const others = Object.entries(otherFiles).map(
    ([part, description]) =>
      [
        part,
        z
          .string()
          .meta({ ...BINARY, description })
          .optional(),
      ] as const,
  );
  const schema = z.object({ file, ...Object.fromEntries(others), ...(body instanceof z.ZodObject && body.shape) });
  const json = fileInJson && body && { 'application/json': { schema: body } };
  return { required: true, content: { 'multipart/form-data': { schema }, ...json } };
}
