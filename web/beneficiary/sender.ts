import type { ErrorCode } from '../../domain/errors.js';
import { request } from '../link/call.js';
import { ownLink } from '../link/data.js';
import { sessionOf } from '../link/storage.js';

const PATIENCE_MS = 60_000;
const UPLOAD_PATIENCE_MS = 600_000;

/** `doubtful`: an earlier attempt may have been recorded, and this one cannot be matched with it. */
export type Result = 'done' | 'unreachable' | 'doubtful' | ErrorCode;

const newKey = () => crypto.getRandomValues(new Uint32Array(4)).join('-');

/** Sends one request, as often as it takes, so that it is made once. */
export class Sender {
  #key = newKey();
  /** The session of an attempt that had no answer. */
  #unanswered: string | null = null;
  #requests = 0;

  async send(method: 'POST' | 'PUT', path: string, body?: () => Promise<FormData>): Promise<Result> {
    const result = await this.#attempt(method, path, body).catch((): Result => 'unreachable');
    // A resubmission has no key: its repeat is refused, since the request is no longer a returned one.
    const isRepeat = this.#unanswered !== null && method === 'PUT' && result === 'wrong_state';
    if (result !== 'doubtful' && result !== 'idempotency_conflict' && !isRepeat) return result;
    this.#startOver();
    return 'doubtful';
  }

  /** Once the page shows that an unanswered attempt arrived, what is sent next is a new request, even if alike. */
  notePage(requests: number): void {
    if (requests !== this.#requests) this.#startOver();
    this.#requests = requests;
  }

  #startOver(): void {
    this.#key = newKey();
    this.#unanswered = null;
  }

  async #attempt(method: string, path: string, body?: () => Promise<FormData>): Promise<Result> {
    const session = sessionOf(ownLink);
    const before = this.#unanswered;
    if (before !== null) {
      // A key holds for one session, so find out first whether that still lasts.
      const probe = await request(`${ownLink}/guarantee`, {}, PATIENCE_MS);
      if (probe.status === 401) return 'code_required';
      if (session.get() !== before) return 'doubtful';
    }
    const init = { method, headers: { 'Idempotency-Key': this.#key }, body: await body?.() };
    const response = await request(path, init, body ? UPLOAD_PATIENCE_MS : PATIENCE_MS).catch(() => null);
    if (response?.ok) return 'done';
    if (response && response.status < 500) return ((await response.json()) as { code: ErrorCode }).code;
    this.#unanswered = session.get();
    return 'unreachable';
  }
}
