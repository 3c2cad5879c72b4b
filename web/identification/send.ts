import { fill } from '../../domain/wording/fill.js';
import type { Wording } from '../../domain/wording/index.js';
import { byId, pageData, say } from '../dom.js';

const { trouble } = pageData() as Pick<Wording, 'trouble'>;

const PATIENCE_MS = 180_000;

/** Gives what went wrong, or null once the page is to show where things now stand. */
async function post(route: string, body: BodyInit): Promise<string | null> {
  try {
    const url = `${location.pathname.replace(/\/$/, '')}/${route}`;
    const response = await fetch(url, { method: 'POST', body, signal: AbortSignal.timeout(PATIENCE_MS) });
    if (response.ok || [404, 409, 410].includes(response.status)) return null;
    if (response.status >= 500) return trouble.unreachable;
    if (response.status === 429) return trouble.busy;
    return fill(trouble.refused, (await response.json()) as { detail: string });
  } catch {
    return trouble.unreachable;
  }
}

/** Sends the page's form under its link. `bodyOf` gives null when it has pointed out what is missing. */
export function sendOnSubmit(route: string, bodyOf: (fields: FormData) => Promise<BodyInit | null>): void {
  const form = byId('form') as HTMLFormElement;
  async function send(): Promise<void> {
    form.setAttribute('aria-busy', 'true');
    say(byId('error'), '');
    const body = await bodyOf(new FormData(form));
    const fault = body === null ? undefined : await post(route, body);
    if (fault === null) return location.reload();
    if (fault) say(byId('error'), fault);
    form.removeAttribute('aria-busy');
  }
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    if (!form.hasAttribute('aria-busy')) void send();
  });
}
