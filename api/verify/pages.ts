import { type Request, type RequestHandler, Router } from 'express';
import pLimit from 'p-limit';
import { errorStatus, Refusal } from '../../domain/errors.js';
import { type Proof, proofIn, verificationQuery, VERIFY_BYTES } from '../../domain/evidence/verification.js';
import { TrustError, type TrustErrorCode, type Validation } from '../../trust/index.js';
import type { Dependencies } from '../dependencies.js';
import { page, wordingAskedFor } from '../http/page.js';
import { Form } from '../http/read-form.js';
import { anyone } from '../http/route.js';
import { type Shown, type Unchecked, verifyPage } from '../pages/verify.js';
import { filesOf } from '../trust/validation-routes.js';
import { lookUp } from './look-up.js';

type Answer = Shown & { status?: number };

const UNCHECKED: Partial<Record<TrustErrorCode, Unchecked>> = {
  file_empty: 'unsigned',
  format_unknown: 'unsigned',
  not_signed: 'unsigned',
  content_required: 'needsContent',
  password_required: 'needsPassword',
  password_wrong: 'needsPassword',
};

/** Anyone may send a file here, and the threads also sign. The others wait on disk. */
const inTurn = pLimit(1);

async function onRecord({ records }: Dependencies, proof: Proof): Promise<Answer> {
  const found = await lookUp(records, proof);
  if (found) return { found };
  return 'code' in proof
    ? { miss: 'unknownCode', typed: proof.code, status: 404 }
    : { miss: 'unknownFile', status: 404 };
}

async function fromQuery(dependencies: Dependencies, { query }: Request): Promise<Answer> {
  if (query.code === undefined && query.hash === undefined) return {};
  const { data } = verificationQuery.safeParse(query);
  const proof = data && proofIn(data);
  return proof ? onRecord(dependencies, proof) : { miss: 'unreadable', status: 400 };
}

async function signaturesIn({ pdf, trust }: Dependencies, form: Form): Promise<Validation | Unchecked> {
  const terms = { password: form.parts.password || undefined, trustAnchors: await trust.trustAnchors() };
  try {
    const validation = await inTurn(async () =>
      pdf.run('validate', { ...(await filesOf(form)), ...terms }, { revocation: trust.revocation }),
    );
    return validation.signatures.length + validation.documentTimestamps.length > 0 ? validation : 'unsigned';
  } catch (error) {
    if (error instanceof TrustError) return UNCHECKED[error.code] ?? 'unusable';
    throw error;
  }
}

async function fromUpload(dependencies: Dependencies, request: Request): Promise<Answer> {
  const form = new Form();
  try {
    await form.receive(request, VERIFY_BYTES, ['content']);
    const isAsked = form.parts.check === 'signatures' || form.others.has('content');
    const answer = await onRecord(dependencies, { hash: form.hash });
    if (answer.found && !isAsked) return answer;
    const signatures = await signaturesIn(dependencies, form);
    if (typeof signatures === 'object') return { found: answer.found, signatures };
    if (answer.found && signatures !== 'needsContent') return answer;
    return isAsked || signatures === 'needsContent' ? { signatures, status: 422 } : answer;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { miss: error.code === 'file_too_large' ? 'tooLarge' : 'unreadable', status: errorStatus[error.code] };
  } finally {
    await form.discard();
  }
}

export function verifyPages(dependencies: Dependencies): Router {
  const answer = (read: typeof fromQuery): RequestHandler =>
    page(dependencies, anyone, async ({ looks, request }) => {
      // The service speaks here, so no organization's own texts can change the verdict.
      const wording = await wordingAskedFor(looks, request);
      const { status, ...shown } = await read(dependencies, request);
      return { wording, html: verifyPage(wording, shown), status };
    });
  return Router().get('/verify', answer(fromQuery)).post('/verify', answer(fromUpload));
}
