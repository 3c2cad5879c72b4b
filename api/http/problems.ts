/** RFC 9457 problem answers. */
import { STATUS_CODES } from 'node:http';
import type { ErrorRequestHandler } from 'express';
import { errorStatus, isErrorCode, Refusal, unavailable } from '../../domain/errors.js';
import { TrustError } from '../../trust/index.js';
import type { Dependencies } from '../dependencies.js';

export function refusalOf(error: unknown): Refusal | null {
  if (error instanceof Refusal) return error;
  if (error instanceof TrustError) {
    return new Refusal(isErrorCode(error.code) ? error.code : 'pdf_unsupported', error.message);
  }
  if (error instanceof URIError) return new Refusal('invalid_request', 'The address has a broken %-escape.');
  return null;
}

export function answerProblems({ records, log }: Pick<Dependencies, 'records' | 'log'>): ErrorRequestHandler {
  async function diagnose(error: unknown): Promise<Refusal> {
    log.error({ err: error }, 'A request failed');
    // The driver fails in many ways when Postgres goes, and all of them mean the same to a caller.
    if (records.isOutage(error) || !(await records.isReachable())) return unavailable('The database');
    return new Refusal('internal_error', "Something went wrong on our side. The service's log has the cause.");
  }

  return async (error: unknown, _request, response, _next) => {
    const { code, message: detail, errors, retryAfter } = refusalOf(error) ?? (await diagnose(error));
    if (response.headersSent) return void response.destroy();
    const status = errorStatus[code];
    response.status(status);
    for (const header of ['Content-Disposition', 'Content-Length']) response.removeHeader(header);
    if (status === 503 || retryAfter) response.set('Retry-After', String(retryAfter ?? 2));
    if (status === 401) response.append('WWW-Authenticate', 'Bearer');
    const { outagePage } = response.locals as { outagePage?: () => Promise<string> };
    if (outagePage && (status >= 500 || status === 429)) return void response.send(await outagePage());
    response.type('application/problem+json').json({
      type: `urn:countersign:problem:${code}`,
      title: STATUS_CODES[status],
      status,
      code,
      detail,
      message: detail,
      ...(errors.length > 0 && { errors }),
    });
  };
}
