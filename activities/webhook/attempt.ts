import { type HttpResult, isSuccess } from '../../backends/http/client.js';
import type { Instant } from '../../domain/time.js';
import { webhookLimits } from '../../domain/webhook/limits.js';
import { outcomeOf, readRetryAfter } from '../../domain/webhook/outcome.js';
import type { Attempt } from '../../domain/webhook/schemas.js';
import { signatureHeaders, vaultRequestOf } from '../../domain/webhook/signature.js';
import type { Due } from '../../prisma/webhook/queue.js';
import type { Endpoint } from '../../prisma/webhooks.js';
import type { Dependencies } from '../dependencies.js';

function logged(result: HttpResult): Pick<Attempt, 'status' | 'error' | 'response'> {
  if ('fault' in result) {
    return { status: null, error: `${result.fault.replace(/^./, (first) => first.toUpperCase())}.`, response: null };
  }
  const { status, body } = result;
  const cure = status >= 300 && status < 400 ? ' A redirect is not followed: give the final address.' : '';
  return {
    status,
    error: isSuccess(status) ? null : `The receiver answered ${status}.${cure}`,
    response: String(body).replaceAll('\0', ' '),
  };
}

/** Sends one delivery once, and records what came of it. */
export async function attempt(
  { http, records }: Dependencies,
  { url, keys, channel, contentType }: Endpoint,
  { id, body }: Due,
  at: Instant,
): Promise<void> {
  // The receiver holds this against its own clock, so it is never the workflow's time.
  const sentAt = new Date();
  const result = await http.send({
    method: 'POST',
    url,
    ...(channel === 'sign'
      ? { headers: { 'content-type': contentType, ...signatureHeaders(keys, id, sentAt, body) }, body }
      : vaultRequestOf(keys[0], contentType, body)),
    seconds: webhookLimits.answerSeconds,
    answerBytes: webhookLimits.loggedAnswerBytes,
  });
  const made = { at, durationMs: Date.now() - sentAt.getTime(), ...logged(result) };
  const retryAfter = 'fault' in result ? null : readRetryAfter(result.headers['retry-after'], new Date());
  await records.webhooks.queue.record(id, url, made, (tries) =>
    outcomeOf(made, { tries, retryAfter, chance: Math.random() }),
  );
}
