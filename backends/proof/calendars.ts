/** OpenTimestamps calendars, through the guarded HTTP client. */
import type { HttpClient } from '../http/client.js';

/** Null: it has nothing on that message yet. */
export type CalendarAnswer = Uint8Array | null | { fault: string };

const ANSWER_BYTES = 10_000;
/** The public pools hand a hash on to one of these. */
const PUBLIC = /^https:\/\/[\w.-]+\.calendar\.(opentimestamps\.org|eternitywall\.com|catallaxy\.com)\/?$/;

export class Calendars {
  constructor(
    private readonly http: HttpClient,
    readonly urls: string[],
  ) {}

  submit(url: string, commitment: Uint8Array): Promise<CalendarAnswer> {
    return this.ask(`${url}/digest`, commitment);
  }

  /** The address comes from a calendar's answer, so it is not followed just anywhere. */
  async upgrade(uri: string, message: Buffer): Promise<CalendarAnswer> {
    const url = uri.replace(/\/$/, '');
    if (!this.urls.includes(url) && !PUBLIC.test(uri)) return { fault: 'it is not one of the configured calendars' };
    return this.ask(`${url}/timestamp/${message.toString('hex')}`);
  }

  private async ask(url: string, body?: Uint8Array): Promise<CalendarAnswer> {
    const request = { url, body, headers: { accept: 'application/vnd.opentimestamps.v1' } };
    const answer = await this.http.send({
      ...request,
      method: body ? 'POST' : 'GET',
      seconds: 15,
      answerBytes: ANSWER_BYTES,
    });
    if ('fault' in answer) return answer;
    if (answer.status === 404 && !body) return null;
    if (answer.status !== 200) return { fault: `it answered with HTTP ${answer.status}` };
    return answer.isWhole ? answer.body : { fault: 'its answer was too long or broken off' };
  }
}
