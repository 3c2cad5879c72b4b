import type { SignerView } from '../domain/dossier/signer-view.js';

interface Problem {
  detail: string;
  errors?: { path: string; message: string }[];
}

type Answer =
  | { kind: 'done'; view: SignerView }
  /** The dossier or the link is no longer in the state that the page shows. */
  | { kind: 'moved' }
  | { kind: 'refused'; problem: Problem }
  /** It may or may not have been recorded. A repeat changes nothing, so it is safe to send again. */
  | { kind: 'unreachable' };

const PATIENCE_MS = 60_000;

/** Calls a route under the signer's link: a POST when there is a body. */
export async function call(route: 'dossier' | 'sign' | 'decline' | 'return', body?: object): Promise<Answer> {
  const abort = new AbortController();
  const timer = setTimeout(() => abort.abort(), PATIENCE_MS);
  const post = body && { method: 'POST', headers: { 'Content-Type': 'application/json' }, body: JSON.stringify(body) };
  try {
    const url = `${location.pathname.replace(/\/$/, '')}/${route}`;
    const response = await fetch(url, { ...post, cache: 'no-store', signal: abort.signal });
    if (response.ok) return { kind: 'done', view: (await response.json()) as SignerView };
    if ([404, 409, 410].includes(response.status)) return { kind: 'moved' };
    if (response.status >= 500) return { kind: 'unreachable' };
    return { kind: 'refused', problem: (await response.json()) as Problem };
  } catch {
    return { kind: 'unreachable' };
  } finally {
    clearTimeout(timer);
  }
}
