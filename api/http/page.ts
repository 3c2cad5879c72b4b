import type { RequestHandler, Request } from 'express';
import type { Looks } from '../../backends/look/looks.js';
import { errorStatus, Refusal } from '../../domain/errors.js';
import type { Wording } from '../../domain/wording/index.js';
import type { Dependencies } from '../dependencies.js';
import { unavailablePage, unknownLinkPage } from '../pages/index.js';
import { limitRate } from './rate-limit.js';
import type { Access } from './route.js';

export const CONTENT_POLICY = [
  "default-src 'none'",
  "script-src 'self' 'wasm-unsafe-eval'",
  "style-src 'self'",
  "img-src 'self' data: blob:",
  "font-src 'self' data: blob:",
  "connect-src 'self'",
  "worker-src 'self' blob:",
  "base-uri 'none'",
  "form-action 'self'",
  "frame-ancestors 'none'",
].join('; ');

export interface Page {
  html: string;
  /** Its brand says who may show the page in a frame. */
  wording: Wording;
  status?: number;
  /** It shows another of our pages in a frame. */
  hasFrame?: boolean;
}

/** For a reader whom we do not know: the service's own words, by Accept-Language. It needs no database. */
export function wordingAskedFor(looks: Looks, request: Request): Promise<Wording> {
  return looks.wordingOf(
    null,
    request.acceptsLanguages().find((locale) => looks.speaks(locale)),
  );
}

function policyFor({ brand: { embedOrigins } }: Wording): string {
  if (embedOrigins.length === 0) return CONTENT_POLICY;
  return CONTENT_POLICY.replace("frame-ancestors 'none'", `frame-ancestors ${embedOrigins.join(' ')}`);
}

/** Serves HTML to a person. A link that is not known gets a page, not JSON. */
export function page<Who>(
  dependencies: Dependencies,
  access: Access<Who>,
  render: (call: Dependencies & { who: Who; request: Request }) => Promise<Page>,
): RequestHandler {
  return async (request, response) => {
    response.locals.outagePage = async () => unavailablePage(await wordingAskedFor(dependencies.looks, request));
    try {
      const { who, rate } = await access.identify(request, dependencies);
      await limitRate(dependencies, response, rate);
      const { html, wording, status = 200, hasFrame } = await render({ ...dependencies, who, request });
      const policy = policyFor(wording) + (hasFrame ? "; frame-src 'self'" : '');
      response.status(status).set('Content-Security-Policy', policy).send(html);
    } catch (error) {
      if (!(error instanceof Refusal && (error.code === 'not_found' || error.code === 'erased'))) throw error;
      const wording = await wordingAskedFor(dependencies.looks, request);
      response.status(errorStatus[error.code]).send(unknownLinkPage(wording));
    }
  };
}
