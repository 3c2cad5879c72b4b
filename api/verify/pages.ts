import { type Request, type RequestHandler, Router } from 'express';
import { errorStatus, Refusal } from '../../domain/errors.js';
import { type Proof, proofIn, verificationQuery, VERIFY_BYTES } from '../../domain/evidence/verification.js';
import type { Dependencies } from '../dependencies.js';
import { page, wordingAskedFor } from '../http/page.js';
import { Form } from '../http/read-form.js';
import { anyone } from '../http/route.js';
import { type Miss, verifyPage } from '../pages/verify.js';
import { lookUp } from './look-up.js';

/** Null when nothing is asked yet. */
type Asked = Proof | { miss: Miss; status: number } | null;

function fromQuery({ query }: Request): Asked {
  if (query.code === undefined && query.hash === undefined) return null;
  const { data } = verificationQuery.safeParse(query);
  return (data && proofIn(data)) ?? { miss: 'unreadable', status: 400 };
}

async function fromUpload(request: Request): Promise<Asked> {
  const form = new Form();
  try {
    await form.receive(request, VERIFY_BYTES);
    return { hash: form.hash };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { miss: error.code === 'file_too_large' ? 'tooLarge' : 'unreadable', status: errorStatus[error.code] };
  } finally {
    await form.discard();
  }
}

export function verifyPages(dependencies: Dependencies): Router {
  const answer = (read: (request: Request) => Asked | Promise<Asked>): RequestHandler =>
    page(dependencies, anyone, async ({ records, looks, request }) => {
      // The service speaks here, so no organization's own texts can change the verdict.
      const wording = await wordingAskedFor(looks, request);
      const asked = await read(request);
      if (asked === null) return { wording, html: verifyPage(wording, null) };
      if ('miss' in asked) return { wording, html: verifyPage(wording, asked.miss), status: asked.status };
      const found = await lookUp(records, asked);
      if (found) return { wording, html: verifyPage(wording, found) };
      const html =
        'code' in asked ? verifyPage(wording, 'unknownCode', asked.code) : verifyPage(wording, 'unknownFile');
      return { wording, html, status: 404 };
    });
  return Router().get('/verify', answer(fromQuery)).post('/verify', answer(fromUpload));
}
