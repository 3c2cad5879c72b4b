/** Other people's timestamp and revocation services, through the guarded HTTP client. */
import type { TsaCredentials } from '../../domain/pki/timestamp-authority.js';
import { TrustError } from '../../trust/errors.js';
import { createRevocationSource } from '../../trust/revocation/fetch.js';
import { createTimestamper } from '../../trust/timestamp/client.js';
import type { RevocationSource, Timestamper } from '../../trust/types.js';
import { type HttpClient, type HttpRequest, isSuccess } from '../http/client.js';

const SECONDS = 10;
const ANSWER_BYTES = 256 * 1024;
const CRL_BYTES = 20 * 1024 * 1024;

async function bodyOf(http: HttpClient, request: HttpRequest, fail: (cause: string) => Error): Promise<Uint8Array> {
  const answer = await http.send(request);
  if ('fault' in answer) throw fail(answer.fault);
  if (!isSuccess(answer.status)) {
    const hint = [401, 403].includes(answer.status) ? ', so its credentials are wrong or missing' : '';
    throw fail(`it answered with HTTP ${answer.status}${hint}`);
  }
  if (!answer.isWhole) throw fail('its answer was too long, too slow or broken off');
  return answer.body;
}

const authorizationOf = (credentials: TsaCredentials): string =>
  'token' in credentials
    ? `Bearer ${credentials.token}`
    : `Basic ${Buffer.from(`${credentials.username}:${credentials.password}`).toString('base64')}`;

export function outsideTimestamper(
  http: HttpClient,
  { url, policy, credentials }: { url: string; policy: string | null; credentials: TsaCredentials | null },
): Timestamper {
  const headers = {
    'content-type': 'application/timestamp-query',
    ...(credentials && { authorization: authorizationOf(credentials) }),
  };
  const fail = (cause: string): Error => new TrustError('timestamp_unavailable', `It cannot be used: ${cause}.`);
  return createTimestamper(
    (body) => bodyOf(http, { method: 'POST', url, headers, body, seconds: SECONDS, answerBytes: ANSWER_BYTES }, fail),
    { policy: policy ?? undefined },
  );
}

export const outsideRevocation = (http: HttpClient): RevocationSource =>
  createRevocationSource(({ url, body, contentType }) =>
    bodyOf(
      http,
      {
        method: body ? 'POST' : 'GET',
        url,
        headers: contentType ? { 'content-type': contentType } : {},
        body,
        seconds: body ? SECONDS : 3 * SECONDS,
        answerBytes: body ? ANSWER_BYTES : CRL_BYTES,
      },
      (cause) => new TrustError('revocation_unavailable', `It cannot be used: ${cause}.`),
    ),
  );
