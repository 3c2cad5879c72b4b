// The page around a consent's document: it asks the frame for the values, and sends the answer.
import type { Values } from '../../domain/consent/fields.js';
import type { ConsentView } from '../../domain/consent/schemas.js';
import { fill } from '../../domain/wording/fill.js';
import type { Wording } from '../../domain/wording/index.js';
import { byId, pageData, say } from '../dom.js';

type Words = Pick<Wording, 'trouble'> & Pick<Wording['consentPage'], 'incomplete' | 'notLoaded'>;
type Message = { type: 'ready' } | { type: 'values'; values: Values | null };

const PATIENCE_MS = 60_000;
const FRAME_PATIENCE_MS = 10_000;

const { trouble, incomplete, notLoaded } = pageData() as Words;
const frame = byId('shown') as HTMLIFrameElement;
const agree = byId('agree') as HTMLButtonElement;
const complain = (text: string): void => say(byId('error'), text);
/** The frame has no origin that could be named. */
const tellFrame = (message: 'hello' | 'values'): void => frame.contentWindow?.postMessage(message, '*');

let isAsked = false;
let isSending = false;

/** Gives what went wrong, or nothing when the page is on its way elsewhere. */
async function post(act: 'sign' | 'decline', body: object): Promise<string | void> {
  const abort = new AbortController();
  setTimeout(() => abort.abort(), PATIENCE_MS);
  const request = { method: 'POST', headers: { 'Content-Type': 'application/json' }, body: JSON.stringify(body) };
  const response = await fetch(`${location.pathname.replace(/\/$/, '')}/${act}`, { ...request, signal: abort.signal });
  if (response.status >= 500) return trouble.unreachable;
  if (response.status === 429) return trouble.busy;
  if ([404, 409, 410].includes(response.status)) return location.reload();
  const { redirectUrl, detail } = (await response.json()) as ConsentView & { detail: string };
  if (!response.ok) return fill(trouble.refused, { detail });
  return redirectUrl ? location.replace(redirectUrl) : location.reload();
}

async function send(act: 'sign' | 'decline', body: object): Promise<void> {
  if (isSending) return;
  isSending = true;
  complain('');
  document.body.setAttribute('aria-busy', 'true');
  const fault = await post(act, body).catch(() => trouble.unreachable);
  if (!fault) return;
  isSending = false;
  document.body.removeAttribute('aria-busy');
  complain(fault);
}

function askIfSure(isAsking: boolean): void {
  byId('choices').hidden = isAsking;
  byId('doubt').hidden = !isAsking;
  byId(isAsking ? 'back' : 'decline').focus();
}

addEventListener('message', ({ source, data }: MessageEvent<Message>) => {
  if (source !== frame.contentWindow) return;
  // Nobody can agree to a document that has not arrived.
  if (data.type === 'ready' && agree.disabled) {
    agree.disabled = false;
    complain('');
  }
  // Values count only as the answer to a press of our own button.
  if (data.type !== 'values' || !isAsked) return;
  isAsked = false;
  if (data.values) void send('sign', { consent: true, values: data.values });
  else complain(incomplete);
});

agree.addEventListener('click', () => {
  isAsked = true;
  tellFrame('values');
});
byId('decline').addEventListener('click', () => askIfSure(true));
byId('back').addEventListener('click', () => askIfSure(false));
byId('confirm').addEventListener('click', () => void send('decline', {}));
// A page that Back brings up is as it was left.
addEventListener('pageshow', ({ persisted }) => persisted && location.reload());

frame.addEventListener('load', () => tellFrame('hello'));
tellFrame('hello');
setTimeout(() => agree.disabled && complain(notLoaded), FRAME_PATIENCE_MS);
