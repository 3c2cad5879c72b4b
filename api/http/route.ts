/** A route is declared once. Express, the checks on its input and the OpenAPI document are all made from that. */
import type { Readable } from 'node:stream';
import type { Request } from 'express';
import type { z } from 'zod';
import type { Dependencies } from '../dependencies.js';
import type { Identity } from './idempotency.js';
import type { Rate } from './rate-limit.js';
import type { Form } from './read-form.js';
import type { PartRules, Parts } from './read-parts.js';

/** How a route learns who is calling. */
export interface Access<Who> {
  security: string[];
  identify(request: Request, dependencies: Dependencies): Promise<Identity & { who: Who; rate?: Rate }>;
}

export interface Call<Who, Query = unknown, Body = unknown> extends Dependencies {
  request: Request;
  who: Who;
  query: Query;
  body: Body;
  form: Form;
  parts: Parts;
  /** A path parameter that must be an id. Anything else is not found. */
  idOf(this: void, parameter: string): string;
  /** The same for each repeat of a request with an idempotency key. Derive every new id from it. */
  seed: string;
}

export class Download {
  constructor(
    readonly content: Readable | string,
    readonly headers: { type: string; name?: string; size?: number; inline?: boolean; more?: Record<string, string> },
  ) {}
}

export interface Route<Who = unknown, Query = unknown, Body = unknown, Answer = unknown> {
  method: 'get' | 'post' | 'put' | 'patch' | 'delete';
  /** With parameters as `{name}`. */
  path: string;
  operationId: string;
  summary: string;
  description?: string;
  access: Access<Who>;
  query?: z.ZodType<Query> & z.ZodObject;
  body?: z.ZodType<Body>;
  bodyBytes?: number;
  /** Completes the JSON before it is checked. */
  expand?(context: Dependencies & { who: Who }, json: unknown): Promise<unknown>;
  /** Describes another form of the body, which `expand` completes. */
  shortBody?: z.ZodType;
  /** Takes multipart with a `file` of at most this size. `body` then describes its other parts, which are text. */
  fileBytes?: number;
  /** With `fileBytes`: also takes `body` as JSON, from which the handler fills `form`. */
  fileInJson?: boolean;
  /** Further files that may come beside `file`, each with its description. */
  otherFiles?: Record<string, string>;
  /** Also takes multipart, with `body` as JSON in the part `data` and files under these names. */
  parts?: PartRules;
  /** Properties of the body that an idempotency key ignores. Even a hash would give a short secret away. */
  secrets?: string[];
  status?: 201 | 202;
  /** A schema for JSON, or the media types of a download. */
  answer: z.ZodType<Answer> | string[];
  handle(call: Call<Who, Query, Body>): Promise<NoInfer<Answer> | Download>;
}

export const route = <Who, Query, Body, Answer = never>(declared: Route<Who, Query, Body, Answer>): Route => declared;

export const anyone: Access<null> = {
  security: [],
  identify: async (request, { rateLimits }) => ({
    who: null,
    scope: null,
    rate: { of: `address/${request.ip}`, perMinute: rateLimits.link },
  }),
};
