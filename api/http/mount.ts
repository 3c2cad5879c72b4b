import { pipeline } from 'node:stream/promises';
import { type Request, type Response, Router } from 'express';
import { notFound, Refusal } from '../../domain/errors.js';
import { isObject } from '../../domain/is-object.js';
import { limits } from '../../domain/limits.js';
import { id } from '../../domain/schemas.js';
import { sha256 } from '../../domain/sha256.js';
import type { Dependencies } from '../dependencies.js';
import { erasedOr } from '../retention/gone.js';
import { once } from './idempotency.js';
import { type KeptFile, MadeFile } from './made-file.js';
import { limitRate } from './rate-limit.js';
import { Form } from './read-form.js';
import { readInput } from './read-input.js';
import { parseJson, readJson } from './read-json.js';
import { type Parts, readParts } from './read-parts.js';
import { Download, type Route } from './route.js';

export function mount(routes: Route[], dependencies: Dependencies): Router {
  const router = Router();
  for (const path of new Set(routes.map((route) => route.path))) {
    const methods = routes.filter((route) => route.path === path);
    const mounted = router.route(path.replaceAll(/\{(\w+)\}/g, ':$1'));
    for (const route of methods) {
      mounted[route.method]((request, response) => serve(route, dependencies, request, response));
    }
    mounted.all((request, response) => {
      const allowed = methods.map(({ method }) => method.toUpperCase()).join(', ');
      response.set('Allow', allowed);
      throw new Refusal('method_not_allowed', `This address takes ${allowed}, not ${request.method}.`);
    });
  }
  return router;
}

async function serve(route: Route, dependencies: Dependencies, request: Request, response: Response): Promise<void> {
  const { who, rate, ...identity } = await route.access.identify(request, dependencies);
  await limitRate(dependencies, response, rate);
  const ignored: string[] = [];
  const form = new Form();
  const idOf = (parameter: string): string => {
    const { data } = id.safeParse(request.params[parameter]);
    if (data === undefined) throw notFound(parameter.replace(/Id$/, ''));
    return data;
  };
  try {
    const query = route.query && readInput(route.query, request.query, ignored);
    const { sent, parts } = await readBody(route, request, response, form);
    const handle = async (seed: string): Promise<unknown> => {
      // Only now: a repeat gets its first answer, even where the template that it named is gone.
      const whole = (await route.expand?.({ ...dependencies, who }, sent)) ?? sent;
      const body = route.body && readInput(route.body, whole, ignored);
      if (ignored.length > 0) response.set('Ignored-Properties', asHeader(ignored));
      return route.handle({ ...dependencies, request, who, query, body, form, parts, idOf, seed });
    };
    const content = [
      without(route.secrets, sent),
      query,
      form.hash,
      form.name,
      hashesOf(parts),
      ...[...form.others].map(([part, { hash }]) => [part, hash]),
    ];
    const answer = await once(dependencies.records.idempotencyKeys, request, identity, content, handle);
    if (answer instanceof Download) await send(answer, response);
    else if (Array.isArray(route.answer))
      await send(MadeFile.restore(answer as KeptFile, parts.file?.[0]?.bytes), response);
    else response.status(route.status ?? 200).json(answer);
  } catch (error) {
    throw await erasedOr(error, dependencies.records, who, request);
  } finally {
    await form.discard();
  }
}

async function readBody(
  route: Route,
  request: Request,
  response: Response,
  form: Form,
): Promise<{ sent: unknown; parts: Parts }> {
  if (route.parts && request.is('multipart')) {
    const { data, parts } = await readParts(request, route.parts);
    return { sent: parseJson(data), parts };
  }
  if (route.fileInJson && request.is('json')) {
    return { sent: await readJson(request, response, route.bodyBytes ?? limits.bodyBytes), parts: {} };
  }
  if (route.fileBytes !== undefined) await form.receive(request, route.fileBytes, Object.keys(route.otherFiles ?? {}));
  const isJson = route.body && route.fileBytes === undefined;
  return {
    sent: isJson ? await readJson(request, response, route.bodyBytes ?? limits.bodyBytes) : form.parts,
    parts: {},
  };
}

const without = (secrets: string[] | undefined, sent: unknown): unknown =>
  secrets && isObject(sent)
    ? Object.fromEntries(Object.entries(sent).filter(([name]) => !secrets.includes(name)))
    : sent;

const hashesOf = (parts: Parts): unknown =>
  Object.fromEntries(
    Object.entries(parts).map(([part, files]) => [part, files.map(({ name, bytes }) => [name, sha256(bytes)])]),
  );

/** Short enough for any proxy, and in the characters that a header may hold. */
function asHeader(paths: string[]): string {
  const escaped = (character: string): string =>
    Buffer.from(character).toString('hex').toUpperCase().replaceAll(/../g, '%$&');
  const names = paths.slice(0, 30).map((path) => path.slice(0, 60).replaceAll(/[^!-+\--~]/gu, escaped));
  return names.join(', ').slice(0, 2000);
}

async function send({ content, headers }: Download, response: Response): Promise<void> {
  if (headers.name !== undefined && !headers.inline) response.attachment(headers.name);
  response.type(headers.type).set(headers.more ?? {});
  if (typeof content === 'string') return void response.send(content);
  if (headers.size !== undefined) response.set('Content-Length', String(headers.size));
  await pipeline(content, response).catch((error: NodeJS.ErrnoException) => {
    // A reader who leaves early is no fault of ours.
    if (error.code !== 'ERR_STREAM_PREMATURE_CLOSE') throw error;
  });
}
