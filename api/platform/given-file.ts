/** A file that is given in JSON, by its address or in base64, in place of multipart. */
import { z } from 'zod';
import { isSuccess } from '../../backends/http/client.js';
import { invalid, Refusal } from '../../domain/errors.js';
import { inMegabytes, limits } from '../../domain/limits.js';
import { line, webUrl } from '../../domain/schemas.js';
import type { Call } from '../http/route.js';

const DOWNLOAD_SECONDS = 60;

export const givenFile = z.object({
  url: webUrl.optional().describe('In JSON: where to fetch the file. No redirect is followed.'),
  base64: z.string().optional().describe('In JSON: the file itself, also as a data URL.'),
  name: line().optional().describe("In JSON: its file name. By default, the address's last part."),
});

type Given = z.infer<typeof givenFile>;

/** Base64 takes four characters for three bytes, and its line breaks are escaped in JSON. */
export const takesGivenFile = { fileBytes: limits.fileBytes, fileInJson: true, bodyBytes: 1.5 * limits.fileBytes };

const tooLarge = (): Refusal =>
  new Refusal('file_too_large', `This file may have at most ${inMegabytes(limits.fileBytes)}. Make it smaller.`);

function decode(given: string): Uint8Array {
  const text = given.replace(/^data:[^,]{0,200};base64,/, '').replaceAll(/\s+/g, '');
  const digits = text.replace(/={1,2}$/, '');
  // Node would pass over what is not base64, and sign something else than was meant.
  if (/[^\w+/-]/.test(digits) || digits.length % 4 === 1 || (digits !== text && text.length % 4 !== 0)) {
    throw invalid([{ path: 'base64', message: 'Is not base64, or is cut short. Encode the whole file again.' }]);
  }
  const bytes = Buffer.from(digits, 'base64');
  if (bytes.length > limits.fileBytes) throw tooLarge();
  return bytes;
}

async function download({ http }: Call<unknown>, url: string): Promise<Uint8Array> {
  if (await http.refuses(url)) {
    const message = 'Is in a private network. Use a public address, or ask the operator to allow this one.';
    throw invalid([{ path: 'url', message }], 'address_not_allowed');
  }
  const failed = (cause: string) => new Refusal('download_failed', `The file could not be fetched: ${cause}.`);
  const bounds = { seconds: DOWNLOAD_SECONDS, answerBytes: limits.fileBytes + 1 };
  const answer = await http.send({ method: 'GET', url, headers: {}, ...bounds });
  if ('fault' in answer) throw failed(answer.fault);
  const { status, headers, body, isWhole } = answer;
  if (status >= 300 && status < 400) throw failed('the address redirects. Give the final one');
  if (!isSuccess(status) || status === 206) throw failed(`its server answered with HTTP ${status}`);
  if (body.length > limits.fileBytes) throw tooLarge();
  if (!isWhole) throw failed(`it was broken off, or took more than ${DOWNLOAD_SECONDS} seconds`);
  if ((headers['content-encoding'] ?? 'identity') !== 'identity')
    throw failed('its server sent it compressed, unasked');
  return body;
}

function nameIn(url: string): string {
  const last = new URL(url).pathname.split('/').at(-1) ?? '';
  try {
    return decodeURIComponent(last);
  } catch {
    return last;
  }
}

/** Fills the call's form. It is part of the handler, so that a repeated request does not fetch the file again. */
export async function receiveGivenFile(call: Call<unknown, unknown, Given>): Promise<void> {
  const { url, base64, name } = call.body;
  const ways = [call.form.hash || undefined, url, base64].filter((way) => way !== undefined);
  if (ways.length !== 1) {
    throw invalid([
      { path: 'file', message: 'Give the file in one way: as the part `file`, or in JSON as `url` or `base64`.' },
    ]);
  }
  if (url !== undefined) await call.form.hold(name ?? nameIn(url), await download(call, url));
  if (base64 !== undefined) await call.form.hold(name ?? '', decode(base64));
}
