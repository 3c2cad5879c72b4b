import type { Begun, Finish, Standing } from '../../domain/identity/sign-in.js';

/** What this browser remembers while it is away at a provider. */
export interface Visit extends Begun {
  /** `/s/{token}`. */
  link: string;
  /** The signer's page waits elsewhere, and this window is only for the sign-in. */
  inWindow: boolean;
}

const PREFIX = 'sign-in:';
const POLL_MS = 1000;
/** Longer than a sign-in lives, so that one which took too long still finds its way back. */
const KEPT_MS = 3_600_000;

/** Not the tab's own storage: an eID app may bring the signer back in a new tab. */
export function leaveFor(visit: Visit): void {
  for (const key of Object.keys(localStorage).filter((name) => name.startsWith(PREFIX))) {
    const { keptAt } = JSON.parse(localStorage.getItem(key) ?? '{}') as { keptAt?: number };
    if ((keptAt ?? 0) + KEPT_MS < Date.now()) localStorage.removeItem(key);
  }
  localStorage.setItem(PREFIX + visit.state, JSON.stringify({ ...visit, keptAt: Date.now() }));
  location.assign(visit.url);
}

export function visitFor(state: string): Visit | null {
  try {
    return JSON.parse(localStorage.getItem(PREFIX + state) ?? 'null') as Visit | null;
  } catch {
    return null;
  }
}

export const forget = ({ state }: Visit) => localStorage.removeItem(PREFIX + state);

async function ask({ link }: Visit, finish: Finish): Promise<Standing> {
  try {
    const headers = { 'Content-Type': 'application/json' };
    const response = await fetch(`${link}/sign-ins/finish`, { method: 'POST', headers, body: JSON.stringify(finish) });
    if (response.ok) return (await response.json()) as Standing;
    if (response.status < 500 && response.status !== 429) return { status: 'failed', fault: 'invalid' };
  } catch {
    // Asking again changes nothing.
  }
  return { status: 'pending' };
}

/** Asks until the sign-in has an outcome, or `goesOn` says that it no longer matters. */
export async function outcomeOf(visit: Visit, goesOn: () => boolean, answer?: Finish['answer']): Promise<Standing> {
  for (;;) {
    const standing = await ask(visit, { ticket: visit.ticket, answer });
    if (standing.status !== 'pending' || !goesOn()) return standing;
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
  }
}
